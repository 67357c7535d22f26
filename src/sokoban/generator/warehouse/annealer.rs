//! Simulated annealing of one warehouse. Walls, boxes and the player change together, and every draft that is
//! kept has a solution.

use rand::RngExt;

use super::aim::Aim;
use super::cells::random_cell;
use super::draft::Draft;
use super::floor_plan::FloorPlan;
use super::merit::{self, Bounds};
use super::packer::{Packed, Packer, packer};
use super::packing::{Order, Packing};
use crate::random::Rng;
use crate::sokoban::bitboards::lone_box::LoneBoxDistances;
use crate::sokoban::bitboards::matching::Matching;
use crate::sokoban::generator::model::layout::Layout;
use crate::sokoban::generator::model::wide::WideBits;

/// The work of drawing a change and judging its look.
const CHANGE_COST: f64 = 10.0;
/// The work of measuring the distances to one goal, for each cell of floor.
const DISTANCE_COST: f64 = 0.3;
/// Finding a packing order measures about this many distances for each goal.
const DISTANCES_PER_ORDERED_GOAL: f64 = 3.0;
/// The work of both bounds, for each pair of a box and a goal.
const MATCHING_COST: f64 = 0.3;
/// The packer's work for each step that it counts.
const PACKER_STEP_COST: f64 = 0.15;

/// One change seldom gains more than this in the dearer parts of the merit, so they are not computed for a draft
/// that would need to.
const LIKELY_GAIN: f64 = 0.7;
/// The chance that the packing order is found afresh when walls change.
const REORDER_CHANCE: f64 = 0.1;
/// How often a place is drawn for each of the first boxes, and the nodes that may be spent on each place.
const PLACING_TRIES: usize = 30;
const PLACING_NODES: u32 = 20;

/// Everything that depends on the floor but not on the boxes.
#[derive(Default)]
struct Distances {
    packing: Packing,
    plain: Matching,
    lone_box: Matching,
    scratch: LoneBoxDistances,
}

impl Distances {
    /// Keeps `order` if one is given. `None` if the goals cannot be filled.
    fn measure(
        &mut self,
        plan: &FloorPlan,
        floor: WideBits,
        order: Option<Order>,
        work: &mut f64,
    ) -> Option<()> {
        let grid = &plan.grid;
        let pass = DISTANCE_COST * (floor.count() * plan.goals.count()) as f64;
        *work += pass;
        let order = order.or_else(|| {
            *work += DISTANCES_PER_ORDERED_GOAL * pass;
            Order::find(grid, floor, &plan.goal_rooms().map(|room| room & plan.goals).collect::<Vec<_>>())
        })?;
        self.packing.measure(grid, floor, order)
    }

    fn prepare_bounds(&mut self, plan: &FloorPlan, floor: WideBits, work: &mut f64) {
        let grid = &plan.grid;
        *work += DISTANCE_COST * (floor.count() * plan.goals.count()) as f64;
        self.plain.prepare(grid, floor, plan.goals);
        self.scratch.prepare(grid, floor);
        self.lone_box.fill(grid.width * grid.height, plan.goals.cells(), |goal, visit| {
            self.scratch.visit_pull_distances(grid.width, goal, visit)
        });
    }

    fn bounds(&mut self, boxes: WideBits, work: &mut f64) -> Option<Bounds> {
        *work += MATCHING_COST * boxes.count().pow(2) as f64;
        Some(Bounds {
            lone_box: self.lone_box.bound(boxes.cells())?,
            plain: self.plain.bound(boxes.cells())?,
        })
    }
}

/// A draft with its solution and merit.
#[derive(Clone)]
pub struct Solved {
    pub draft: Draft,
    pub bounds: Bounds,
    pub packed: Packed,
    pub merit: f64,
    look_merit: f64,
    solution_merit: f64,
}

impl Solved {
    fn new(
        aim: &Aim,
        plan: &FloorPlan,
        draft: Draft,
        bounds: Bounds,
        packing: &Packing,
        packed: Packed,
    ) -> Option<Self> {
        let look_merit = merit::of_look(plan, &draft)?;
        let solution_merit = merit::of_packing(aim, plan, draft.floor, packing)
            + merit::of_solution(aim, plan, &draft, bounds, &packed);
        let merit = look_merit + merit::of_bounds(aim, bounds) + solution_merit;
        Some(Self { draft, bounds, packed, merit, look_merit, solution_merit })
    }
}

pub struct Annealer {
    pub aim: Aim,
    pub plan: FloorPlan,
    pub best: Solved,
    current: Solved,
    distances: Distances,
    /// The distances of a floor that is being tried.
    trial: Distances,
    packer: Box<dyn Packer>,
}

impl Annealer {
    /// Puts boxes into a plan one at a time, each where the level can still be solved. `None` if that fails.
    pub fn new(aim: Aim, plan: FloorPlan, rng: &mut Rng, work: &mut f64) -> Option<Self> {
        let mut distances = Distances::default();
        distances.measure(&plan, plan.floor, None, work)?;
        let mut packer = packer(plan.grid.width, plan.grid.height);
        let player = random_cell(plan.floor & !plan.goals, rng)?;
        let (mut draft, mut packed) =
            (Draft { floor: plan.floor, boxes: WideBits::EMPTY, player }, Packed::default());
        for _ in 0..plan.goals.count() {
            let vacant = (distances.packing.live_at_start() & !plan.goals & !draft.boxes).without(player);
            (draft, packed) = (0..PLACING_TRIES).find_map(|_| {
                let draft =
                    Draft { floor: plan.floor, boxes: draft.boxes.with(random_cell(vacant, rng)?), player };
                let packed = packer.solve(&draft, &distances.packing, PLACING_NODES);
                *work += CHANGE_COST + PACKER_STEP_COST * packer.take_steps() as f64;
                Some((draft, packed?))
            })?;
        }
        distances.prepare_bounds(&plan, plan.floor, work);
        let bounds = distances.bounds(draft.boxes, work)?;
        let current = Solved::new(&aim, &plan, draft, bounds, &distances.packing, packed)?;
        Some(Self {
            aim,
            plan,
            best: current.clone(),
            current,
            distances,
            trial: Distances::default(),
            packer,
        })
    }

    /// Tries one change, and keeps it if it loses no more merit than `slack`. The packer may expand `patience`
    /// times the usual nodes.
    pub fn step(&mut self, slack: f64, patience: f64, rng: &mut Rng, work: &mut f64) -> Option<()> {
        let (aim, plan, current) = (&self.aim, &self.plan, &self.current);
        *work += CHANGE_COST;
        let draft = current.draft.changed(plan, self.distances.packing.live_at_start(), rng)?;
        let least_merit = current.merit - slack;
        let look_merit = merit::of_look(plan, &draft)?;
        if look_merit + LIKELY_GAIN < current.look_merit - slack {
            return None;
        }
        let has_new_floor = draft.floor != current.draft.floor;
        if has_new_floor {
            self.trial.prepare_bounds(plan, draft.floor, work);
        }
        let bounds =
            if has_new_floor { &mut self.trial } else { &mut self.distances }.bounds(draft.boxes, work)?;
        if look_merit + merit::of_bounds(aim, bounds) + current.solution_merit + LIKELY_GAIN < least_merit {
            return None;
        }
        if has_new_floor {
            let order = (!rng.random_bool(REORDER_CHANCE)).then(|| self.distances.packing.order.clone());
            self.trial.measure(plan, draft.floor, order, work)?;
        }
        let distances = if has_new_floor { &self.trial } else { &self.distances };
        // Most drafts that take the packer much longer than the current one cannot be solved at all.
        let allowed = aim.max_nodes() * patience;
        let max_nodes = (current.packed.nodes * 3 / 2 + 40).min(allowed as u32).max(current.packed.nodes);
        let packed = self.packer.solve(&draft, &distances.packing, max_nodes);
        *work += PACKER_STEP_COST * self.packer.take_steps() as f64;
        let solved = Solved::new(aim, plan, draft, bounds, &distances.packing, packed?)?;
        if solved.merit < least_merit {
            return None;
        }
        if has_new_floor {
            std::mem::swap(&mut self.distances, &mut self.trial);
        }
        if solved.merit > self.best.merit {
            self.best = solved.clone();
        }
        self.current = solved;
        Some(())
    }

    /// Goes on from the current draft towards another aim.
    pub fn aim_for(&mut self, aim: Aim) {
        let Solved { draft, bounds, packed, .. } = self.current.clone();
        if let Some(solved) = Solved::new(&aim, &self.plan, draft, bounds, &self.distances.packing, packed) {
            (self.aim, self.best, self.current) = (aim, solved.clone(), solved);
        }
    }

    /// The best draft so far, with its solution.
    pub fn layout(&self) -> Layout {
        let Draft { floor, boxes, player } = self.best.draft;
        let (width, height) = (self.plan.grid.width, self.plan.grid.height);
        Layout {
            width,
            height,
            floor,
            goals: self.plan.goals,
            boxes,
            player,
            pushes: self.best.packed.pushes.clone(),
        }
    }
}
