//! The reverse breadth-first search: it begins with every box on a goal and pulls the boxes away, so a position
//! that it first meets in layer `d` needs exactly `d` pushes. The retrograde table and the generator rest on it.
//!
//! Written one position at a time, such a search spends most of its time on mispredicted branches: is there
//! another pull, is the position new, has the flood fill ended? So it works on batches. Each loop does one thing
//! to a whole batch without branching: it writes every result, and then advances its count by 0 or 1.

use std::ops::Range;

use super::bits::Bits;
use super::grid::Grid;
use crate::sokoban::rules::moves::{Cell, Direction};

/// The positions that are expanded together.
const BATCH: usize = 64;
/// The flood fills that run side by side on narrow bitboards, where they fit in vector registers.
const LANES: usize = 16;
const MIN_SLOTS: usize = 64;
/// The table has at least this many slots for each position. More would save a few probes, but miss the cache.
const SLOTS_PER_POSITION: usize = 2;
const NONE: u32 = u32::MAX;

/// Where the boxes are, and the cells that the player can walk to.
#[derive(Clone, Copy)]
pub struct Position<const N: usize> {
    pub boxes: Bits<N>,
    pub region: Bits<N>,
}

impl<const N: usize> Position<N> {
    const EMPTY: Self = Self { boxes: Bits::EMPTY, region: Bits::EMPTY };
}

#[derive(Clone, Copy)]
struct Entry<const N: usize> {
    position: Position<N>,
    slot: u32,
    /// The index of the previous entry with the same boxes.
    previous: u32,
}

/// The positions that have been met, numbered in the order of meeting. Its memory is kept for the next room.
pub struct PullSearch<const N: usize> {
    /// Once this many positions have been met, no more are added. One position of a huge level can have
    /// thousands of pulls, so a caller cannot bound the memory between two expansions.
    pub max_positions: usize,
    floor: Bits<N>,
    entries: Vec<Entry<N>>,
    /// A hash table with linear probing, of which the first `1 << slot_bits` slots are in use. A slot has one
    /// arrangement of boxes, or none if it is vacant, and the union of the regions that were met with it.
    slots: Vec<Position<N>>,
    slot_bits: u32,
    /// For each slot, the index of its latest entry.
    latest: Vec<u32>,
    /// The index at which each layer starts, and last the index at which the deepest one ends.
    layers: Vec<usize>,
    /// The batch that is being expanded.
    parents: Vec<Position<N>>,
    /// For one direction: the boxes of each parent, and those of them that are still to be pulled.
    pullable: Vec<(Bits<N>, Bits<N>)>,
    /// Positions that are probably new. Until the flood fill, a region is only the player's cell.
    children: Vec<Position<N>>,
}

impl<const N: usize> PullSearch<N> {
    pub fn new() -> Self {
        Self {
            max_positions: usize::MAX,
            floor: Bits::EMPTY,
            entries: Vec::new(),
            slots: vec![Position::EMPTY; MIN_SLOTS],
            slot_bits: MIN_SLOTS.trailing_zeros(),
            latest: vec![NONE; MIN_SLOTS],
            layers: vec![0, 0],
            parents: vec![Position::EMPTY; BATCH],
            pullable: vec![(Bits::EMPTY, Bits::EMPTY); BATCH],
            children: vec![Position::EMPTY; 2 * BATCH],
        }
    }

    /// Begins a new search with layer 0: one solved position for each region in which the player could
    /// finish. The table is sized for `expected` positions, and grows if there are more.
    pub fn start(&mut self, grid: &Grid<N>, floor: Bits<N>, goals: Bits<N>, expected: usize) {
        self.vacate_slots();
        self.entries.clear();
        self.floor = floor;
        self.resize_slots(expected);
        let mut unvisited = grid.around(goals) & floor & !goals;
        while let Some(cell) = unvisited.cells().next() {
            let region = grid.flood(cell, floor & !goals);
            unvisited = unvisited & !region;
            self.children[0] = Position { boxes: goals, region };
            self.insert_children(1);
        }
        self.layers.clear();
        self.layers.extend([0, self.len()]);
    }

    /// The number of positions met.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn position(&self, index: usize) -> &Position<N> {
        &self.entries[index].position
    }

    /// The depth of the deepest closed layer.
    pub fn depth(&self) -> usize {
        self.layers.len() - 2
    }

    pub fn layer(&self, depth: usize) -> Range<usize> {
        self.layers[depth]..self.layers[depth + 1]
    }

    /// The layer that a position is in.
    pub fn depth_of(&self, index: usize) -> usize {
        self.layers.partition_point(|&start| start <= index) - 1
    }

    /// Makes a layer of the positions that were met since the last one. False if there are none.
    pub fn close_layer(&mut self) -> bool {
        let grew = self.len() > self.layer(self.depth()).end;
        if grew {
            self.layers.push(self.len());
        }
        grew
    }

    /// The index of the position with these boxes whose region includes `player`.
    #[inline]
    pub fn find(&self, boxes: Bits<N>, player: Cell) -> Option<usize> {
        let mut index = self.latest[slot_of(&self.slots, self.slot_bits, boxes)];
        while let Some(entry) = self.entries.get(index as usize) {
            if entry.position.region.has(player) {
                return Some(index as usize);
            }
            index = entry.previous;
        }
        None
    }

    /// Adds every new position that one pull reaches from the positions with these indices.
    pub fn expand(&mut self, grid: &Grid<N>, mut indices: impl Iterator<Item = usize>) {
        let mut children = 0;
        loop {
            let mut parents = 0;
            for (parent, index) in self.parents.iter_mut().zip(indices.by_ref()) {
                *parent = self.entries[index].position;
                parents += 1;
            }
            // Written out, so that each direction's shifts are compiled for it.
            children = self.pull(grid, Direction::Left, parents, children);
            children = self.pull(grid, Direction::Up, parents, children);
            children = self.pull(grid, Direction::Right, parents, children);
            children = self.pull(grid, Direction::Down, parents, children);
            if parents < BATCH {
                return self.flood_and_insert(grid, children);
            }
        }
    }

    /// Makes every pull of the first `parents` parents in one direction, and appends those that lead somewhere
    /// new to the first `count` children. Returns the new count.
    #[inline(always)]
    fn pull(&mut self, grid: &Grid<N>, direction: Direction, parents: usize, mut count: usize) -> usize {
        let (queue, mut waiting) = (&mut self.pullable[..BATCH], 0);
        for &Position { boxes, region } in &self.parents[..parents] {
            let pullable = grid.pullable(boxes, region, direction);
            queue[waiting] = (boxes, pullable);
            waiting += usize::from(!pullable.is_empty());
        }
        // Each pass pulls one box of each parent that has one left.
        while waiting > 0 {
            let (slots, slot_bits) = (&self.slots[..], self.slot_bits);
            let (queue, children) = (&mut self.pullable[..waiting], &mut self.children[..2 * BATCH]);
            for index in 0..std::mem::take(&mut waiting) {
                let (boxes, pullable) = queue[index];
                let from = pullable.lowest();
                let to = grid.shift(from, direction);
                let (moved, player) = (boxes ^ from ^ to, grid.shift(to, direction));
                children[count] = Position { boxes: moved, region: player };
                count += usize::from((slots[slot_of(slots, slot_bits, moved)].region & player).is_empty());
                queue[waiting] = (boxes, pullable ^ from);
                waiting += usize::from(pullable != from);
            }
            if count > BATCH {
                self.flood_and_insert(grid, std::mem::take(&mut count));
            }
        }
        count
    }

    #[inline(never)]
    fn flood_and_insert(&mut self, grid: &Grid<N>, count: usize) {
        if self.len() >= self.max_positions {
            return;
        }
        let floor = self.floor;
        if N <= 2 {
            let (mut regions, mut free) = ([Bits::EMPTY; LANES], [Bits::EMPTY; LANES]);
            for group in self.children[..count].chunks_mut(LANES) {
                for (lane, child) in group.iter().enumerate() {
                    (regions[lane], free[lane]) = (child.region, floor & !child.boxes);
                }
                // Whole vectors are quickest. A spare lane is empty or holds a fill that has already ended.
                let lanes = group.len().next_multiple_of(4);
                grid.flood_each(&mut regions[..lanes], &free[..lanes]);
                group.iter_mut().zip(regions).for_each(|(child, region)| child.region = region);
            }
        } else {
            for child in &mut self.children[..count] {
                child.region = grid.flood(child.region.cells().next().unwrap_or(0), floor & !child.boxes);
            }
        }
        self.insert_children(count);
    }

    /// Adds the first `count` children, but for those that repeat one before them.
    fn insert_children(&mut self, count: usize) {
        if SLOTS_PER_POSITION * (self.len() + count) > 1 << self.slot_bits {
            self.vacate_slots();
            self.resize_slots(self.len() + count);
        }
        let mut len = self.len();
        self.entries.resize(len + count, Entry { position: Position::EMPTY, slot: 0, previous: NONE });
        let (slots, latest, entries) = (&mut self.slots[..], &mut self.latest[..], &mut self.entries[..]);
        for &position in &self.children[..count] {
            let slot = slot_of(slots, self.slot_bits, position.boxes);
            let is_new = (slots[slot].region & position.region).is_empty();
            slots[slot] = Position { region: slots[slot].region | position.region, ..position };
            entries[len] = Entry { position, slot: slot as u32, previous: latest[slot] };
            latest[slot] = std::hint::select_unpredictable(is_new, len as u32, latest[slot]);
            len += usize::from(is_new);
        }
        self.entries.truncate(len);
    }

    fn vacate_slots(&mut self) {
        for entry in &self.entries {
            (self.slots[entry.slot as usize], self.latest[entry.slot as usize]) = (Position::EMPTY, NONE);
        }
    }

    /// Sizes the vacant table for `positions`, and enters those that have been met.
    fn resize_slots(&mut self, positions: usize) {
        let size = (SLOTS_PER_POSITION * positions).next_power_of_two().max(MIN_SLOTS);
        self.slot_bits = size.trailing_zeros();
        if self.slots.len() < size {
            self.slots.resize(size, Position::EMPTY);
            self.latest.resize(size, NONE);
        }
        for (number, entry) in (0..).zip(&mut self.entries) {
            let Position { boxes, region } = entry.position;
            let slot = slot_of(&self.slots, self.slot_bits, boxes);
            self.slots[slot] = Position { boxes, region: self.slots[slot].region | region };
            (self.latest[slot], entry.slot) = (number, slot as u32);
        }
    }
}

/// The slot that holds `boxes`, or the vacant one in which they belong.
#[inline(always)]
fn slot_of<const N: usize>(slots: &[Position<N>], slot_bits: u32, boxes: Bits<N>) -> usize {
    let mut index = (boxes.hash() >> (64 - slot_bits)) as usize;
    // Arrangements have equally many boxes, so one with no box outside `boxes` is either that or vacant. This
    // makes one test of the two, which nearly always passes.
    while !(slots[index].boxes & !boxes).is_empty() {
        index = (index + 1) & ((1 << slot_bits) - 1);
    }
    index
}

#[cfg(test)]
mod tests {
    use std::collections::{HashMap, VecDeque};

    use rand::RngExt;
    use rand::seq::IteratorRandom;

    use super::*;
    use crate::random::seeded;

    /// The fewest pulls to each arrangement of boxes and cell of the player, by single steps on plain sets.
    fn stepwise<const N: usize>(
        grid: &Grid<N>,
        floor: Bits<N>,
        goals: Bits<N>,
    ) -> HashMap<(Vec<Cell>, Cell), usize> {
        let beside_goals = (grid.around(goals) & floor & !goals).cells();
        let mut queue: VecDeque<_> =
            beside_goals.map(|cell| (goals.cells().collect::<Vec<_>>(), cell, 0)).collect();
        let mut fewest = HashMap::new();
        while let Some((boxes, player, pulls)) = queue.pop_front() {
            if fewest.contains_key(&(boxes.clone(), player)) {
                continue;
            }
            for direction in Direction::ALL {
                let is_free = |cell: &Cell| floor.has(*cell) && !boxes.contains(cell);
                let Some(next) = grid.neighbour(player, direction).filter(is_free) else { continue };
                queue.push_front((boxes.clone(), next, pulls));
                let behind = grid.neighbour(player, direction.opposite());
                if let Some(pulled) = boxes.iter().position(|&cell| Some(cell) == behind) {
                    let mut moved = boxes.clone();
                    moved[pulled] = player;
                    moved.sort_unstable();
                    queue.push_back((moved, next, pulls + 1));
                }
            }
            fewest.insert((boxes, player), pulls);
        }
        fewest
    }

    fn compare<const N: usize>(width: usize, height: usize) {
        let (grid, mut search, mut compared) = (Grid::<N>::new(width, height), PullSearch::<N>::new(), 0);
        for seed in 0..12 {
            let mut rng = seeded(seed, 0);
            let corner = grid.rectangle((width - 6, height - 5), (width - 1, height - 1));
            let floor: Bits<N> = corner.cells().filter(|_| rng.random_bool(0.85)).collect();
            let goals = floor.cells().sample(&mut rng, 3).into_iter().collect();
            search.start(&grid, floor, goals, 0);
            loop {
                search.expand(&grid, search.layer(search.depth()));
                if !search.close_layer() {
                    break;
                }
            }
            let expected = stepwise(&grid, floor, goals);
            let met: usize = (0..search.len()).map(|index| search.position(index).region.count()).sum();
            assert_eq!(met, expected.len());
            for ((boxes, player), pulls) in expected {
                let index = search.find(boxes.into_iter().collect(), player);
                assert_eq!(index.map(|index| search.depth_of(index)), Some(pulls));
                compared += 1;
            }
        }
        assert!(compared > 10_000, "{compared}");
    }

    #[test]
    fn every_position_has_the_depth_that_single_steps_give() {
        compare::<1>(8, 8);
        compare::<2>(9, 10);
        compare::<4>(14, 16);
    }
}
