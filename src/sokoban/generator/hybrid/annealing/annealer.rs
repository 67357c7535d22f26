//! Simulated annealing over rooms, towards the specification of one level.
//!
//! Several chains take turns, and the worst are dropped as the work goes on. A step mutates a chain's room,
//! finds its best start by a reverse search, and accepts the change by the Metropolis rule. The annealer
//! works in rounds and always holds its best rated level, so a run can be stopped at any time.

use std::any::Any;
use std::collections::VecDeque;

use rand::RngExt;
use rustc_hash::FxHashMap;

use super::proposal::propose;
use super::schedule::Schedule;
use super::selector::CandidateSelector;
use super::start_search::{RoomTask, StartSearch};
use crate::anytime::Stop;
use crate::random::Rng;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::generator::hybrid::merit::{missing_boxes_penalty, room_penalty};
use crate::sokoban::generator::hybrid::spec::LevelSpec;
use crate::sokoban::generator::hybrid::work::{
    CHOICE_COST, MUTATION_COST, PROPOSAL_ITERATION_COST, REVERSE_SEARCH_COST, reverse_search_cost,
};
use crate::sokoban::generator::model::layout::Walls;
use crate::sokoban::generator::model::locks::Locks;
use crate::sokoban::generator::model::metrics::LevelMetrics;
use crate::sokoban::generator::model::mutation::Constraints;
use crate::sokoban::generator::model::room::{Room, random_below};
use crate::sokoban::generator::model::similarity::DistinctRooms;
use crate::sokoban::generator::model::wide::MAX_WORDS;
use crate::sokoban::generator::options::BoxRange;
use crate::sokoban::generator::parameters::SearchParameters;
use crate::sokoban::solver::claims;

/// The share of the planned work that a chain does in one turn.
const TURN_SHARE: f64 = 1.0 / 400.0;
/// The planned work pays for at least this many proposals, whatever they really cost. The smallest budget
/// then still leaves work for annealing.
const MIN_AFFORDABLE_PROPOSALS: f64 = 20.0;
/// The share of the work that may go to the solver by the end. It is less at first, since early candidates
/// are soon beaten.
const SOLVER_SHARE: f64 = 0.15;
/// The solver's share is never below what it would be at this progress, so that estimates are corrected
/// early.
const MIN_SOLVER_PROGRESS: f64 = 0.25;

/// The chance that a step keeps the room, and changes only how many pulls from the goals its start may lie.
const DEPTH_STEP_CHANCE: f64 = 0.08;
/// Such a step changes the depth by up to one push, and one more for every so many that the solution has.
const PUSHES_PER_DEPTH_CHANGE: usize = 5;

/// A start is measured in full only if, without those measurements, it is within this of being accepted.
const MEASURING_MARGIN: f64 = 7.0;

/// The cache of searched rooms is emptied at this size, which bounds its memory.
const MAX_CACHED_ROOMS: usize = 20_000;

/// What an annealer needs from its caller.
pub struct AnnealContext<'a> {
    /// The work for the whole level. Under a time limit it changes from round to round.
    pub planned_work: f64,
    pub parameters: &'a SearchParameters,
    /// The rooms that the pack already has. The new level must not be similar to any of them.
    pub pack_rooms: &'a DistinctRooms,
    pub stop: &'a Stop,
}

/// One thread's memory for reverse searches, which the annealers that run on it use in turn. It holds a
/// `StartSearch<N>` for the `N` that was last used.
#[derive(Default)]
pub struct SearchBuffers(Option<Box<dyn Any>>);

/// The annealing of one level. This is a trait so that its callers need not be generic over the width of the
/// bitboards.
pub trait Annealer: Send {
    /// Anneals until `share` of the planned work is done.
    fn advance(&mut self, share: f64, context: &AnnealContext<'_>, buffers: &mut SearchBuffers);

    /// Rates the last candidate, and walls up the unused floor of the best level.
    fn finish(&mut self, context: &AnnealContext<'_>);

    fn spec(&self) -> &LevelSpec;

    /// The work done so far, the solver's included.
    fn work(&self) -> f64;

    /// The holder of the best level so far.
    fn selector(&self) -> &CandidateSelector;

    /// The difficulty of the tree search's first proposal, if the pace has it rated.
    fn proposed_difficulty(&self) -> Option<f64>;
}

/// Every chain starts from `first_room` if that is given, and otherwise from its own proposal.
pub fn new_annealer(spec: LevelSpec, first_room: Option<Room<MAX_WORDS>>, rng: Rng) -> Box<dyn Annealer> {
    match spec.words {
        1 => Box::new(BitboardAnnealer::<1>::new(spec, first_room, rng)),
        2 => Box::new(BitboardAnnealer::<2>::new(spec, first_room, rng)),
        3..=4 => Box::new(BitboardAnnealer::<4>::new(spec, first_room, rng)),
        _ => Box::new(BitboardAnnealer::<MAX_WORDS>::new(spec, first_room, rng)),
    }
}

/// The current state of one Markov chain.
#[derive(Clone, Copy)]
struct Chain<const N: usize> {
    room: Room<N>,
    /// Of the room's best start. `None` until the chain has reached a room that has one.
    metrics: Option<LevelMetrics>,
}

/// What is known of a room's best start.
#[derive(Clone, Copy)]
struct Evaluation {
    metrics: LevelMetrics,
    is_measured: bool,
}

struct BitboardAnnealer<const N: usize> {
    spec: LevelSpec,
    grid: Grid<N>,
    locks: Locks<N>,
    rng: Rng,
    selector: CandidateSelector,
    schedule: Schedule,
    /// The work done so far, without the solver's.
    annealing_work: f64,
    /// It is the turn of the chain in front, until the work reaches `turn_ends`.
    chains: VecDeque<Chain<N>>,
    turn_ends: f64,
    /// The results of reverse searches, by `Room::key`. At a low temperature a chain seldom moves, and so
    /// draws the same neighbours again and again.
    cache: FxHashMap<u64, Option<Evaluation>>,
    first_room: Option<Room<N>>,
    proposed_difficulty: Option<f64>,
}

impl<const N: usize> Annealer for BitboardAnnealer<N> {
    fn advance(&mut self, share: f64, context: &AnnealContext<'_>, buffers: &mut SearchBuffers) {
        let reused = buffers.0.take().and_then(|buffers| buffers.downcast().ok());
        let mut search = reused.unwrap_or_else(|| Box::new(StartSearch::<N>::new()));
        while self.work() < share * context.planned_work && !context.stop.is_due() {
            self.schedule.progress = self.work() / context.planned_work;
            if self.work() >= self.turn_ends {
                self.start_next_turn(context);
            }
            self.step(context, &mut search);
            self.rate_if_affordable(context);
        }
        buffers.0 = Some(search);
        // A level with too little work to fill its cache gains little from keeping it.
        let is_brief = context.planned_work < MAX_CACHED_ROOMS as f64 * REVERSE_SEARCH_COST;
        if self.spec.pace.drops_cache_between_rounds && is_brief {
            self.cache = FxHashMap::default();
        }
    }

    fn finish(&mut self, context: &AnnealContext<'_>) {
        self.cache = FxHashMap::default();
        let max_work = context.planned_work * SOLVER_SHARE;
        self.selector.rate_pending(max_work, &mut self.rng, context.stop);
        self.selector.wall_up_unused_floor(max_work, context.pack_rooms, context.stop);
    }

    fn spec(&self) -> &LevelSpec {
        &self.spec
    }

    fn work(&self) -> f64 {
        self.annealing_work + self.selector.work()
    }

    fn selector(&self) -> &CandidateSelector {
        &self.selector
    }

    fn proposed_difficulty(&self) -> Option<f64> {
        self.proposed_difficulty
    }
}

impl<const N: usize> BitboardAnnealer<N> {
    fn new(spec: LevelSpec, first_room: Option<Room<MAX_WORDS>>, rng: Rng) -> Self {
        Self {
            spec,
            grid: Grid::new(spec.width, spec.height),
            locks: spec.locks.resized(),
            rng,
            selector: CandidateSelector::new(spec),
            schedule: Schedule { progress: 0.0, pace: spec.pace, earned_boxes: 0 },
            annealing_work: 0.0,
            chains: VecDeque::new(),
            turn_ends: 0.0,
            cache: FxHashMap::default(),
            first_room: first_room.map(|room| room.resized()),
            proposed_difficulty: None,
        }
    }

    /// The boxes that the chains' rooms should have at this point. That is what the schedule says, except for
    /// a given room, which keeps its boxes, and while a level to fall back on is still needed.
    fn boxes(&self) -> BoxRange {
        let scheduled = self.schedule.boxes(&self.spec);
        let needs_fallback = self.spec.pace.needs_fallback && !self.selector.has_level();
        if self.first_room.is_some() || needs_fallback && scheduled.max < self.spec.boxes.min {
            self.spec.boxes
        } else {
            scheduled
        }
    }

    /// What a chain maximises: the estimated merit, less the penalties that steer it along the schedule.
    fn fitness(&self, metrics: Option<LevelMetrics>) -> f64 {
        metrics.map_or(f64::MIN, |metrics| {
            self.selector.estimated_merit(&metrics)
                - self.schedule.position_penalty(&metrics)
                - missing_boxes_penalty(&metrics, self.boxes().min)
        })
    }

    /// Gives the turn to a new chain if the schedule wants more, and otherwise to the next one. If the
    /// schedule wants fewer, the worst is dropped first.
    fn start_next_turn(&mut self, context: &AnnealContext<'_>) {
        self.turn_ends = self.work() + context.planned_work * TURN_SHARE;
        let wanted = self.schedule.chains(context.planned_work);
        if self.chains.len() < wanted {
            let room = self.first_room.unwrap_or_else(|| self.propose_room(context));
            self.chains.push_front(Chain { room, metrics: None });
            return;
        }
        if self.chains.len() > wanted {
            let fitness = |index: &usize| self.fitness(self.chains[*index].metrics);
            let worst = (0..self.chains.len()).min_by(|a, b| fitness(a).total_cmp(&fitness(b)));
            self.chains.remove(worst.unwrap_or(0));
        }
        self.chains.rotate_left(1);
    }

    fn propose_room(&mut self, context: &AnnealContext<'_>) -> Room<N> {
        let proposal = propose(&self.spec, self.boxes(), context.parameters, &mut self.rng, context.stop);
        if self.proposed_difficulty.is_none() && self.spec.pace.rates_proposal {
            let replayed = proposal.layout.replayed(Walls::Trimmed);
            self.proposed_difficulty =
                replayed.and_then(|(board, _)| claims::quick_rating(&board)).map(|rating| rating.difficulty);
        }
        let cost = proposal.iterations as f64 * PROPOSAL_ITERATION_COST;
        self.annealing_work += cost.min(context.planned_work / MIN_AFFORDABLE_PROPOSALS);
        proposal.room.resized()
    }

    /// One Metropolis step of the chain in front. A loss of fitness is accepted with the probability
    /// exp(−loss / temperature).
    fn step(&mut self, context: &AnnealContext<'_>, search: &mut StartSearch<N>) {
        self.annealing_work += MUTATION_COST * N as f64;
        let current = self.chains[0];
        let Some(room) = self.neighbour(current) else { return };
        let tolerance = -self.schedule.temperature(&self.spec) * self.rng.random::<f64>().ln();
        let room_penalty = room_penalty(&self.spec, &self.grid, &room);
        if self.is_unpromising(&current, &room, room_penalty - tolerance) {
            return;
        }
        let unmeasured = |metrics: LevelMetrics| LevelMetrics { solution_features: None, ..metrics };
        let worth_measuring = self.fitness(current.metrics.map(unmeasured)) - tolerance - MEASURING_MARGIN;
        let is_final = |known: &Option<Evaluation>| {
            known.is_none_or(|known| known.is_measured || self.fitness(Some(known.metrics)) < worth_measuring)
        };
        let evaluation = match self.cache.get(&room.key()).copied().filter(is_final) {
            Some(known) => known,
            None => self.evaluate(room, room_penalty, worth_measuring, context, search),
        };
        let metrics =
            evaluation.filter(|evaluation| evaluation.is_measured).map(|evaluation| evaluation.metrics);
        if current.metrics.is_none()
            || metrics.is_some() && self.fitness(metrics) >= self.fitness(current.metrics) - tolerance
        {
            self.chains[0] = Chain { room, metrics };
            if let Some(metrics) = metrics.filter(|_| self.spec.pace.adds_boxes_early) {
                self.schedule.note_room(&self.spec, &metrics, self.selector.estimated_difficulty(&metrics));
            }
        }
    }

    /// Whether a neighbour is so unlikely to be accepted that it is not worth a search. `room_penalty` is its own,
    /// less the loss that the step can accept. A chain that has a fault to mend, or gains a box, tries anything.
    fn is_unpromising(&self, current: &Chain<N>, room: &Room<N>, room_penalty: f64) -> bool {
        current.metrics.is_some_and(|metrics| {
            let gains_floor = room.floor.count() > current.room.floor.count().max(self.spec.min_floor());
            self.spec.allows_but_for_boxes(&metrics)
                && room.goals.count() <= metrics.boxes as usize
                && (room_penalty > metrics.room_penalty + self.spec.pace.likely_gain
                    || gains_floor && self.schedule.is_oversized(&metrics))
        })
    }

    /// Usually a mutated room. Sometimes it is the same room with a lower limit of depth if the level is too
    /// hard, or a higher one if the level is too easy and that limit is holding it back.
    fn neighbour(&mut self, Chain { room, metrics }: Chain<N>) -> Option<Room<N>> {
        let Some(metrics) = metrics.filter(|_| self.rng.random_bool(DEPTH_STEP_CHANCE)) else {
            let (symmetry, allows_dead_ends) = (self.spec.look.symmetry(), self.spec.look.allows_dead_ends());
            let constraints =
                Constraints { boxes: self.boxes(), symmetry, allows_dead_ends, locks: self.locks };
            return room.mutated(&self.grid, &constraints, &mut self.rng);
        };
        let change =
            1 + random_below(metrics.pushes as usize / PUSHES_PER_DEPTH_CHANGE + 1, &mut self.rng) as u32;
        let max_depth = if self.selector.estimated_difficulty(&metrics) > self.spec.target {
            metrics.pushes.saturating_sub(change).max(1)
        } else if metrics.pushes + change >= room.max_depth {
            (room.max_depth + change).min(self.spec.max_pushes())
        } else {
            return None;
        };
        (max_depth != room.max_depth).then_some(Room { max_depth, ..room })
    }

    /// Finds the best start in a neighbour of the front chain's room, and caches the result. If its fitness is at
    /// least `worth_measuring`, it is measured in full and offered to the selector.
    fn evaluate(
        &mut self,
        room: Room<N>,
        room_penalty: f64,
        worth_measuring: f64,
        context: &AnnealContext<'_>,
        search: &mut StartSearch<N>,
    ) -> Option<Evaluation> {
        let task =
            RoomTask { spec: &self.spec, grid: &self.grid, locks: &self.locks, room: &room, room_penalty };
        let limit = self.schedule.position_limit(
            &self.spec,
            room.goals.count(),
            self.chains[0].metrics,
            context.planned_work,
        );
        let candidates = search.explore(task, limit, context.stop);
        self.annealing_work += reverse_search_cost(search.positions_met(), N);
        let merit = |metrics: &LevelMetrics| self.selector.estimated_merit(metrics);
        let start = candidates.and_then(|candidates| search.best_start(task, candidates, merit));
        let mut evaluation =
            start.as_ref().map(|start| Evaluation { metrics: start.metrics, is_measured: false });
        if let Some(mut start) = start.filter(|start| self.fitness(Some(start.metrics)) >= worth_measuring) {
            search.measure(task, &mut start);
            evaluation = Some(Evaluation { metrics: start.metrics, is_measured: true });
            let choices = start.metrics.solution_features.map_or(0, |features| features.choices);
            self.annealing_work += CHOICE_COST * f64::from(choices);
            if self.selector.is_promising(&start.metrics) {
                self.selector.offer(room.resized(), start.resized(), context.pack_rooms);
            }
        }
        if self.cache.len() >= MAX_CACHED_ROOMS {
            self.cache.clear();
        }
        self.cache.insert(room.key(), evaluation);
        evaluation
    }

    /// Has the pending candidate rated, if there is no level yet or the solver is within its share of the
    /// work.
    fn rate_if_affordable(&mut self, context: &AnnealContext<'_>) {
        let allowance = SOLVER_SHARE * self.schedule.progress.max(MIN_SOLVER_PROGRESS) * self.work();
        let had_level = self.selector.has_level();
        let is_worth_rating = self.spec.pace.rates_any_candidate || self.selector.pending_seems_in_band();
        if is_worth_rating && (!had_level || self.selector.work() < allowance) {
            self.selector.rate_pending(context.planned_work * SOLVER_SHARE, &mut self.rng, context.stop);
            if !had_level && self.selector.has_level() && self.boxes().max < self.spec.boxes.min {
                // This first level is the one to fall back on, so the chains can start again with few boxes.
                self.chains.clear();
                self.turn_ends = 0.0;
            }
        }
    }
}
