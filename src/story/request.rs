//! The way to ask for a story.

use super::assemble::StoryInputs;
use super::error::Error;
use super::result::Story;
use super::retell::generate_for_viewer;
use super::settings::{Length, Method, Settings};
use crate::anytime::{Budget, Observer, Run, Stop};
use crate::random::random_seed;
use crate::story::model::domain::Domain;
use crate::story::model::goal::GoalSpec;
use crate::story::planner::dispatch::SearchStatistics;

/// A request for one story. [`Run::run`] plans and narrates it.
///
/// Names are matched in any letter case. One that the domain does not have, or a number that is out of
/// range, is an [`Error`] when the request is run.
#[derive(Clone, Debug)]
pub struct Request {
    domain: Domain,
    settings: Settings,
    seed: u64,
    /// Chooses the subplots and the templates. `None` means the same as `seed`.
    prose_seed: Option<u64>,
}

impl Request {
    /// A short story that meets the domain's default goals, by [`Method::Hybrid`], with a random seed.
    pub fn new(domain: Domain) -> Self {
        let settings = Settings::new(Method::Hybrid, Length::Short);
        Self { domain, settings, seed: random_seed(), prose_seed: None }
    }

    /// The same seed gives the same story, unless the budget is a time.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Asks that a goal be met `count` times, from 1 to 99. Call it for each goal; together they
    /// replace the domain's default goals. A second call for the same goal replaces the first.
    #[must_use]
    pub fn goal(mut self, name: &str, count: usize) -> Self {
        self.settings.goals.push(GoalSpec { goal: name.to_owned(), count });
        self
    }

    /// Sets an action's base believability, from 0 to 1. An action with 0 never happens, and
    /// [`Method::Hybrid`] brings one with 1 into the story if it can.
    #[must_use]
    pub fn believability(mut self, action: &str, value: f64) -> Self {
        // The domain's own spelling is stored, so that a later call replaces an earlier one.
        let lifted = &self.domain.lifted;
        let name = lifted.action(action).map_or(action, |index| &lifted.actions[index].name);
        self.settings.believe.insert(name.to_owned(), value);
        self
    }

    /// A longer story takes up subplots beside its goals.
    #[must_use]
    pub fn length(mut self, length: Length) -> Self {
        self.settings.length = length;
        self
    }

    /// Sets the planner.
    #[must_use]
    pub fn method(mut self, method: Method) -> Self {
        self.settings.method = method;
        self
    }

    /// Limits the search. Each [`Method`] says what it counts as an iteration. Without a budget, a method
    /// does a fixed amount of work that suits it.
    #[must_use]
    pub fn budget(mut self, budget: Budget) -> Self {
        (self.settings.time, self.settings.iterations) = budget.to_settings();
        self
    }

    /// Replaces every setting but the seeds, such as with those of a saved story.
    #[cfg(any(feature = "app", test))]
    #[must_use]
    pub(crate) fn settings(self, settings: Settings) -> Self {
        Self { settings, ..self }
    }

    /// Keeps the subplots and the templates of an earlier story, for one that changes its course part way.
    #[cfg(feature = "app")]
    #[must_use]
    pub(crate) fn prose_seed(self, prose_seed: u64) -> Self {
        Self { prose_seed: Some(prose_seed), ..self }
    }

    /// Does the work of [`Run::run_with`], and also returns figures for the benchmarks. If it is stopped
    /// before the search begins, the story has only the kept events.
    pub(crate) fn run_with_statistics(
        &self,
        stop: &Stop,
        observe: &mut Observer<'_, Story>,
    ) -> Result<(Story, SearchStatistics), Error> {
        let (settings, seed) = (&self.settings, self.seed);
        let inputs = StoryInputs {
            domain: &self.domain,
            settings,
            seed,
            prose_seed: self.prose_seed.unwrap_or(seed),
            game: None,
        };
        generate_for_viewer(inputs, stop, observe)
    }
}

impl Run for Request {
    type Output = Story;
    type Best = Story;
    type Error = Error;

    fn run_with(&self, stop: &Stop, observe: &mut Observer<'_, Story>) -> Result<Story, Error> {
        self.run_with_statistics(stop, observe).map(|(story, _)| story)
    }
}
