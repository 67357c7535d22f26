//! The positions that a search has met. A position is the boxes and the region that the player
//! can walk in. They are found by boxes and any one cell of the region, so a search floods the
//! region only for a position that is new.

use super::bits::Bits;
use crate::sokoban::rules::moves::Cell;

pub struct Position<const N: usize, T> {
    pub boxes: Bits<N>,
    pub region: Bits<N>,
    pub data: T,
}

/// Where a position that was not found belongs. Valid until the next insertion.
pub struct VacantSlot {
    slot: usize,
    tag: u64,
}

const MIN_SLOTS: usize = 256;
const TAG: u64 = !0 << 32;

pub struct TranspositionTable<const N: usize, T> {
    list: Vec<Position<N, T>>,
    /// Open addressing. A slot is 0, or the hash's upper half above the position's index plus 1.
    slots: Vec<u64>,
}

impl<const N: usize, T> TranspositionTable<N, T> {
    /// What one position costs, with its share of slots at their sparsest.
    pub const BYTES_EACH: usize = size_of::<Position<N, T>>() + 4 * size_of::<u64>();

    pub fn new() -> Self {
        Self { list: Vec::new(), slots: vec![0; MIN_SLOTS] }
    }

    /// Forgets everything, and makes room for about as many positions as there were.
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
        // The top bits, so that growing moves the slots in order.
        (tag >> (64 - self.slots.len().trailing_zeros())) as usize
    }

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
