//! Makes a given level harder, for the level editor. Annealing starts from that level's room instead of one
//! that the tree search proposes.

use super::annealing::annealer::{AnnealContext, SearchBuffers, new_annealer};
use super::annealing::single_level::anneal_single_level;
use super::pace::Pace;
use super::spec::{LevelSpec, Slot};
use crate::anytime::{Budget, Observer, Progress, Run, Stop};
use crate::random::seeded;
use crate::sokoban::bitboards::interior::Interior;
use crate::sokoban::difficulty::band::Band;
use crate::sokoban::generator::model::room::Room;
use crate::sokoban::generator::model::wide::{MAX_WORDS, WideBits};
use crate::sokoban::generator::options::{BoxRange, MAX_BOXES, MAX_SIDE};
use crate::sokoban::generator::parameters::SearchParameters;
use crate::sokoban::generator::request::Request;
use crate::sokoban::model::level::Level;
use crate::sokoban::rules::board::Board;
use crate::sokoban::solver::{self, Optimality};

/// The target is this far above the level's difficulty.
const DIFFICULTY_GAIN: f64 = 12.0;
/// A trivial level gets this target instead, so that the change is worth waiting for.
const MIN_TARGET: f64 = 24.0;
/// The limits of the work: enough to change an easy level, and little enough for a person to wait.
const MIN_HARDENING_WORK: f64 = 3.0e6;
const MAX_HARDENING_WORK: f64 = 2.5e7;
/// What the solver may spend on rating the given level. It is enough to finish most levels, because the
/// estimate for an unfinished one may be far too low.
const RATING_BUDGET: Budget = Budget::Iterations(150_000);
const RATING_MEMORY_MB: usize = 64;

/// A request for a harder level that has as many boxes as the given one and is no larger.
#[derive(Clone, Debug)]
pub struct HardenRequest {
    board: Board,
    seed: u64,
    parameters: SearchParameters,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum HardenError {
    #[error("the level is larger than {MAX_SIDE}x{MAX_SIDE} or has more than {MAX_BOXES} boxes")]
    TooLarge,
    #[error("no harder level was found")]
    NothingHarder,
}

impl HardenRequest {
    pub fn new(board: Board, seed: u64, parameters: SearchParameters) -> Self {
        Self { board, seed, parameters }
    }

    /// The specification of a level on the given one's grid that is harder than `difficulty`.
    fn spec(&self, interior: &Interior, boxes: usize, difficulty: f64) -> LevelSpec {
        let request = Request {
            boxes: Some(BoxRange::exactly(boxes)),
            difficulty: Band { low: difficulty, ..Band::ANY },
            style: crate::sokoban::model::style::Style::Wild,
            ..Request::new()
        };
        let target = (difficulty + DIFFICULTY_GAIN).clamp(MIN_TARGET, Band::ANY.high);
        let mut spec = LevelSpec::new(
            &request,
            Slot { index: 0, target, attempt: 0 },
            Pace::THOROUGH,
            &mut seeded(self.seed, 0),
        );
        (spec.width, spec.height) = (interior.width, interior.height);
        spec.words = if interior.words() <= 2 { interior.words() } else { MAX_WORDS };
        spec
    }
}

impl Run for HardenRequest {
    type Output = Level;
    /// Only the share of the work that is done is reported, and never a level.
    type Best = Level;
    type Error = HardenError;

    fn run_with(&self, stop: &Stop, observe: &mut Observer<'_, Level>) -> Result<Level, HardenError> {
        let board = &self.board;
        if board.width().max(board.height()) > MAX_SIDE || board.box_count() > MAX_BOXES {
            return Err(HardenError::TooLarge);
        }
        let original = Level::new(String::new(), board.clone());
        let rating = solver::Request::new(original).budget(RATING_BUDGET).memory_mb(RATING_MEMORY_MB);
        let original = rating.optimality(Optimality::Required).run_until(stop).level;
        let difficulty = original.difficulty().unwrap_or_default();

        let interior = Interior::of(board);
        let goals: WideBits = interior.cells(board, |square| square.goal);
        let spec = self.spec(&interior, goals.count().max(1), difficulty);
        let room = Room { floor: interior.cells(board, |_| true), goals, max_depth: spec.max_pushes() };
        let annealer = new_annealer(spec, Some(room), seeded(self.seed, 1));
        let planned_work = spec.usual_work().clamp(MIN_HARDENING_WORK, MAX_HARDENING_WORK);
        let context = AnnealContext {
            planned_work,
            parameters: &self.parameters,
            pack_rooms: &Default::default(),
            stop,
        };
        let level =
            anneal_single_level(annealer, &context, &mut SearchBuffers::default(), &mut |share, _| {
                observe(Progress::at(share));
                false
            });
        level
            .map(|best| best.to_level())
            .filter(|level| level.difficulty() > Some(difficulty))
            .ok_or(HardenError::NothingHarder)
    }
}
