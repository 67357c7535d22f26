//! Keeps the best level found for one aim.
//!
//! Annealing steers by a guess of the difficulty, since the solver costs several surveys. The best
//! candidate by guess waits as the challenger; what the solver finds corrects later guesses.

use crate::anytime::Stop;
use crate::random::Rng;
use crate::sokoban::generator::hybrid::annealing::rated_candidate::Specimen;
use crate::sokoban::generator::hybrid::annealing::reverse_bfs::{Start, Traits};
use crate::sokoban::generator::hybrid::annealing::unused_floor::polish;
use crate::sokoban::generator::hybrid::merit::merit;
use crate::sokoban::generator::hybrid::spec::Aim;
use crate::sokoban::generator::model::layout::Layout;
use crate::sokoban::generator::model::room::{Room, any_cell};
use crate::sokoban::generator::model::similarity::Shapes;
use crate::sokoban::grid::Grid;
use crate::sokoban::rating;

/// In positions of a one-word survey: a trial, and each box of each position that it stores.
const TRIAL_COST: f64 = 300.0;
const COST_PER_BOX: f64 = 1.5;
const LEAST_NODES: f64 = 500.0;
/// How much of a guess's error goes into the correction.
const LEARNING_RATE: f64 = 0.7;
/// A guess this far below the champion may still win its trial.
const BENEFIT_OF_DOUBT: f64 = 0.5;

pub struct Judge<const N: usize> {
    aim: Aim,
    grid: Grid<N>,
    challenger: Option<(Room<N>, Start<N>)>,
    champion: Option<Specimen<N>>,
    /// What to add to a guess of log nodes.
    correction: f64,
    pub work: f64,
    /// A candidate was turned away for being too like a level that the pack has.
    pub met_a_repeat: bool,
}

impl<const N: usize> Judge<N> {
    pub fn new(aim: Aim, grid: Grid<N>) -> Self {
        Self { aim, grid, challenger: None, champion: None, correction: 0.0, work: 0.0, met_a_repeat: false }
    }

    pub fn champion(&self) -> Option<&Specimen<N>> {
        self.champion.as_ref()
    }

    /// With no detour the solver walks straight to the end. With a long one it meets about as many
    /// positions as the survey did.
    fn guess_nodes(&self, traits: &Traits) -> f64 {
        let detour = f64::from(traits.detour());
        let straight = f64::from(traits.pushes).ln();
        let thorough = f64::from(traits.positions).ln().max(straight);
        (straight + (thorough - straight) * detour / (detour + 5.0) + self.correction).exp()
    }

    pub fn guess_difficulty(&self, traits: &Traits) -> f64 {
        rating::difficulty(self.guess_nodes(traits), traits.least_pushes, traits.detour(), traits.trail)
    }

    pub fn guessed_merit(&self, traits: &Traits) -> f64 {
        merit(&self.aim, traits, self.guess_difficulty(traits), self.guess_nodes(traits))
    }

    /// Any level in the band beats any outside it. One that an estimate puts in a band with no ceiling lies between.
    fn measured_merit(&self, specimen: &Specimen<N>) -> f64 {
        let (band, rating) = (self.aim.band, &specimen.rating);
        let outside = match band.admits(rating) {
            true => 0.0,
            false if !band.has_ceiling() && band.contains(rating.difficulty) => 500.0,
            false => 1000.0,
        };
        merit(&self.aim, &specimen.traits, specimen.rating.difficulty, specimen.rating.nodes as f64) - outside
    }

    /// Makes this the challenger if it promises more than the champion and the present challenger.
    pub fn consider(&mut self, room: Room<N>, start: Start<N>, taken: &Shapes) {
        let promise = self.guessed_merit(&start.traits);
        let beats_champion = self
            .champion
            .as_ref()
            .is_none_or(|champion| promise > self.measured_merit(champion) - BENEFIT_OF_DOUBT);
        let beats_challenger =
            self.challenger.as_ref().is_none_or(|(_, held)| promise > self.guessed_merit(&held.traits));
        if !(beats_champion && beats_challenger && self.aim.allows(&start.traits)) {
            return;
        }
        if taken.holds_one_like(&self.grid, room.floor, room.goals) {
            self.met_a_repeat = true;
        } else {
            self.challenger = Some((room, start));
        }
    }

    /// Rates the challenger, for about `allowance` of work at most, and keeps the better level.
    pub fn try_challenger(&mut self, allowance: f64, rng: &mut Rng, stop: &Stop) {
        let Some((room, start)) = self.challenger.take() else { return };
        let traits = start.traits;
        // Past this many nodes the level is too hard for its place, however short it is.
        let too_hard = (self.aim.target / rating::STAND_IN_NODES_WEIGHT).exp();
        // A position that is expanded brings about one new one for every three boxes.
        let affordable = allowance / self.position_cost(&traits) / (f64::from(traits.boxes) / 3.0);
        let nodes = too_hard.min(affordable).max(LEAST_NODES) as u64;
        let Some(specimen) =
            Specimen::measure(&self.grid, self.place_player(room, start, rng), traits, nodes, stop)
        else {
            return;
        };
        self.work += TRIAL_COST + specimen.solver_work as f64 * self.position_cost(&traits);
        if stop.is_due() && self.champion.is_some() {
            return;
        }
        self.correction +=
            LEARNING_RATE * (specimen.rating.nodes.max(1) as f64 / self.guess_nodes(&traits)).ln();
        let wins = self
            .champion
            .as_ref()
            .is_none_or(|champion| self.measured_merit(&specimen) > self.measured_merit(champion));
        let hides_a_goal = self.aim.is_bulk && specimen.layout.goals.has(specimen.layout.player);
        if wins && !hides_a_goal && self.aim.allows(&specimen.traits) {
            self.champion = Some(specimen);
        }
    }

    pub fn polish(&mut self, allowance: f64, taken: &Shapes, stop: &Stop) {
        self.champion = self.champion.take().map(|champion| {
            let positions = (allowance / self.position_cost(&champion.traits)) as usize;
            let polished = polish(&self.grid, &self.aim, champion.clone(), positions, stop);
            let Layout { floor, goals, .. } = polished.layout;
            if taken.holds_one_like(&self.grid, floor, goals) { champion } else { polished }
        });
    }

    fn position_cost(&self, traits: &Traits) -> f64 {
        COST_PER_BOX * f64::from(traits.boxes.max(3))
    }

    /// Somewhere on the solution's way, but not where that gives the first push away.
    fn place_player(&self, room: Room<N>, start: Start<N>, rng: &mut Rng) -> Layout<N> {
        let first_stance = start.pushes[0].direction.opposite().from(start.pushes[0].from, self.grid.width);
        let player = any_cell(start.region.without(first_stance) & start.worked & !room.goals, rng)
            .unwrap_or(first_stance);
        Layout { floor: room.floor, goals: room.goals, boxes: start.boxes, player, pushes: start.pushes }
    }
}
