//! Gives each level of a request its style, look and idea, so that neighbours differ.
//!
//! Each choice steps through a short cycle from a place that the seed picks. The cycles have lengths with no
//! common factor, so the same combination does not come back within a pack of any usual length.

use std::ops::Range;

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::look::{FloorPlan, GoalLayout, Look};
use crate::random::{Rng, seeded};
use crate::sokoban::generator::model::room_symmetry::RoomSymmetry;
use crate::sokoban::generator::options::BoxRange;
use crate::sokoban::generator::request::Request;
use crate::sokoban::generator::warehouse::reachable_difficulties;
use crate::sokoban::ideas::{Idea, Ideas};
use crate::sokoban::model::style::Style;

/// One level in so many of a mixed pack is symmetric, which is about as many as in collections made by hand.
const SYMMETRIC_EVERY: usize = 5;
/// A harder one would take much longer than the rest of the pack, and would often fall short.
const MAX_MIXED_SYMMETRIC_TARGET: f64 = 49.0;
/// One in so many is a warehouse, among those with these targets. The solver can still prove the fewest pushes
/// of such a one, and give every hint.
const WAREHOUSE_EVERY: usize = 7;
const OCCASIONAL_WAREHOUSES: Range<f64> = 30.0..55.0;
/// A mixed pack has warehouses only if it may have this many boxes and this many cells inside the outer wall.
const MIN_WAREHOUSE_BOXES: usize = 7;
const MIN_WAREHOUSE_AREA: usize = 70;
/// A few boxes cannot use a grid of this many cells, except as corridors.
const LARGE_AREA: usize = 100;
const FLOOR_PLANS: [FloorPlan; 4] =
    [FloorPlan::Hall, FloorPlan::Pillars, FloorPlan::Chambers, FloorPlan::Passages];
const GOAL_LAYOUTS: [GoalLayout; 3] = [GoalLayout::Row, GoalLayout::Apart, GoalLayout::Block];
/// How often each symmetry is drawn, among those that fit. The diagonal is the hardest to see, so it is used only
/// where no other fits.
const SYMMETRY_WEIGHTS: [(RoomSymmetry, u32); 5] = [
    (RoomSymmetry::LeftRight, 8),
    (RoomSymmetry::HalfTurn, 6),
    (RoomSymmetry::TopBottom, 2),
    (RoomSymmetry::BothMirrors, 1),
    (RoomSymmetry::QuarterTurn, 2),
];
/// Above this target a room is not given four equal parts, which leave too little to vary.
const MAX_TARGET_FOR_FOUR_PARTS: f64 = 45.0;

/// The ideas of levels below `DEEP_IDEAS_FROM`, and of the rest.
const FIRST_IDEAS: [Idea; 5] = [Idea::GoRound, Idea::PastGoal, Idea::PushAway, Idea::Order, Idea::StopShort];
const DEEP_IDEAS: [Idea; 11] = [
    Idea::GoRound,
    Idea::Order,
    Idea::PastGoal,
    Idea::PushAway,
    Idea::OffGoal,
    Idea::RightGoal,
    Idea::SideBySide,
    Idea::MakeRoom,
    Idea::Park,
    Idea::KeepOpen,
    Idea::TurnRound,
];
const DEEP_IDEAS_FROM: f64 = 18.0;
/// The stream of the seed from which the cycles are started.
const VARIETY_STREAM: u64 = u64::MAX - 1;

/// What the seed chooses for all levels of a request.
pub struct Variety {
    offset: usize,
    deep_ideas: [Idea; DEEP_IDEAS.len()],
}

impl Variety {
    pub fn new(seed: u64) -> Self {
        let (mut rng, mut deep_ideas) = (seeded(seed, VARIETY_STREAM), DEEP_IDEAS);
        deep_ideas.shuffle(&mut rng);
        Self { offset: usize::from(rng.random::<u16>()), deep_ideas }
    }

    fn cycle<T: Copy>(&self, choices: &[T], index: usize) -> T {
        choices[(self.offset + index) % choices.len()]
    }

    /// The style of one level, which is never `Mixed`.
    pub fn style(&self, request: &Request, index: usize, target: f64, is_last_resort: bool) -> Style {
        if request.style != Style::Mixed {
            return request.style;
        }
        if is_last_resort {
            return Style::Wild;
        }
        let has_turn = |every: usize| (self.offset + index).is_multiple_of(every);
        // Large sets are made for speed, and symmetric rooms are so few that they would repeat in one.
        let is_pack = !request.is_large_set();
        let is_warehouse = can_be_warehouse(request)
            && target >= *reachable_difficulties(request.boxes, request.size).start()
            && (is_large(request)
                || is_pack && has_turn(WAREHOUSE_EVERY) && OCCASIONAL_WAREHOUSES.contains(&target));
        if is_warehouse || is_all_warehouses(request) {
            Style::Warehouse
        } else if is_pack && has_turn(SYMMETRIC_EVERY) && target < MAX_MIXED_SYMMETRIC_TARGET {
            Style::Symmetric
        } else {
            Style::Compact
        }
    }

    /// The look of one level. Without a symmetry, a level that is not wild is compact.
    pub fn look(&self, style: Style, symmetry: Option<RoomSymmetry>, index: usize) -> Look {
        let plan = self.cycle(&FLOOR_PLANS, index);
        match (style, symmetry) {
            (Style::Wild, _) => Look::Wild,
            (_, Some(symmetry)) => Look::Symmetric(plan, symmetry),
            _ => Look::Compact(plan, self.cycle(&GOAL_LAYOUTS, index)),
        }
    }

    /// The idea that one level is built round, if the one whose turn it is suits its boxes.
    pub fn idea(&self, index: usize, target: f64, boxes: BoxRange) -> Option<Idea> {
        let ideas = if target < DEEP_IDEAS_FROM { &FIRST_IDEAS[..] } else { &self.deep_ideas };
        Some(self.cycle(ideas, index)).filter(|idea| idea.min_boxes() <= boxes.max)
    }
}

fn can_be_warehouse(request: &Request) -> bool {
    request.boxes.is_none_or(|boxes| boxes.max >= MIN_WAREHOUSE_BOXES)
        && request.size.is_none_or(|size| size.area() >= MIN_WAREHOUSE_AREA)
}

fn is_large(request: &Request) -> bool {
    request.size.is_some_and(|size| size.area() >= LARGE_AREA)
}

/// Whether every level is a warehouse: by its style, or because no other style does well with so many boxes.
pub fn is_all_warehouses(request: &Request) -> bool {
    let is_crowded = request.boxes.is_some_and(|boxes| boxes.min >= MIN_WAREHOUSE_BOXES);
    request.style == Style::Warehouse
        || request.style == Style::Mixed && is_crowded && can_be_warehouse(request)
}

/// A symmetry that a grid of this size can have with these boxes, if there is one.
pub fn draw_symmetry(
    width: usize,
    height: usize,
    boxes: BoxRange,
    target: f64,
    rng: &mut Rng,
) -> Option<RoomSymmetry> {
    let fits = |symmetry: RoomSymmetry| {
        let has_four_parts = matches!(symmetry, RoomSymmetry::BothMirrors | RoomSymmetry::QuarterTurn);
        // A lone goal would have to be at the very centre, where a small room has no way to push a box onto it.
        let needs_pairs = has_four_parts || symmetry == RoomSymmetry::HalfTurn;
        !(needs_pairs && boxes.max == 1)
            && symmetry.fits_some(width, height, boxes)
            && !(has_four_parts && target > MAX_TARGET_FOR_FOUR_PARTS)
    };
    let drawn =
        SYMMETRY_WEIGHTS.choose_weighted(rng, |&(symmetry, weight)| if fits(symmetry) { weight } else { 0 });
    drawn
        .ok()
        .map(|&(symmetry, _)| symmetry)
        .or(Some(RoomSymmetry::Diagonal).filter(|&diagonal| fits(diagonal)))
}

/// Names the idea of each level of a pack in turn, so that neighbours differ where they can.
#[derive(Default)]
pub struct IdeaNames {
    previous: Option<Idea>,
    used: Ideas,
}

impl IdeaNames {
    /// One of the ideas that the next level is proved to demand. If possible that is the one that it was built
    /// round, and otherwise one that the pack has not had.
    pub fn next(&mut self, built_round: Option<Idea>, demanded: Ideas, difficulty: f64) -> Option<Idea> {
        // That a box turns is true of nearly every level, and tells the player of a hard one nothing.
        let demanded =
            if difficulty < DEEP_IDEAS_FROM { demanded } else { demanded & DEEP_IDEAS.into_iter().collect() };
        let fresh = self.previous.map_or(demanded, |previous| demanded.without(previous));
        let idea = (built_round.filter(|&idea| fresh.has(idea)))
            .or_else(|| [fresh.except(self.used), fresh, demanded].into_iter().find_map(Ideas::most_telling));
        (self.previous, self.used) = (idea, idea.map_or(self.used, |idea| self.used.with(idea)));
        idea
    }
}
