//! Finds a room's best start by pulling the boxes away from their goals, breadth first.
//!
//! A position met at depth `d` needs exactly `d` pushes, and the search counts the fewest changes
//! of box among those solutions. Once more positions are held than the limit allows, only the
//! most promising of each layer go on, and depths past that point are upper limits.

use std::ops::Range;

use crate::anytime::Stop;
use crate::sokoban::bits::Bits;
use crate::sokoban::generator::hybrid::annealing::lone_box::LoneBox;
use crate::sokoban::generator::model::room::Room;
use crate::sokoban::grid::Grid;
use crate::sokoban::matching::Matching;
use crate::sokoban::moves::Push;
use crate::sokoban::positions::{Position, Positions};
use crate::sokoban::trail::{Leads, Trail, Walker};
use crate::sokoban::{Cell, Direction};

/// Positions of each layer that go on once the limit is passed.
const BEAM: usize = 8;
/// Layers that a beam goes on for without finding a better position.
const BEAM_PATIENCE: usize = 8;
/// The deepest layers, and the most positions of them, that are looked at as starts.
const START_LAYERS: usize = 4;
const START_CANDIDATES: usize = 400;
/// Of those, how many are traced back and measured in full.
const FINALISTS: usize = 3;

/// What a survey does once it holds more than so many positions.
#[derive(Clone, Copy)]
pub enum Limit {
    GiveUp(usize),
    Beam(usize),
}

/// What a start and its solution are like.
#[derive(Clone, Copy, Debug)]
pub struct Traits {
    pub pushes: u32,
    /// Pushes that any solution needs. Below `pushes` only if the beam was used.
    pub least_pushes: u32,
    pub matching_bound: u32,
    pub box_changes: u32,
    /// Straight runs of one box.
    pub lines: u32,
    pub boxes: u32,
    /// Boxes that the solution never moves.
    pub idle_boxes: u32,
    pub boxes_on_goals: u32,
    /// Positions that the survey met.
    pub positions: u32,
    pub used_beam: bool,
    /// `None` after a beam, whose way may not be the shortest.
    pub trail: Option<Trail>,
    pub floor: u32,
    pub dead_ends: u32,
    /// Floor in open 3x3 blocks.
    pub clearing: u32,
    /// Rows and columns by which the floor, and the pushes, fall short of the grid's sides.
    pub floor_span_missing: u32,
    pub push_span_missing: u32,
}

impl Traits {
    /// Pushes that surely lead away from a goal.
    pub fn detour(&self) -> u32 {
        self.least_pushes - self.matching_bound
    }
}

#[derive(Clone, Debug)]
pub struct Start<const N: usize> {
    pub boxes: Bits<N>,
    /// Where the player may stand.
    pub region: Bits<N>,
    pub pushes: Vec<Push>,
    /// Cells that a box or the pushing player is ever on.
    pub worked: Bits<N>,
    pub traits: Traits,
}

/// How a position was reached.
#[derive(Clone, Copy)]
struct Pull<const N: usize> {
    parent: u32,
    box_changes: u16,
    pulled_to: u16,
    direction: Direction,
    /// The boxes that can be the last one pulled with that few changes.
    last_pulled: Bits<N>,
}

/// The buffers of a survey, kept from one to the next.
pub struct Surveyor<const N: usize> {
    positions: Positions<N, Pull<N>>,
    /// The index at which each layer starts, and then the end.
    layers: Vec<usize>,
    ranked: Vec<(i32, usize)>,
    remoteness: Vec<i32>,
    matching: Matching,
    lone_box: LoneBox,
    lone_matching: Matching,
}

impl<const N: usize> Surveyor<N> {
    pub fn new() -> Self {
        Self {
            positions: Positions::new(),
            layers: Vec::new(),
            ranked: Vec::new(),
            remoteness: Vec::new(),
            matching: Matching::default(),
            lone_box: LoneBox::default(),
            lone_matching: Matching::default(),
        }
    }

    /// Positions that the last survey met.
    pub fn work(&self) -> usize {
        self.positions.len()
    }

    /// The start that `merit` likes best. `None` if there is none, or the survey gave up.
    pub fn survey(
        &mut self,
        grid: &Grid<N>,
        room: &Room<N>,
        limit: Limit,
        merit: impl Fn(&Traits) -> f64,
        stop: &Stop,
    ) -> Option<Start<N>> {
        self.matching.prepare(grid, room.floor, room.goals);
        self.add_solved_positions(grid, room);
        let (full_limit, turns_to_beam) = match limit {
            Limit::GiveUp(most) => (most, false),
            Limit::Beam(most) => (most, true),
        };
        let mut proved_depth = None;
        while self.depth() < room.depth as usize {
            let layer = self.last_layer();
            if layer.end > full_limit && (layer.len() > BEAM || !turns_to_beam) {
                proved_depth = Some(self.depth() as u32 + 1);
                break;
            }
            for index in layer.clone() {
                if index % 4096 == 4095 && stop.is_due() {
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
            .filter_map(|place| self.trace(grid, room, self.ranked[place].1, proved_depth));
        let (_, mut start) =
            finalists.map(|start| (merit(&start.traits), start)).max_by(|a, b| a.0.total_cmp(&b.0))?;
        if proved_depth.is_none() {
            let walker =
                Walker { grid, floor: room.floor, boxes: start.boxes, player: start.region.cells().next()? };
            start.traits.trail = walker.follow(&start.pushes, &mut self.matching, |push, boxes, left| {
                let leads = |index| {
                    if index < self.layers[left.len()] { Leads::ShortestWay } else { Leads::LongerWay }
                };
                Some(self.positions.find(boxes, push.from).map_or(Leads::Nowhere, leads))
            });
        }
        Some(start)
    }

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

    /// Goes on from the best few of each layer until that stops paying, and ranks the best layer.
    fn run_beam(&mut self, grid: &Grid<N>, room: &Room<N>) {
        self.measure_remoteness(grid, room);
        let (mut best_promise, mut best_depth) = (i32::MIN, self.depth());
        loop {
            let layer = self.last_layer();
            self.rank(layer.clone(), room, BEAM, true);
            if -self.ranked[0].0 > best_promise {
                (best_promise, best_depth) = (-self.ranked[0].0, self.depth());
            }
            if self.depth() >= (best_depth + BEAM_PATIENCE).min(room.depth as usize) {
                break;
            }
            (0..self.ranked.len()).for_each(|place| self.expand(grid, room, self.ranked[place].1, layer.end));
            if !self.close_layer() {
                break;
            }
        }
        self.rank(self.layers[best_depth]..self.layers[best_depth + 1], room, FINALISTS, true);
    }

    /// One for each region in which the player could finish.
    fn add_solved_positions(&mut self, grid: &Grid<N>, room: &Room<N>) {
        self.positions.clear();
        let free = room.floor & !room.goals;
        for cell in (grid.around(room.goals) & free).cells() {
            if let Err(vacancy) = self.positions.find(&room.goals, cell) {
                let data = Pull {
                    parent: u32::MAX,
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

    #[inline(always)]
    fn expand(&mut self, grid: &Grid<N>, room: &Room<N>, parent: usize, next_layer: usize) {
        let Position { boxes, region, data } = self.positions[parent];
        for direction in Direction::ALL {
            for from in grid.pullable(boxes, region, direction).cells() {
                let to = direction.from(from, grid.width);
                let player = direction.from(to, grid.width);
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

    /// Values each cell as a place for a box to start, with falling returns so that all boxes leave.
    fn measure_remoteness(&mut self, grid: &Grid<N>, room: &Room<N>) {
        let cells = grid.width * grid.height;
        self.lone_box.prepare(grid, room.floor);
        self.lone_matching.fill(cells, room.goals.cells(), |goal, visit| {
            self.lone_box.pull_outward(grid.width, goal, visit)
        });
        self.remoteness.clear();
        self.remoteness.extend(
            (0..cells).map(|cell| (10.0 * f64::from(self.lone_matching.nearest(cell)).sqrt()) as i32),
        );
    }

    /// Puts the `keep` most promising of `candidates` in `ranked`, by measures that cost little.
    ///
    /// In a full search, depth and changes of box are what a player cannot avoid. In a beam they
    /// may be mere wandering, so it trusts only distance from the goals and room to go on.
    fn rank(&mut self, candidates: Range<usize>, room: &Room<N>, keep: usize, in_beam: bool) {
        self.ranked.clear();
        let mut depth = self.layers.partition_point(|&start| start <= candidates.start) - 1;
        for index in candidates {
            while self.layers[depth + 1] <= index {
                depth += 1;
            }
            let Position { boxes, region, data } = &self.positions[index];
            let promise = if in_beam {
                boxes.cells().map(|cell| self.remoteness[cell]).sum::<i32>() - i32::from(data.box_changes)
                    + region.count() as i32 / 4
            } else {
                2 * depth as i32 + 2 * i32::from(data.box_changes) - 3 * (*boxes & room.goals).count() as i32
            };
            self.ranked.push((-promise, index));
        }
        if self.ranked.len() > keep {
            self.ranked.select_nth_unstable(keep);
            self.ranked.truncate(keep);
        }
        self.ranked.sort_unstable();
    }

    /// Follows a position back to the solved one, which is its solution.
    fn trace(
        &mut self,
        grid: &Grid<N>,
        room: &Room<N>,
        index: usize,
        proved_depth: Option<u32>,
    ) -> Option<Start<N>> {
        let Position { boxes, region, data } = self.positions[index];
        let matching_bound = self.matching.bound(boxes.cells())?;
        let (mut pushes, mut worked, mut idle, mut lines) = (Vec::<Push>::new(), room.goals, boxes, 0);
        let mut pull = data;
        while pull.parent != u32::MAX {
            let push = Push { from: Cell::from(pull.pulled_to), direction: pull.direction.opposite() };
            let stance = pull.direction.from(push.from, grid.width);
            lines += u32::from(pushes.last() != Some(&Push { from: stance, ..push }));
            worked = worked.with(push.from).with(stance);
            idle = idle.without(push.from);
            pushes.push(push);
            pull = self.positions[pull.parent as usize].data;
        }
        let depth = pushes.len() as u32;
        let traits = Traits {
            pushes: depth,
            least_pushes: match proved_depth {
                Some(proved) => proved.min(depth).max(self.lone_matching.bound(boxes.cells())?),
                None => depth,
            },
            matching_bound,
            box_changes: data.box_changes.into(),
            lines,
            boxes: boxes.count() as u32,
            idle_boxes: idle.count() as u32,
            boxes_on_goals: (boxes & room.goals).count() as u32,
            positions: self.positions.len() as u32,
            used_beam: proved_depth.is_some(),
            trail: None,
            floor: room.floor.count() as u32,
            dead_ends: grid.dead_ends(room.floor).count() as u32,
            clearing: grid.in_blocks(room.floor).count() as u32,
            floor_span_missing: grid.span_missing(room.floor) as u32,
            push_span_missing: grid.span_missing(worked) as u32,
        };
        Some(Start { boxes, region, pushes, worked, traits })
    }
}
