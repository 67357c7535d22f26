//! The transposition table: every position that a search has reached, so that none is expanded twice.
//!
//! A position is the boxes and the region that the player can walk in. It is looked up by the boxes and any
//! one cell of the region, so a search needs a flood fill only for a position that is new. Positions are
//! numbered in the order of insertion, which lets a breadth-first search use the table as its queue.

use super::bits::Bits;
use crate::sokoban::rules::moves::Cell;

pub struct Position<const N: usize, T> {
    pub boxes: Bits<N>,
    /// The cells that the player can walk to.
    pub region: Bits<N>,
    /// What the search knows of the position, such as how it was reached.
    pub data: T,
}

/// The slot in which a position that was not found belongs. It is valid until the next insertion.
pub struct VacantSlot {
    slot: usize,
    tag: u64,
}

const MIN_SLOTS: usize = 256;
/// The part of a slot that holds the upper half of the hash.
const TAG: u64 = !0 << 32;

pub struct TranspositionTable<const N: usize, T> {
    list: Vec<Position<N, T>>,
    /// A hash table with linear probing. An empty slot is 0. Any other has the upper half of the hash in its
    /// upper half, and the position's index plus 1 in its lower half.
    slots: Vec<u64>,
}

impl<const N: usize, T> TranspositionTable<N, T> {
    /// The memory that one position takes, with the four slots that it has just after the table has grown.
    pub const BYTES_EACH: usize = size_of::<Position<N, T>>() + 4 * size_of::<u64>();

    pub fn new() -> Self {
        Self { list: Vec::new(), slots: vec![0; MIN_SLOTS] }
    }

    /// Empties the table, and sizes it for about as many positions as it held.
    pub fn clear(&mut self) {
        self.slots.clear();
        self.slots.resize((self.list.len() * 3).next_power_of_two().max(MIN_SLOTS), 0);
        self.list.clear();
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    #[inline(always)]
    fn first_slot(&self, tag: u64) -> usize {
        // Using the top bits keeps the slots in the same order when the table grows, which is kind to the
        // cache.
        (tag >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    /// The index of the position with these boxes whose region includes `player`.
    #[inline(always)]
    pub fn find(&self, boxes: &Bits<N>, player: Cell) -> Result<usize, VacantSlot> {
        let tag = boxes.hash() & TAG;
        let mut slot = self.first_slot(tag);
        while self.slots[slot] != 0 {
            if self.slots[slot] & TAG == tag {
                let index = (self.slots[slot] & !TAG) as usize - 1;
                if self.list[index].boxes == *boxes && self.list[index].region.has(player) {
                    return Ok(index);
                }
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        Err(VacantSlot { slot, tag })
    }

    /// Adds a position that `find` did not find, and returns its index.
    #[inline(always)]
    pub fn insert(&mut self, vacancy: VacantSlot, position: Position<N, T>) -> usize {
        let index = self.insert_hidden(position);
        self.slots[vacancy.slot] = vacancy.tag | (index as u64 + 1);
        if self.list.len() * 2 > self.slots.len() {
            self.grow();
        }
        index
    }

    /// Adds a position that `find` will never return.
    #[inline(always)]
    pub fn insert_hidden(&mut self, position: Position<N, T>) -> usize {
        self.list.push(position);
        self.list.len() - 1
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![0; self.slots.len() * 2];
        for entry in std::mem::replace(&mut self.slots, larger).into_iter().filter(|&entry| entry != 0) {
            let mut slot = self.first_slot(entry & TAG);
            while self.slots[slot] != 0 {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = entry;
        }
    }
}

impl<const N: usize, T> std::ops::Index<usize> for TranspositionTable<N, T> {
    type Output = Position<N, T>;

    #[inline(always)]
    fn index(&self, index: usize) -> &Self::Output {
        &self.list[index]
    }
}

impl<const N: usize, T> std::ops::IndexMut<usize> for TranspositionTable<N, T> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut Self::Output {
        &mut self.list[index]
    }
}
