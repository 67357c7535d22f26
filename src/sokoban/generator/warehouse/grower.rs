//! Grows one warehouse, a share of its work at a time.
//!
//! Many floor plans are annealed side by side, and the worse half is dropped again and again. When the last
//! has cooled, the solver rates it. If it misses the target, the aim is corrected and annealing goes on.

use super::aim::Aim;
use super::annealer::Annealer;
use super::floor_plan::FloorPlan;
use super::rated::rated;
use super::spec::{RATING_NODES, WarehouseSpec};
use crate::annealing::Cooling;
use crate::anytime::Stop;
use crate::random::Rng;
use crate::sokoban::generator::model::similarity::DistinctRooms;
use crate::sokoban::model::level::Level;

/// The work of drawing a floor plan, for each cell of its grid.
const PLAN_COST: f64 = 10.0;
/// Most draws fail. After this much work without a plan, one goal room has to do.
const MAX_WORK_FOR_TWO_GOAL_ROOMS: f64 = 2.0e5;
/// However small the budget is, the search for a first plan gets this much work.
const MIN_WORK_FOR_A_PLAN: f64 = 3.0e6;
/// There is one plan for this much planned work, within these limits.
const WORK_PER_PLAN: f64 = 3.0e5;
const PLANS: (usize, usize) = (2, 96);
/// No more plans are drawn after this share of the cooling, and only one is left after that share.
const DRAWING_SHARE: f64 = 0.1;
const RACE_SHARE: f64 = 0.4;
/// The work that one plan gets before the next has its turn. The stop is checked between turns.
const TURN_WORK: f64 = 1.0e4;
/// The share of its usual nodes that the packer gets at first, and the most that a large budget multiplies
/// them by.
const FIRST_PATIENCE: f64 = 0.1;
const MAX_PATIENCE: f64 = 8.0;
/// Whether A* finishes is hard to foresee, so this many plans are kept for it to try.
const FINALISTS_FOR_ASTAR: usize = 6;

const COOLING: Cooling = Cooling { hot: 2.0, cold: 0.25 };
/// The share of the planned work that cooling takes. A level that A* must finish needs more for corrections.
const COOLING_SHARE: f64 = 0.8;
const COOLING_SHARE_FOR_ASTAR: f64 = 0.4;
/// A correction anneals for this share of the planned work, through this last part of the cooling.
const CORRECTION_SHARE: f64 = 0.03;
const CORRECTION_START: f64 = 0.6;
/// A level in the band that is this near to its target is not corrected.
const TOLERANCE: f64 = 3.0;
/// A rating may expand one node for this much planned work, and always this many.
const WORK_PER_RATING_NODE: f64 = 80.0;
const MIN_RATING_NODES: u64 = 1000;
/// The first draft is rated with only this many nodes, which is enough for a tiny level.
const DRAFT_RATING_NODES: u64 = 100;

/// A rated level, and how well it answers the spec.
struct Kept {
    level: Level,
    /// Whether it has cooled, whether it is certain to be in the band, and minus its distance from the target.
    rank: (bool, bool, f64),
}

pub struct Grower {
    spec: WarehouseSpec,
    rng: Rng,
    aim: Aim,
    /// The plans that are still in the race.
    annealers: Vec<Annealer>,
    /// How many have been in it.
    entered: usize,
    turns: usize,
    work: f64,
    /// The work at which the latest correction began.
    corrected_at: Option<f64>,
    kept: Option<Kept>,
}

impl Grower {
    pub fn new(spec: WarehouseSpec, mut rng: Rng) -> Self {
        let aim = Aim::draw(&spec, &mut rng);
        Self {
            spec,
            rng,
            aim,
            annealers: Vec::new(),
            entered: 0,
            turns: 0,
            work: 0.0,
            corrected_at: None,
            kept: None,
        }
    }

    pub fn work(&self) -> f64 {
        self.work
    }

    /// The level nearest to the target so far, even if it is outside the band.
    pub fn best_level(&self) -> Option<Level> {
        self.kept.as_ref().map(|kept| kept.level.clone())
    }

    /// Whether the level is final. `advance` then does no more work.
    pub fn is_done(&self) -> bool {
        self.kept.as_ref().is_some_and(|kept| kept.rank >= (true, true, -TOLERANCE))
    }

    /// Works until `until_work` of `planned_work` is done. No level is similar to one in `pack_rooms`.
    pub fn advance(&mut self, until_work: f64, planned_work: f64, pack_rooms: &DistinctRooms, stop: &Stop) {
        while self.work < until_work && !self.is_done() && !stop.is_due() {
            let cooled = self.cooled(planned_work);
            let plans = ((planned_work / WORK_PER_PLAN) as usize).clamp(PLANS.0, PLANS.1);
            if self.annealers.is_empty() || self.entered < plans && cooled < DRAWING_SHARE {
                self.enter_plan(pack_rooms, stop);
            } else if cooled < 1.0 {
                self.anneal(cooled, planned_work);
            } else {
                self.rate_and_correct(planned_work, pack_rooms, stop);
            }
        }
    }

    /// Rates the best draft, unless one that has cooled is in the band already.
    pub fn finish(&mut self, planned_work: f64, pack_rooms: &DistinctRooms, stop: &Stop) {
        while self.annealers.is_empty() && self.work < MIN_WORK_FOR_A_PLAN && !stop.is_due() {
            self.enter_plan(pack_rooms, stop);
        }
        let is_wanted = |kept: &Kept| !kept.rank.0 || !kept.rank.1 && !stop.is_due();
        if !self.annealers.is_empty() && self.kept.as_ref().is_none_or(is_wanted) {
            self.rate_and_correct(planned_work, pack_rooms, stop);
        }
    }

    /// How far the cooling has come, from 0 to 1 and beyond.
    fn cooled(&self, planned_work: f64) -> f64 {
        let share = if self.spec.needs_complete_rating() { COOLING_SHARE_FOR_ASTAR } else { COOLING_SHARE };
        self.corrected_at.map_or(self.work / (planned_work * share), |start| {
            let done = (self.work - start) / (planned_work * CORRECTION_SHARE);
            CORRECTION_START + (1.0 - CORRECTION_START) * done
        })
    }

    fn enter_plan(&mut self, pack_rooms: &DistinctRooms, stop: &Stop) {
        if self.annealers.is_empty() && self.work > MAX_WORK_FOR_TWO_GOAL_ROOMS {
            self.aim.goal_rooms = 1;
        }
        let Self { spec, rng, work, .. } = self;
        let space = self.aim.draw_space(spec, rng);
        *work += PLAN_COST * space.grid.all.count() as f64;
        let plan = FloorPlan::draw(&space, rng);
        if let Some(annealer) = plan.and_then(|plan| Annealer::new(self.aim, plan, rng, work)) {
            self.annealers.push(annealer);
            self.entered += 1;
            if self.kept.is_none() {
                // A run that is stopped early has at least this level.
                self.rate(DRAFT_RATING_NODES, false, pack_rooms, stop);
            }
        }
    }

    fn anneal(&mut self, cooled: f64, planned_work: f64) {
        let left = (self.entered as f64).powf(1.0 - cooled / RACE_SHARE);
        let finalists = if self.aim.is_for_astar { FINALISTS_FOR_ASTAR } else { 1 };
        self.keep_best((left.ceil() as usize).next_power_of_two().max(finalists));
        self.turns += 1;
        let index = if self.corrected_at.is_some() { 0 } else { self.turns % self.annealers.len() };
        let until = self.work + TURN_WORK;
        // Long searches are put off until the walls have settled, and a larger budget allows longer ones.
        let patience = (FIRST_PATIENCE + cooled * cooled)
            * (planned_work / self.spec.usual_work()).sqrt().min(MAX_PATIENCE);
        while self.work < until {
            let slack = COOLING.slack(cooled, &mut self.rng);
            self.annealers[index].step(slack, patience, &mut self.rng, &mut self.work);
        }
    }

    fn keep_best(&mut self, count: usize) {
        if self.annealers.len() > count {
            self.annealers.sort_by(|a, b| b.best.merit.total_cmp(&a.best.merit));
            self.annealers.truncate(count);
        }
    }

    fn rate_and_correct(&mut self, planned_work: f64, pack_rooms: &DistinctRooms, stop: &Stop) {
        if self.corrected_at.is_none() {
            self.annealers.sort_by(|a, b| b.best.merit.total_cmp(&a.best.merit));
        }
        let max_nodes = ((planned_work / WORK_PER_RATING_NODE) as u64).clamp(MIN_RATING_NODES, RATING_NODES);
        let (mut aim, rank_before) = (self.annealers[0].aim, self.kept.as_ref().map(|kept| kept.rank));
        if let Some(rating) = self.rate(max_nodes, true, pack_rooms, stop).and_then(|level| level.rating) {
            aim = if self.spec.needs_complete_rating() && !rating.complete {
                aim.simplified()
            } else {
                aim.corrected(rating.at_least / self.spec.target)
            };
        }
        self.annealers[0].aim_for(aim);
        // A plan is given another turn only as long as it comes nearer to the target.
        if self.kept.as_ref().map(|kept| kept.rank).filter(|rank| rank.1) <= rank_before {
            self.annealers.rotate_left(1);
        }
        self.corrected_at = Some(self.work);
    }

    /// Rates the best draft of the first plan, and keeps it if it is the best level so far.
    fn rate(
        &mut self,
        max_nodes: u64,
        has_cooled: bool,
        pack_rooms: &DistinctRooms,
        stop: &Stop,
    ) -> Option<Level> {
        let layout = self.annealers[0].layout();
        if pack_rooms.contains_similar(layout.width, layout.floor, layout.goals) {
            return None;
        }
        let level = rated(&layout, max_nodes, stop, &mut self.work)?;
        let rating = level.rating?;
        let rank =
            (has_cooled, self.spec.band.admits(&rating), -(rating.difficulty - self.spec.target).abs());
        if self.kept.as_ref().is_none_or(|kept| rank > kept.rank) {
            self.kept = Some(Kept { level: level.clone(), rank });
        }
        Some(level)
    }
}
