//! Finds the best start in a room by retrograde analysis.
//!
//! The reverse search lists every position that can be won, with the fewest pushes that it needs. The start is
//! then chosen for needing many and for looking well. If a room has more positions than the limit allows, the
//! search can go on as a `beam` search, and a depth beyond that point is only an upper bound on the pushes.

use std::ops::Range;

use super::beam::Beam;
use crate::anytime::Stop;
use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::bitboards::matching::Matching;
use crate::sokoban::bitboards::pull_search::{Position, PullSearch};
use crate::sokoban::difficulty::solution_features::{GridPosition, PushOutcome};
use crate::sokoban::generator::hybrid::merit::start_penalty;
use crate::sokoban::generator::hybrid::spec::LevelSpec;
use crate::sokoban::generator::model::locks::Locks;
use crate::sokoban::generator::model::metrics::LevelMetrics;
use crate::sokoban::generator::model::room::Room;
use crate::sokoban::generator::model::wide::resized;
use crate::sokoban::ideas;
use crate::sokoban::rules::moves::{Direction, Push};

/// The start is chosen from this many of the last positions. A symmetric or a locked start is so rare that it
/// is looked for among all of them.
const START_CANDIDATES: usize = 200;
/// About the merit that one more push adds, by which the candidates are ranked.
const MERIT_PER_PUSH: f64 = 0.5;
/// A box that is still on a goal may never have moved, so that ranks a candidate lower by this much.
const BOX_ON_GOAL_DOUBT: f64 = 0.3;
/// So many of the best candidates are traced back to a solved position and measured.
const FINALISTS: usize = 2;
/// The expansions between two looks at the stop flag and the clock.
const STOP_CHECK_INTERVAL: usize = 4096;

/// How many positions a complete search may meet, and what happens after that.
#[derive(Clone, Copy)]
pub enum PositionLimit {
    ThenGiveUp(usize),
    ThenBeam(usize),
}

/// A room, and what its level should be.
#[derive(Clone, Copy)]
pub struct RoomTask<'a, const N: usize> {
    pub spec: &'a LevelSpec,
    pub grid: &'a Grid<N>,
    pub locks: &'a Locks<N>,
    pub room: &'a Room<N>,
    pub room_penalty: f64,
}

/// Where the boxes and the player start in a room, and the solution from there.
#[derive(Clone, Debug)]
pub struct StartPosition<const N: usize> {
    pub boxes: Bits<N>,
    /// The cells on which the player may start.
    pub region: Bits<N>,
    pub pushes: Vec<Push>,
    /// The cells that a box is ever on, or from which the player pushes one.
    pub push_cells: Bits<N>,
    pub metrics: LevelMetrics,
}

impl<const N: usize> StartPosition<N> {
    /// The same start on bitboards of another width.
    pub fn resized<const TO: usize>(self) -> StartPosition<TO> {
        let Self { boxes, region, pushes, push_cells, metrics } = self;
        let [boxes, region, push_cells] = [boxes, region, push_cells].map(resized);
        StartPosition { boxes, region, pushes, push_cells, metrics }
    }
}

/// The buffers of the search. They are kept from one room to the next, to save allocations.
pub struct StartSearch<const N: usize> {
    positions: PullSearch<N>,
    /// Set if the complete search was cut short: every position that it had not met needs this many pushes.
    proved_depth: Option<u32>,
    matching: Matching,
    beam: Beam,
}

impl<const N: usize> StartSearch<N> {
    pub fn new() -> Self {
        Self {
            positions: PullSearch::new(),
            proved_depth: None,
            matching: Matching::default(),
            beam: Beam::default(),
        }
    }

    /// The number of positions that the last search met.
    pub fn positions_met(&self) -> usize {
        self.positions.len()
    }

    /// Searches a room, and returns the indices of the positions to choose a start from. `None` if no box can be
    /// pulled, or the search gave up or was stopped.
    pub fn explore(
        &mut self,
        task: RoomTask<'_, N>,
        limit: PositionLimit,
        stop: &Stop,
    ) -> Option<Range<usize>> {
        let (RoomTask { spec, grid, locks, room, .. }, positions) = (task, &mut self.positions);
        let (PositionLimit::ThenGiveUp(max_positions) | PositionLimit::ThenBeam(max_positions)) = limit;
        positions.start(grid, room.floor, room.goals, max_positions / 2);
        self.proved_depth = None;
        while positions.depth() < room.max_depth as usize {
            let layer = positions.layer(positions.depth());
            if layer.end > max_positions {
                if matches!(limit, PositionLimit::ThenGiveUp(_)) {
                    return None;
                }
                if layer.len() > Beam::WIDTH {
                    self.proved_depth = Some(positions.depth() as u32 + 1);
                    return Some(self.beam.run(positions, grid, room));
                }
            }
            for first in layer.clone().step_by(STOP_CHECK_INTERVAL) {
                if first > layer.start && stop.is_due() {
                    return None;
                }
                positions.expand(grid, first..layer.end.min(first + STOP_CHECK_INTERVAL));
            }
            if !positions.close_layer() {
                break;
            }
        }
        let is_rare = spec.look.symmetry().is_some() || !locks.cells.is_empty();
        let first = if is_rare { 0 } else { positions.len().saturating_sub(START_CANDIDATES) };
        (positions.depth() > 0).then(|| first.max(positions.layer(0).end)..positions.len())
    }

    /// The start with the highest `merit` among the finalists. Its solution is not yet measured.
    pub fn best_start(
        &mut self,
        task: RoomTask<'_, N>,
        candidates: Range<usize>,
        merit: impl Fn(&LevelMetrics) -> f64,
    ) -> Option<StartPosition<N>> {
        self.matching.prepare(task.grid, task.room.floor, task.room.goals);
        let finalists = self.finalists(task, candidates).into_iter().flatten();
        let starts = finalists.filter_map(|index| self.trace(task, index));
        starts
            .map(|start| (merit(&start.metrics), start))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, start)| start)
    }

    /// Adds the measurements that cost about as much as the search did, and are made only for a start that may
    /// be accepted.
    pub fn measure(
        &mut self,
        RoomTask { spec, grid, room, .. }: RoomTask<'_, N>,
        start: &mut StartPosition<N>,
    ) {
        let (boxes, player) = (start.boxes, start.region.cells().next().unwrap_or(0));
        start.metrics.lacks_idea = spec.idea.is_some_and(|idea| {
            !ideas::shown(grid, room.floor, room.goals, boxes, player, &start.pushes).has(idea)
        });
        if self.proved_depth.is_some() {
            return;
        }
        // The layers hold the exact distance of each position, so they show which pushes keep to a shortest
        // solution.
        let positions = &self.positions;
        let position = GridPosition { grid, floor: room.floor, boxes, player };
        start.metrics.solution_features =
            position.measure_solution(&start.pushes, &mut self.matching, |push, boxes, left| {
                Some(match positions.find(*boxes, push.from) {
                    Some(index) if index < positions.layer(left.len()).start => PushOutcome::Optimal,
                    Some(_) => PushOutcome::Suboptimal,
                    None => PushOutcome::Losing,
                })
            });
    }

    /// The candidates that rank highest by their depth and their looks.
    fn finalists(&self, task: RoomTask<'_, N>, candidates: Range<usize>) -> [Option<usize>; FINALISTS] {
        let RoomTask { spec, grid, locks, room, .. } = task;
        let mut best = [(f64::MIN, None); FINALISTS];
        let mut depth = self.positions.depth_of(candidates.end - 1);
        for index in candidates.rev() {
            depth -= usize::from(index < self.positions.layer(depth).start);
            let for_depth = MERIT_PER_PUSH * depth as f64;
            let limit = for_depth - best[FINALISTS - 1].0;
            if limit <= 0.0 {
                break;
            }
            let Position { boxes, region } = *self.positions.position(index);
            let penalty = start_penalty(spec, grid, locks, room, (boxes, region), limit);
            if penalty < limit {
                let rank = for_depth - penalty - BOX_ON_GOAL_DOUBT * (boxes & room.goals).count() as f64;
                if rank > best[FINALISTS - 1].0 {
                    best[FINALISTS - 1] = (rank, Some(index));
                    best.sort_by(|a, b| b.0.total_cmp(&a.0));
                }
            }
        }
        best.map(|(_, index)| index)
    }

    /// A push from the position with this index to one in an earlier layer, and the index of that one. It goes on
    /// with the box of the `last` push if it can.
    fn next_push(
        &self,
        task: RoomTask<'_, N>,
        index: usize,
        layer_start: usize,
        last: Option<Push>,
    ) -> Option<(Push, usize)> {
        let (grid, Position { boxes, region }) = (task.grid, *self.positions.position(index));
        let pushable = grid.pushable(boxes, region, task.room.floor & !boxes);
        let last_box =
            last.map_or(Bits::EMPTY, |push| Bits::only(push.direction.neighbour(push.from, grid.width)));
        for movable in [last_box, !last_box] {
            for direction in Direction::ALL {
                for from in (pushable[direction as usize] & movable).cells() {
                    let moved = boxes.without(from).with(direction.neighbour(from, grid.width));
                    if let Some(next) = self.positions.find(moved, from).filter(|&next| next < layer_start) {
                        return Some((Push { from, direction }, next));
                    }
                }
            }
        }
        None
    }

    /// Follows the layers from a position back to a solved one, which gives its solution.
    fn trace(&mut self, task: RoomTask<'_, N>, mut index: usize) -> Option<StartPosition<N>> {
        let RoomTask { spec, grid, locks, room, room_penalty } = task;
        let Position { boxes, region } = *self.positions.position(index);
        let mut depth = self.positions.depth_of(index);
        let (mut pushes, mut push_cells, mut idle) = (Vec::<Push>::with_capacity(depth), room.goals, boxes);
        let (mut box_changes, mut box_lines, mut repeated_pushes) = (0, 0, 0);
        let mut pushed_from = [Bits::<N>::EMPTY; 4];
        while depth > 0 {
            let last = pushes.last().copied();
            let (push, next) = self.next_push(task, index, self.positions.layer(depth).start, last)?;
            let player = push.direction.opposite().neighbour(push.from, grid.width);
            box_changes += u32::from(
                last.is_some_and(|last| last.direction.neighbour(last.from, grid.width) != push.from),
            );
            // A push continues a box line only if the push before it took the same box in the same direction.
            box_lines += u32::from(last != Some(Push { from: player, ..push }));
            repeated_pushes += u32::from(pushed_from[push.direction as usize].has(push.from));
            pushed_from[push.direction as usize].insert(push.from);
            push_cells = push_cells.with(push.from).with(player);
            idle = idle.without(push.from);
            pushes.push(push);
            index = next;
            while index < self.positions.layer(depth).start {
                depth -= 1;
            }
        }
        let length = pushes.len() as u32;
        let span_missing = |cells| if spec.must_fill_grid { grid.span_missing(cells) as u32 } else { 0 };
        let metrics = LevelMetrics {
            pushes: length,
            proved_pushes: match self.proved_depth {
                Some(proved) => proved.min(length).max(self.beam.lone_box_bound(boxes)?),
                None => length,
            },
            matching_bound: self.matching.bound(boxes.cells())?,
            box_changes,
            box_lines,
            boxes: boxes.count() as u32,
            idle_boxes: idle.count() as u32,
            boxes_on_goals: (boxes & room.goals).count() as u32,
            positions: self.positions.len() as u32,
            used_beam: self.proved_depth.is_some(),
            solution_features: None,
            repeated_pushes,
            lacks_idea: false,
            broken_locks: locks.broken_by_start(boxes, region) as u32,
            room_penalty,
            start_penalty: start_penalty(spec, grid, locks, room, (boxes, region), f64::MAX),
            floor_span_missing: span_missing(room.floor),
            push_span_missing: span_missing(push_cells),
        };
        (length > 0).then_some(StartPosition { boxes, region, pushes, push_cells, metrics })
    }
}
