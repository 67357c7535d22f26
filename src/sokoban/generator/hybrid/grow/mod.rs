//! Grows a level from what is drawn in the editor. Locked squares keep what they hold, and annealing changes the
//! rest. With no locks, it makes the drawn level harder.
//!
//! - `canvas` and `sketch` put the drawing on the generator's grid, and the result back.
//! - `symmetric` finds a symmetry that the locks allow.
//! - `first_room` makes the room that annealing starts from.

mod canvas;
mod error;
mod first_room;
mod sketch;
mod symmetric;
#[cfg(test)]
mod tests;

use self::canvas::Span;
pub use self::error::GrowError;
use self::first_room::FirstRoom;
use self::sketch::Sketch;
use super::annealing::annealer::{AnnealContext, SearchBuffers, new_annealer};
use super::annealing::single_level::anneal_single_level;
use super::look::Look;
use super::pace::Pace;
use super::spec::{LevelSpec, Slot};
use super::targets::TargetRange;
use crate::anytime::{Budget, Observer, Progress, Run, Stop};
use crate::random::seeded;
use crate::sokoban::bitboards::grid::words_for;
use crate::sokoban::difficulty::band::Band;
use crate::sokoban::generator::model::room::Room;
use crate::sokoban::generator::model::similarity::DistinctRooms;
use crate::sokoban::generator::options::{BoxRange, MAX_BOXES};
use crate::sokoban::generator::parameters::SearchParameters;
use crate::sokoban::generator::request::Request;
use crate::sokoban::model::level::Level;
use crate::sokoban::model::style::Style;
use crate::sokoban::play::editor_board::{EditorBoard, Piece};
use crate::sokoban::rules::solution::Solution;
use crate::sokoban::solver::{self, Optimality};

/// A harder level's target is this far above the drawn level's difficulty.
const DIFFICULTY_GAIN: f64 = 12.0;
/// A trivial level gets this target instead, so that the change is worth waiting for.
const MIN_TARGET: f64 = 24.0;
/// The limits of the work: enough to find a good room round locks, and little enough for a person to wait.
const MIN_GROWING_WORK: f64 = 8.0e6;
const MAX_GROWING_WORK: f64 = 2.5e7;
/// What the solver may spend on rating the drawn level. It is enough to finish most levels, because the
/// estimate for an unfinished one may be far too low.
const RATING_BUDGET: Budget = Budget::Iterations(150_000);
const RATING_MEMORY_MB: usize = 64;
/// A first room that has led to no level after this share of the work is given up for another, so many times.
const PATIENCE: f64 = 0.2;
const MAX_ATTEMPTS: usize = 8;
/// So many goals or boxes are a pattern, which another box would spoil.
const MIN_PATTERN: usize = 2;

/// How hard the grown level should be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aim {
    /// Harder than the drawn level. If what is drawn is no level, this is the same as `Any`.
    Harder,
    /// About the middle of the scale, though any level will do.
    Any,
    /// If no level in the band is found, the nearest is returned.
    Within(Band),
}

#[derive(Clone, Debug)]
pub struct GrowRequest {
    /// It need not be a valid level.
    pub sketch: EditorBoard,
    pub aim: Aim,
    /// `None` leaves the choice to the generator. The same holds for `boxes`.
    pub style: Option<Style>,
    pub boxes: Option<BoxRange>,
    pub seed: u64,
    pub parameters: SearchParameters,
}

#[derive(Clone, Debug)]
pub struct Grown {
    /// The sketch, filled in. It has a column or a row more where locked floor lay on its edge.
    pub board: EditorBoard,
    /// The same board, with a replayed solution.
    pub level: Level,
    /// The aim that applied.
    pub aim: Aim,
}

impl GrowRequest {
    /// The difficulty of the drawn level, if the aim is to beat it.
    fn difficulty_to_beat(&self, stop: &Stop) -> Option<f64> {
        let board = self.sketch.to_board().ok().filter(|_| self.aim == Aim::Harder)?;
        let rating = solver::Request::new(board.into()).budget(RATING_BUDGET).memory_mb(RATING_MEMORY_MB);
        Some(rating.optimality(Optimality::Required).run_until(stop).level.difficulty().unwrap_or_default())
    }

    /// The ways to put the drawing on a grid, the most promising first. There is at least one.
    fn on_grid(&self, is_hardening: bool) -> Result<Vec<Sketch>, GrowError> {
        let keeps_size = is_hardening && !self.sketch.has_locks();
        let spans: &[Span] = if keeps_size { &[Span::Drawn] } else { &[Span::Whole, Span::Centred] };
        let sketch = Sketch::new(&self.sketch, [spans[0]; 2])?;
        if self.style != Some(Style::Symmetric) {
            return Ok(vec![sketch]);
        }
        // Locked goals that are not symmetric get their images, unless the number of boxes is given.
        let is_fixed = self.boxes.is_some() || is_hardening || sketch.locks.goals.count() < MIN_PATTERN;
        let boxes = self.boxes(&sketch, is_hardening)?.filter(|_| is_fixed);
        let sketches = symmetric::symmetric_sketches(&self.sketch, spans, boxes, &mut seeded(self.seed, 0));
        if sketches.is_empty() { Err(GrowError::NoSymmetry) } else { Ok(sketches) }
    }

    /// The boxes that the request or the drawing demands. `None` if the target is to decide.
    fn boxes(&self, sketch: &Sketch, is_hardening: bool) -> Result<Option<BoxRange>, GrowError> {
        let locked = sketch.with_images(sketch.locks.goals).count().max(sketch.locks.boxes.count());
        let drawn = |piece| (sketch.cells_with(piece) & sketch.possible_floor).count();
        let follows_drawing = is_hardening || !self.sketch.has_locks();
        let count = if follows_drawing { drawn(Piece::Goal).max(drawn(Piece::Box)) } else { locked };
        match self.boxes {
            Some(range) if range.max < locked => Err(GrowError::TooFewBoxes { locked, allowed: range.max }),
            Some(range) => Ok(Some(BoxRange { min: range.min.max(locked), ..range })),
            None if count > MAX_BOXES => Err(GrowError::TooLarge),
            None => Ok((is_hardening || count >= MIN_PATTERN).then(|| BoxRange::exactly(count.max(1)))),
        }
    }

    fn spec(&self, sketch: &Sketch, to_beat: Option<f64>) -> Result<LevelSpec, GrowError> {
        let difficulty = match self.aim {
            Aim::Within(band) => band,
            _ => Band { low: to_beat.unwrap_or(Band::ANY.low), ..Band::ANY },
        };
        let boxes = self.boxes(sketch, to_beat.is_some())?;
        // The symmetry is the sketch's to choose, so a symmetric level starts out as a compact one.
        let is_wild = self.style.map_or(to_beat.is_some(), |style| style == Style::Wild);
        let style = if is_wild { Style::Wild } else { Style::Compact };
        let request = Request { boxes, difficulty, style, ..Request::new().seed(self.seed) };
        let target = match to_beat {
            Some(drawn) => (drawn + DIFFICULTY_GAIN).clamp(MIN_TARGET, Band::ANY.high),
            None => TargetRange::of(&request).in_equal_steps(0, 1),
        };
        let slot = Slot { index: 0, target, attempt: 0, is_last_resort: false };
        let mut spec = LevelSpec::new(&request, slot, Pace::THOROUGH, &mut seeded(self.seed, 0));
        if let (Look::Compact(plan, _), Some(symmetry)) = (spec.look, sketch.symmetry) {
            spec.look = Look::Symmetric(plan, symmetry);
            spec.boxes.max += usize::from(
                boxes.is_none() && !symmetry.fits_some(sketch.grid.width, sketch.grid.height, spec.boxes),
            );
        }
        (spec.width, spec.height) = (sketch.grid.width, sketch.grid.height);
        spec.words = words_for(spec.width, spec.height);
        sketch.check_boxes(spec.boxes.min, spec.boxes.max)?;
        Ok(spec)
    }

    /// Anneals from one first room. `None` if that gives no level.
    fn grow_from(
        &self,
        sketch: &Sketch,
        mut spec: LevelSpec,
        attempt: usize,
        starts_as_drawn: bool,
        stop: &Stop,
        observe: &mut Observer<'_, Grown>,
    ) -> Option<(EditorBoard, Level)> {
        let mut rng = seeded(self.seed, attempt as u64 + 1);
        let FirstRoom { locks, floor, goals, .. } = match starts_as_drawn {
            true => FirstRoom::drawn(sketch, spec.boxes, &mut rng)?,
            false => FirstRoom::carved(sketch, spec.boxes, attempt, &mut rng)?,
        };
        spec.locks = locks;
        let annealer = new_annealer(spec, Some(Room { floor, goals, max_depth: spec.max_pushes() }), rng);
        let context = AnnealContext {
            planned_work: spec.usual_work().clamp(MIN_GROWING_WORK, MAX_GROWING_WORK),
            parameters: &self.parameters,
            pack_rooms: &DistinctRooms::default(),
            stop,
        };
        let best =
            anneal_single_level(annealer, &context, &mut SearchBuffers::default(), &mut |share, rating| {
                observe(Progress::at(share));
                rating.is_none() && share >= PATIENCE
            })?;
        let filled = sketch.filled_with(&best.layout);
        let board = filled.to_board().ok()?;
        let solution = Solution::replay(&board, best.solution.directions()).ok()?;
        Some((filled, Level { board, solution: Some(solution), ..best.to_level() }))
    }
}

impl Run for GrowRequest {
    type Output = Grown;
    /// Only the share of the work that is done is reported, and never a level.
    type Best = Grown;
    type Error = GrowError;

    fn run_with(&self, stop: &Stop, observe: &mut Observer<'_, Grown>) -> Result<Grown, GrowError> {
        let is_hardening = self.aim == Aim::Harder && self.sketch.to_board().is_ok();
        let sketches = self.on_grid(is_hardening)?;
        let to_beat = self.difficulty_to_beat(stop);
        let specs: Vec<_> = sketches.iter().map(|sketch| self.spec(sketch, to_beat)).collect();
        let plans: Vec<_> =
            sketches.iter().zip(&specs).filter_map(|(sketch, spec)| Some((sketch, (*spec).ok()?))).collect();
        if let (true, Err(error)) = (plans.is_empty(), specs[0]) {
            return Err(error);
        }
        // A level that is to be another one, and not a harder one, must not start from the last that was grown.
        let follows_drawing = is_hardening || !self.sketch.has_locks();
        let grown = (0..MAX_ATTEMPTS)
            .zip(plans.iter().cycle())
            .take_while(|_| !stop.is_due())
            .filter_map(|(attempt, &(sketch, spec))| {
                let starts_as_drawn = follows_drawing && attempt == 0 && !sketch.drawn_floor.is_empty();
                self.grow_from(sketch, spec, attempt, starts_as_drawn, stop, observe)
            })
            .find(|(board, _)| is_hardening || *board != self.sketch);
        let aim = if self.aim == Aim::Harder && !is_hardening { Aim::Any } else { self.aim };
        match grown {
            Some((board, level)) if level.difficulty() > to_beat => Ok(Grown { board, level, aim }),
            _ if is_hardening => Err(GrowError::NothingHarder),
            _ => Err(GrowError::NothingFound),
        }
    }
}
