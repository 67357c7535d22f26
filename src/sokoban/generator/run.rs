//! Runs a request: picks the method, names the levels and reports any shortfall.
//!
//! There is one path, `Request::stream`, which hands on each level as soon as it is final. `Run` collects
//! those levels into a pack, and the command line writes those of a large set straight to a file.

use super::error::Error;
use super::found_levels::FoundLevels;
use super::options::{MAX_COUNT, Method};
use super::request::Request;
use super::result::{BestSoFar, GeneratedPack};
use super::shortfall::{Shortfall, ShortfallCause};
use super::titles::Titles;
use super::{hybrid, thesis};
use crate::anytime::{Observer, Run, Stop};
use crate::sokoban::model::level::Level;
use crate::sokoban::model::pack::{Origin, Pack};

impl Run for Request {
    type Output = GeneratedPack;
    type Best = BestSoFar;
    type Error = Error;

    fn run_with(&self, stop: &Stop, observe: &mut Observer<'_, BestSoFar>) -> Result<GeneratedPack, Error> {
        // A large set may be streamed beyond this limit, but not held in memory.
        if self.level_indices().len() > MAX_COUNT {
            return Err(Error::Count);
        }
        let mut levels = Vec::new();
        let mut generated = self.stream(stop, observe, &mut |_, level| {
            levels.push(level);
            true
        })?;
        if self.is_large_set() {
            levels.sort_by(Level::cmp_difficulty);
        }
        generated.pack.entries = levels.into_iter().map(Ok).collect();
        Ok(generated)
    }
}

impl Request {
    /// Gives each level to `deliver` with its index, until that returns false. The pack in the result has no
    /// levels.
    pub(crate) fn stream(
        &self,
        stop: &Stop,
        observe: &mut Observer<'_, BestSoFar>,
        deliver: &mut dyn FnMut(usize, Level) -> bool,
    ) -> Result<GeneratedPack, Error> {
        self.check()?;
        let (titles, mut made) = (Titles::new(self.seed), 0);
        let found = self.generate(stop, observe, &mut |index, level| {
            made += 1;
            deliver(index, Level { title: titles.of_level(index), ..level })
        })?;

        let (requested, estimated) = (self.level_indices().len(), found.estimated);
        let cause = if stop.is_requested() {
            Some(ShortfallCause::Stopped)
        } else {
            let missing = requested - made + estimated;
            (missing > 0).then(|| found.shortfall_cause(self.difficulty, missing))
        };
        Ok(GeneratedPack {
            pack: self.empty_pack(),
            shortfall: cause.map(|cause| Shortfall { requested, made, estimated, cause }),
            nearest: (made < requested).then(|| found.nearest(self)).flatten(),
            proposed_difficulties: found.proposed_difficulties,
        })
    }

    /// The pack that this request makes, without its levels. Its origin has no command; a front end adds one.
    pub(crate) fn empty_pack(&self) -> Pack {
        let origin = Origin {
            method: self.method.to_string(),
            command: String::new(),
            settings: serde_json::to_value(&self.parameters).unwrap_or_default(),
        };
        Pack {
            title: Titles::new(self.seed).of_pack(),
            author: "Treewright".to_owned(),
            seed: Some(self.seed),
            origin: Some(origin),
            ..Pack::default()
        }
    }

    /// Runs the method that suits the request, and delivers the levels without titles.
    fn generate(
        &self,
        stop: &Stop,
        observe: &mut Observer<'_, BestSoFar>,
        deliver: &mut dyn FnMut(usize, Level) -> bool,
    ) -> Result<FoundLevels, Error> {
        if self.is_large_set() {
            return Ok(hybrid::large_set::generate(self, stop, observe, deliver));
        }
        let mut found = match self.method {
            Method::Hybrid => hybrid::pack::generate(self, stop, observe),
            Method::Mcts => thesis::pack::generate(self, stop, observe)?,
        };
        found.fill_with_estimated(self);
        // The levels of a pack depend on each other, so a shard makes them all and then keeps its own.
        let wanted = self.level_indices();
        for (index, level) in found.levels.iter().enumerate() {
            if wanted.contains(&index) && !deliver(index, level.clone()) {
                break;
            }
        }
        Ok(found)
    }
}

#[cfg(test)]
mod tests {
    use std::ops::RangeInclusive;
    use std::time::Duration;

    use super::*;
    use crate::anytime::Budget;

    #[test]
    fn values_out_of_range_are_errors() {
        let error = |request: Request| request.run().unwrap_err();
        for count in [0, MAX_COUNT + 1, usize::MAX] {
            assert_eq!(error(Request::new().count(count).size(10, 10)), Error::Count);
        }
        for (width, height) in [(0, 0), (4, 9), (9, 25), (usize::MAX, usize::MAX)] {
            assert_eq!(error(Request::new().count(500).size(width, height)), Error::Size);
        }
        for (min, max) in [(0, 2), (3, 2), (1, 25)] {
            assert_eq!(error(Request::new().boxes(RangeInclusive::new(min, max))), Error::Boxes);
        }
        for (low, high) in [(-1.0, 9.0), (50.0, 40.0), (40.0, 40.0), (0.0, 101.0), (f64::NAN, 9.0)] {
            assert_eq!(error(Request::new().difficulty(low..=high)), Error::Difficulty);
        }
        assert_eq!(
            error(Request::new().size(5, 5).boxes(9..=9)),
            Error::TooManyBoxes { boxes: 9, width: 5, height: 5, capacity: 3 }
        );
    }

    #[test]
    fn an_empty_budget_is_no_error() {
        for method in [Method::Hybrid, Method::Mcts] {
            for budget in [Budget::Iterations(0), Budget::Time(Duration::ZERO)] {
                let request = Request::new().seed(1).count(1).size(6, 6).method(method).budget(budget);
                let generated = request.run().unwrap();
                assert_eq!(generated.shortfall().is_none(), generated.pack().levels().count() == 1);
            }
        }
    }

    #[test]
    fn a_stopped_run_keeps_the_level_that_it_showed() {
        let stop = Stop::default();
        let mut observe = |progress: crate::Progress<'_, BestSoFar>| {
            if progress.new_best().is_some_and(|best| best.level().is_some()) {
                stop.request();
            }
        };
        let generated = Request::new().seed(1).count(1).run_with(&stop, &mut observe).unwrap();
        let expected = Shortfall { requested: 1, made: 1, estimated: 0, cause: ShortfallCause::Stopped };
        assert_eq!(generated.shortfall(), Some(&expected));
        assert!(generated.to_json().contains("\"solution\""));
    }
}
