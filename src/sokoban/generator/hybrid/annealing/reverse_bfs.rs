//! Finds the best start in a room by retrograde analysis: a reverse breadth-first search that begins with
//! every box on a goal and pulls the boxes away.
//!
//! A position that is first met at depth `d` needs exactly `d` pushes. The search also counts the fewest box
//! changes among the solutions of that length. If a room has more positions than the limit allows, the search
//! can go on as a beam search, which expands only the most promising positions of each layer. A depth beyond
//! that point is only an upper bound on the pushes.

use std::ops::Range;

use crate::anytime::Stop;
use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::bitboards::lone_box::LoneBoxDistances;
use crate::sokoban::bitboards::matching::Matching;
use crate::sokoban::bitboards::transposition_table::{Position, TranspositionTable};
use crate::sokoban::difficulty::solution_features::{GridPosition, PushOutcome};
use crate::sokoban::generator::model::metrics::LevelMetrics;
use crate::sokoban::generator::model::room::Room;
use crate::sokoban::generator::model::wide::resized;
use crate::sokoban::rules::moves::{Cell, Direction, Push};

/// The positions of each layer that a beam search expands.
const BEAM_WIDTH: usize = 8;
/// A beam search ends after this many layers in which it found no better position.
const BEAM_PATIENCE: usize = 8;
/// After a complete search, the start is chosen from this many of the deepest layers, and from no more than
/// this many of the last positions.
const START_LAYERS: usize = 4;
const START_CANDIDATES: usize = 400;
/// Those are ranked by a cheap heuristic, and only this many are traced back and measured in full.
const FINALISTS: usize = 3;
/// The expansions between two looks at the stop flag and the clock.
const STOP_CHECK_INTERVAL: usize = 4096;
/// The parent of a solved position.
const NO_PARENT: u32 = u32::MAX;

// The heuristic after a complete search. Depth and box changes are then proved, so a player cannot avoid
// them.
const DEPTH_WEIGHT: i32 = 2;
const BOX_CHANGE_WEIGHT: i32 = 2;
/// A box that is still on a goal may never have moved, so it counts against the position.
const BOX_ON_GOAL_WEIGHT: i32 = 3;

// The heuristic in a beam. Depth and box changes may then be mere wandering, so each box change costs a
// point.
/// A box earns this many points times the square root of its distance from the goals. The root makes it
/// better to move every box a little than one box far.
const BEAM_DISTANCE_WEIGHT: f64 = 10.0;
/// So many cells that the player can reach earn a point, because a player who is shut in can pull no further.
const BEAM_REGION_CELLS_PER_POINT: i32 = 4;

/// How many positions a complete search may meet, and what happens after that.
#[derive(Clone, Copy)]
pub enum PositionLimit {
    ThenGiveUp(usize),
    ThenBeam(usize),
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
        StartPosition {
            boxes: resized(boxes),
            region: resized(region),
            pushes,
            push_cells: resized(push_cells),
            metrics,
        }
    }
}

/// The pull by which a position was reached.
#[derive(Clone, Copy)]
struct Pull<const N: usize> {
    /// The index of the position before the pull.
    parent: u32,
    /// The fewest box changes on any shortest path to this position.
    box_changes: u16,
    pulled_to: u16,
    direction: Direction,
    /// The boxes that are pulled last on some path with that few changes. Pulling one of them again is no
    /// change.
    last_pulled: Bits<N>,
}

/// The buffers of the search. They are kept from one room to the next, to save allocations.
pub struct ReverseBfs<const N: usize> {
    /// The transposition table. It lists the positions in the order in which they were met, so it is also the
    /// queue.
    positions: TranspositionTable<N, Pull<N>>,
    /// The index at which each layer starts, and last the index at which the deepest one ends.
    layers: Vec<usize>,
    /// The output of `rank`: each position's negated heuristic and its index, the best first.
    ranked: Vec<(i32, usize)>,
    /// For each cell, what a box on it adds to the beam's heuristic.
    distance_scores: Vec<i32>,
    matching: Matching,
    lone_box: LoneBoxDistances,
    /// The matching bound over the distances of `lone_box`, which is tighter but dearer than `matching`.
    lone_box_matching: Matching,
}

impl<const N: usize> ReverseBfs<N> {
    pub fn new() -> Self {
        Self {
            positions: TranspositionTable::new(),
            layers: Vec::new(),
            ranked: Vec::new(),
            distance_scores: Vec::new(),
            matching: Matching::default(),
            lone_box: LoneBoxDistances::default(),
            lone_box_matching: Matching::default(),
        }
    }

    /// The number of positions that the last search met.
    pub fn positions_met(&self) -> usize {
        self.positions.len()
    }

    /// The finalist with the highest `merit`. `None` if no box can be pulled, or the search gave up or was
    /// stopped.
    pub fn best_start(
        &mut self,
        grid: &Grid<N>,
        room: &Room<N>,
        limit: PositionLimit,
        merit: impl Fn(&LevelMetrics) -> f64,
        stop: &Stop,
    ) -> Option<StartPosition<N>> {
        self.matching.prepare(grid, room.floor, room.goals);
        self.add_solved_positions(grid, room);
        let (max_positions, turns_to_beam) = match limit {
            PositionLimit::ThenGiveUp(positions) => (positions, false),
            PositionLimit::ThenBeam(positions) => (positions, true),
        };
        // Set if the search is cut short: every position that it has not met needs at least this many pushes.
        let mut proved_depth = None;
        while self.depth() < room.max_depth as usize {
            let layer = self.last_layer();
            if layer.end > max_positions && (layer.len() > BEAM_WIDTH || !turns_to_beam) {
                proved_depth = Some(self.depth() as u32 + 1);
                break;
            }
            for index in layer.clone() {
                if index % STOP_CHECK_INTERVAL == STOP_CHECK_INTERVAL - 1 && stop.is_due() {
                    return None;
                }
                self.expand(grid, room, index, layer.end);
            }
            if !self.close_layer() {
                break;
            }
        }
        if proved_depth.is_none() {
            let end = self.positions.len();
            let first_layer = (self.depth() + 1).saturating_sub(START_LAYERS).max(1);
            self.rank(
                self.layers[first_layer].max(end.saturating_sub(START_CANDIDATES))..end,
                room,
                FINALISTS,
                false,
            );
        } else if turns_to_beam {
            self.run_beam(grid, room);
        } else {
            return None;
        }
        let finalists = (0..self.ranked.len())
            .filter_map(|rank| self.trace(grid, room, self.ranked[rank].1, proved_depth));
        let (_, mut start) =
            finalists.map(|start| (merit(&start.metrics), start)).max_by(|a, b| a.0.total_cmp(&b.0))?;
        if proved_depth.is_none() {
            // The layers hold the exact distance of each position, so they show which pushes keep to a
            // shortest solution.
            let position = GridPosition {
                grid,
                floor: room.floor,
                boxes: start.boxes,
                player: start.region.cells().next()?,
            };
            start.metrics.solution_features =
                position.measure_solution(&start.pushes, &mut self.matching, |push, boxes, left| {
                    let outcome = |index| {
                        if index < self.layers[left.len()] {
                            PushOutcome::Optimal
                        } else {
                            PushOutcome::Suboptimal
                        }
                    };
                    Some(self.positions.find(boxes, push.from).map_or(PushOutcome::Losing, outcome))
                });
        }
        Some(start)
    }

    /// The depth of the deepest layer.
    fn depth(&self) -> usize {
        self.layers.len() - 2
    }

    fn last_layer(&self) -> Range<usize> {
        self.layers[self.depth()]..self.layers[self.depth() + 1]
    }

    /// Makes a layer of the positions that were just added. False if there are none.
    fn close_layer(&mut self) -> bool {
        let grew = self.positions.len() > self.last_layer().end;
        if grew {
            self.layers.push(self.positions.len());
        }
        grew
    }

    /// Goes on as a beam search until the heuristic stops improving, and ranks the layer in which it was
    /// best.
    fn run_beam(&mut self, grid: &Grid<N>, room: &Room<N>) {
        self.score_distances(grid, room);
        let (mut best_heuristic, mut best_depth) = (i32::MIN, self.depth());
        loop {
            let layer = self.last_layer();
            self.rank(layer.clone(), room, BEAM_WIDTH, true);
            if -self.ranked[0].0 > best_heuristic {
                (best_heuristic, best_depth) = (-self.ranked[0].0, self.depth());
            }
            if self.depth() >= (best_depth + BEAM_PATIENCE).min(room.max_depth as usize) {
                break;
            }
            (0..self.ranked.len()).for_each(|rank| self.expand(grid, room, self.ranked[rank].1, layer.end));
            if !self.close_layer() {
                break;
            }
        }
        self.rank(self.layers[best_depth]..self.layers[best_depth + 1], room, FINALISTS, true);
    }

    /// Starts a new search with layer 0: one solved position for each region in which the player could
    /// finish.
    fn add_solved_positions(&mut self, grid: &Grid<N>, room: &Room<N>) {
        self.positions.clear();
        let free = room.floor & !room.goals;
        for cell in (grid.around(room.goals) & free).cells() {
            if let Err(vacancy) = self.positions.find(&room.goals, cell) {
                let data = Pull {
                    parent: NO_PARENT,
                    box_changes: 0,
                    pulled_to: 0,
                    direction: Direction::Up,
                    last_pulled: room.goals,
                };
                self.positions
                    .insert(vacancy, Position { boxes: room.goals, region: grid.flood(cell, free), data });
            }
        }
        self.layers.clear();
        self.layers.extend([0, self.positions.len()]);
    }

    /// Adds every position that one pull reaches from `parent`. The layer that is being built starts at the
    /// index `next_layer`; a position that is already in it keeps the path with the fewest box changes.
    #[inline(always)]
    fn expand(&mut self, grid: &Grid<N>, room: &Room<N>, parent: usize, next_layer: usize) {
        let Position { boxes, region, data } = self.positions[parent];
        for direction in Direction::ALL {
            for from in grid.pullable(boxes, region, direction).cells() {
                let to = direction.neighbour(from, grid.width);
                let player = direction.neighbour(to, grid.width);
                let moved = boxes.without(from).with(to);
                let box_changes = data.box_changes + u16::from(!data.last_pulled.has(from));
                let pull = Pull {
                    parent: parent as u32,
                    box_changes,
                    pulled_to: to as u16,
                    direction,
                    last_pulled: Bits::only(to),
                };
                match self.positions.find(&moved, player) {
                    Ok(index) if index >= next_layer => {
                        let known = &mut self.positions[index].data;
                        if box_changes < known.box_changes {
                            *known = pull;
                        } else if box_changes == known.box_changes {
                            known.last_pulled.insert(to);
                        }
                    }
                    Ok(_) => {}
                    Err(vacancy) => {
                        let region = grid.flood(player, room.floor & !moved);
                        self.positions.insert(vacancy, Position { boxes: moved, region, data: pull });
                    }
                }
            }
        }
    }

    /// Fills `distance_scores`, and prepares `lone_box_matching` for this room.
    fn score_distances(&mut self, grid: &Grid<N>, room: &Room<N>) {
        let cells = grid.width * grid.height;
        self.lone_box.prepare(grid, room.floor);
        self.lone_box_matching.fill(cells, room.goals.cells(), |goal, visit| {
            self.lone_box.visit_pull_distances(grid.width, goal, visit)
        });
        self.distance_scores.clear();
        self.distance_scores.extend((0..cells).map(|cell| {
            (BEAM_DISTANCE_WEIGHT * f64::from(self.lone_box_matching.nearest(cell)).sqrt()) as i32
        }));
    }

    /// Puts the best `keep` of `candidates` in `ranked`, by the heuristic for a beam or for a complete
    /// search.
    fn rank(&mut self, candidates: Range<usize>, room: &Room<N>, keep: usize, in_beam: bool) {
        self.ranked.clear();
        let mut depth = self.layers.partition_point(|&start| start <= candidates.start) - 1;
        for index in candidates {
            while self.layers[depth + 1] <= index {
                depth += 1;
            }
            let Position { boxes, region, data } = &self.positions[index];
            let heuristic = if in_beam {
                boxes.cells().map(|cell| self.distance_scores[cell]).sum::<i32>()
                    - i32::from(data.box_changes)
                    + region.count() as i32 / BEAM_REGION_CELLS_PER_POINT
            } else {
                DEPTH_WEIGHT * depth as i32 + BOX_CHANGE_WEIGHT * i32::from(data.box_changes)
                    - BOX_ON_GOAL_WEIGHT * (*boxes & room.goals).count() as i32
            };
            self.ranked.push((-heuristic, index));
        }
        if self.ranked.len() > keep {
            self.ranked.select_nth_unstable(keep);
            self.ranked.truncate(keep);
        }
        self.ranked.sort_unstable();
    }

    /// Follows the pulls from a position back to a solved one, which gives its solution, and measures the
    /// level.
    fn trace(
        &mut self,
        grid: &Grid<N>,
        room: &Room<N>,
        index: usize,
        proved_depth: Option<u32>,
    ) -> Option<StartPosition<N>> {
        let Position { boxes, region, data } = self.positions[index];
        let matching_bound = self.matching.bound(boxes.cells())?;
        let (mut pushes, mut push_cells, mut idle, mut box_lines) =
            (Vec::<Push>::new(), room.goals, boxes, 0);
        let mut pull = data;
        while pull.parent != NO_PARENT {
            let push = Push { from: Cell::from(pull.pulled_to), direction: pull.direction.opposite() };
            let player = pull.direction.neighbour(push.from, grid.width);
            // A push continues a box line only if the push before it took the same box in the same direction.
            box_lines += u32::from(pushes.last() != Some(&Push { from: player, ..push }));
            push_cells = push_cells.with(push.from).with(player);
            idle = idle.without(push.from);
            pushes.push(push);
            pull = self.positions[pull.parent as usize].data;
        }
        let depth = pushes.len() as u32;
        let metrics = LevelMetrics {
            pushes: depth,
            proved_pushes: match proved_depth {
                Some(proved) => proved.min(depth).max(self.lone_box_matching.bound(boxes.cells())?),
                None => depth,
            },
            matching_bound,
            box_changes: data.box_changes.into(),
            box_lines,
            boxes: boxes.count() as u32,
            idle_boxes: idle.count() as u32,
            boxes_on_goals: (boxes & room.goals).count() as u32,
            positions: self.positions.len() as u32,
            used_beam: proved_depth.is_some(),
            solution_features: None,
            floor: room.floor.count() as u32,
            dead_ends: grid.dead_ends(room.floor).count() as u32,
            open_floor: grid.in_blocks(room.floor).count() as u32,
            floor_span_missing: grid.span_missing(room.floor) as u32,
            push_span_missing: grid.span_missing(push_cells) as u32,
        };
        Some(StartPosition { boxes, region, pushes, push_cells, metrics })
    }
}
