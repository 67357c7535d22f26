//! Hardens one level by simulated annealing over rooms. It works in slices, and holds a replayed,
//! rated champion between them, so a pack can be handed out at any moment.

use std::collections::VecDeque;

use rand::RngExt;
use rustc_hash::FxHashMap;

use crate::anytime::Stop;
use crate::random::Rng;
use crate::sokoban::generator::hybrid::annealing::proposal::propose;
use crate::sokoban::generator::hybrid::annealing::reverse_bfs::{Limit, Surveyor, Traits};
use crate::sokoban::generator::hybrid::annealing::schedule::Schedule;
use crate::sokoban::generator::hybrid::annealing::selector::Judge;
use crate::sokoban::generator::hybrid::spec::Aim;
use crate::sokoban::generator::model::room::{Room, below};
use crate::sokoban::generator::model::similarity::Shapes;
use crate::sokoban::generator::request::{Boxes, Tuning};
use crate::sokoban::grid::Grid;
use crate::sokoban::{Level, Rating, solver};

/// Work is counted in positions of a one-word survey. These are the costs of everything else.
const MUTATION_COST: f64 = 4.0;
const SURVEY_COST: f64 = 100.0;
const CHOICE_COST: f64 = 1.0;
const PROPOSAL_ITERATION_COST: f64 = 150.0;
/// The solver's part of the work, by the end.
const SOLVER_SHARE: f64 = 0.15;
/// A survey turns to a beam at this part of the level's work, within fixed limits.
const BEAM_SHARE: f64 = 1.0 / 400.0;
const BEAM_FROM: (f64, f64) = (1500.0, 50_000.0);
const BEAM_WHEN_CROWDED: usize = 300;
/// A change that multiplies a room's positions by more than this is given up part way.
const GROWTH: usize = 4;
const MOST_POSITIONS: usize = 1_000_000;
/// The part of the work that one rival does before it is the next one's turn.
const TURN: f64 = 1.0 / 400.0;
const MOST_REMEMBERED: usize = 20_000;

/// One line of annealing: a room, and its start's traits once it has a start.
#[derive(Clone, Copy)]
struct Rival<const N: usize> {
    room: Room<N>,
    traits: Option<Traits>,
}

/// What one slice of work has to hand.
pub struct Slice<'a, const N: usize> {
    /// The work for the whole level.
    pub planned: f64,
    pub tuning: &'a Tuning,
    /// The rooms that the pack has already.
    pub taken: &'a Shapes,
    pub surveyor: &'a mut Surveyor<N>,
    pub stop: &'a Stop,
}

pub struct Hardener<const N: usize> {
    pub aim: Aim,
    grid: Grid<N>,
    rng: Rng,
    judge: Judge<N>,
    annealing_work: f64,
    schedule: Schedule,
    /// The one in front has the turn, until the work reaches `turn_ends`.
    rivals: VecDeque<Rival<N>>,
    turn_ends: f64,
    /// Rooms already surveyed. A cool annealer draws the same neighbours again and again.
    surveyed: FxHashMap<u64, Option<Traits>>,
    /// The room that every rival starts from, in place of the tree search's.
    given: Option<Room<N>>,
    /// The difficulty of the tree search's first proposal.
    pub proposed_difficulty: Option<f64>,
}

impl<const N: usize> Hardener<N> {
    pub fn new(aim: Aim, rng: Rng) -> Self {
        let grid = Grid::new(aim.width, aim.height);
        Self {
            aim,
            grid,
            rng,
            judge: Judge::new(aim, grid),
            annealing_work: 0.0,
            schedule: Schedule { progress: 0.0, is_hurried: aim.is_bulk },
            rivals: VecDeque::new(),
            turn_ends: 0.0,
            surveyed: FxHashMap::default(),
            given: None,
            proposed_difficulty: None,
        }
    }

    pub fn starting_from(self, room: Room<N>) -> Self {
        Self { given: Some(room), ..self }
    }

    pub fn work(&self) -> f64 {
        self.annealing_work + self.judge.work
    }

    pub fn rating(&self) -> Option<Rating> {
        self.judge.champion().map(|champion| champion.rating)
    }

    pub fn found_only_repeats(&self) -> bool {
        self.judge.met_a_repeat
            && self.judge.champion().is_none_or(|champion| !self.aim.band.admits(&champion.rating))
    }

    pub fn level(&self) -> Option<Level> {
        self.judge.champion().map(|champion| champion.to_level())
    }

    /// Anneals until `share` of the planned work is done.
    pub fn advance(&mut self, share: f64, slice: &mut Slice<'_, N>) {
        while self.work() < share * slice.planned && !slice.stop.is_due() {
            self.schedule.progress = self.work() / slice.planned;
            if self.work() >= self.turn_ends {
                self.pass_the_turn(slice);
            }
            self.step(slice);
            let allowance = SOLVER_SHARE * self.schedule.progress.max(0.25) * self.work();
            if self.judge.champion().is_none() || self.judge.work < allowance {
                let was_empty = self.judge.champion().is_none();
                self.judge.try_challenger(slice.planned * SOLVER_SHARE, &mut self.rng, slice.stop);
                if was_empty && self.judge.champion().is_some() && self.boxes().most < self.aim.boxes.fewest {
                    // There is now a level to fall back on, so the search can afford to start small.
                    self.rivals.clear();
                    self.turn_ends = 0.0;
                }
            }
        }
        if !self.aim.is_bulk && slice.planned < MOST_REMEMBERED as f64 * SURVEY_COST {
            // Thousands of easy levels may be waiting their turn, and none gains much from memory.
            self.surveyed = FxHashMap::default();
        }
    }

    /// Gives the last challenger its trial, and polishes the champion.
    pub fn finish(&mut self, planned: f64, taken: &Shapes, stop: &Stop) {
        self.surveyed = FxHashMap::default();
        self.judge.try_challenger(planned * SOLVER_SHARE, &mut self.rng, stop);
        self.judge.polish(planned * SOLVER_SHARE, taken, stop);
    }

    fn boxes(&self) -> Boxes {
        let staged = self.schedule.boxes(&self.aim);
        let needs_a_fallback = !self.aim.is_bulk && self.judge.champion().is_none();
        if self.given.is_some() || needs_a_fallback && staged.most < self.aim.boxes.fewest {
            self.aim.boxes
        } else {
            staged
        }
    }

    /// A rival's standing: its merit, less the price of its positions and of boxes that it lacks.
    fn fitness(&self, traits: Option<Traits>) -> f64 {
        traits.map_or(f64::MIN, |traits| {
            let lacking = self.boxes().fewest.saturating_sub(traits.boxes as usize) as f64;
            self.judge.guessed_merit(&traits) - self.schedule.price(&traits) - 20.0 * lacking
        })
    }

    fn pass_the_turn(&mut self, slice: &Slice<'_, N>) {
        self.turn_ends = self.work() + slice.planned * TURN;
        if self.rivals.len() < self.schedule.rivals(slice.planned) {
            if let Some(room) = self.given {
                return self.rivals.push_front(Rival { room, traits: None });
            }
            let proposal =
                propose(&self.grid, &self.aim, self.boxes().fewest, slice.tuning, &mut self.rng, slice.stop);
            if self.proposed_difficulty.is_none() && !self.aim.is_bulk {
                self.proposed_difficulty =
                    proposal.board.and_then(|board| solver::glance(&board)).map(|rating| rating.difficulty);
            }
            // Capped, so that the least budget still leaves work for hardening.
            self.annealing_work +=
                (slice.tuning.proposal_iterations as f64 * PROPOSAL_ITERATION_COST).min(slice.planned / 20.0);
            self.rivals.push_front(Rival { room: proposal.room, traits: None });
            return;
        }
        if self.rivals.len() > self.schedule.rivals(slice.planned) {
            let fitness = |index: &usize| self.fitness(self.rivals[*index].traits);
            let worst = (0..self.rivals.len()).min_by(|a, b| fitness(a).total_cmp(&fitness(b)));
            self.rivals.remove(worst.unwrap_or(0));
        }
        self.rivals.rotate_left(1);
    }

    fn step(&mut self, slice: &mut Slice<'_, N>) {
        self.annealing_work += MUTATION_COST * N as f64;
        let current = self.rivals[0];
        let Some(room) = self.neighbour(current) else { return };
        let bar = self.fitness(current.traits) + self.schedule.temperature() * self.rng.random::<f64>().ln();
        let traits = self
            .surveyed
            .get(&room.key())
            .copied()
            .unwrap_or_else(|| self.survey(room, current.traits, slice));
        if self.fitness(traits) >= bar {
            self.rivals[0] = Rival { room, traits };
        }
    }

    /// A changed room, or now and then the same room with its start nearer or farther.
    fn neighbour(&mut self, Rival { room, traits }: Rival<N>) -> Option<Room<N>> {
        let Some(traits) = traits.filter(|_| self.rng.random_bool(0.08)) else {
            return room.mutated(&self.grid, self.boxes(), &mut self.rng);
        };
        let change = 1 + below(traits.pushes as usize / 5 + 1, &mut self.rng) as u32;
        let depth = if self.judge.guess_difficulty(&traits) > self.aim.target {
            traits.pushes.saturating_sub(change).max(1)
        } else if traits.pushes + change >= room.depth {
            (room.depth + change).min(self.aim.most_pushes())
        } else {
            return None;
        };
        (depth != room.depth).then_some(Room { depth, ..room })
    }

    fn survey(&mut self, room: Room<N>, parent: Option<Traits>, slice: &mut Slice<'_, N>) -> Option<Traits> {
        let boxes = room.goals.count();
        let limit = match parent.filter(|parent| !parent.used_beam) {
            Some(parent) => {
                let gained_a_box = boxes > parent.boxes as usize;
                let most = (parent.positions as usize * GROWTH * if gained_a_box { 2 } else { 1 } + 200)
                    .min(MOST_POSITIONS / N);
                // A box that the request demands must get in somehow.
                if gained_a_box && boxes <= self.aim.boxes.fewest {
                    Limit::Beam(most)
                } else {
                    Limit::GiveUp(most)
                }
            }
            None if self.aim.is_crowded() => Limit::Beam(BEAM_WHEN_CROWDED),
            None => Limit::Beam((slice.planned * BEAM_SHARE).clamp(BEAM_FROM.0, BEAM_FROM.1) as usize),
        };
        let start = slice.surveyor.survey(
            &self.grid,
            &room,
            limit,
            |traits| self.judge.guessed_merit(traits),
            slice.stop,
        );
        self.annealing_work += (SURVEY_COST + slice.surveyor.work() as f64) * (N as f64 + 0.5) / 1.5;
        let traits = start.as_ref().map(|start| start.traits);
        self.annealing_work +=
            CHOICE_COST * f64::from(traits.and_then(|traits| traits.trail).map_or(0, |trail| trail.choices));
        if self.surveyed.len() >= MOST_REMEMBERED {
            self.surveyed.clear();
        }
        self.surveyed.insert(room.key(), traits);
        if let Some(start) = start {
            self.judge.consider(room, start, slice.taken);
        }
        traits
    }
}
