//! A bitboard: a set of cells, stored as one bit for each cell in `N` machine words.

use std::ops::{BitAnd, BitOr, BitXor, Not};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bits<const N: usize>([u64; N]);

impl<const N: usize> Bits<N> {
    pub const EMPTY: Self = Self([0; N]);

    /// The word that holds a cell. The case of one word is written out so that the compiler drops the index
    /// and its bounds check.
    #[inline(always)]
    fn word_of(cell: usize) -> usize {
        if N == 1 { 0 } else { cell / 64 }
    }

    /// The set of one cell.
    #[inline(always)]
    pub fn only(cell: usize) -> Self {
        Self::EMPTY.with(cell)
    }

    #[inline(always)]
    pub fn insert(&mut self, cell: usize) {
        self.0[Self::word_of(cell)] |= 1 << (cell % 64);
    }

    #[inline(always)]
    pub fn with(mut self, cell: usize) -> Self {
        self.insert(cell);
        self
    }

    #[inline(always)]
    pub fn without(mut self, cell: usize) -> Self {
        self.0[Self::word_of(cell)] &= !(1 << (cell % 64));
        self
    }

    #[inline(always)]
    pub fn has(&self, cell: usize) -> bool {
        self.0[Self::word_of(cell)] >> (cell % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The set of the lowest cell alone, or the empty set.
    #[inline(always)]
    pub fn lowest(self) -> Self {
        let mut lower_words_are_empty = true;
        Self(self.0.map(|word| {
            let bit = if lower_words_are_empty { word & word.wrapping_neg() } else { 0 };
            lower_words_are_empty &= word == 0;
            bit
        }))
    }

    #[inline(always)]
    pub fn cells(self) -> Cells<N> {
        Cells { words: self.0, word: 0 }
    }

    /// A hash for the transposition table, by folded multiplication. Its high bits are well mixed.
    #[inline(always)]
    pub fn hash(&self) -> u64 {
        self.0.iter().fold(0, |hash: u64, word| {
            let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
            (product >> 64) as u64 ^ product as u64
        })
    }

    /// Adds `by` to the index of every cell. If `N` is 1, `by` must be below 64.
    #[inline(always)]
    pub fn shifted_higher(self, by: usize) -> Self {
        let bits = by % 64;
        let word = |index: Option<usize>| index.map_or(0, |index| self.0[index]);
        let shifted = |words: usize| {
            Self(std::array::from_fn(|i| {
                word(i.checked_sub(words)) << bits | word(i.checked_sub(words + 1)) >> 1 >> (63 - bits)
            }))
        };
        if N == 1 || by < 64 { shifted(0) } else { shifted(by / 64) }
    }

    /// Subtracts `by` from the index of every cell. If `N` is 1, `by` must be below 64.
    #[inline(always)]
    pub fn shifted_lower(self, by: usize) -> Self {
        let bits = by % 64;
        let word = |index: usize| self.0.get(index).copied().unwrap_or(0);
        let shifted = |words: usize| {
            Self(std::array::from_fn(|i| word(i + words) >> bits | word(i + words + 1) << 1 << (63 - bits)))
        };
        if N == 1 || by < 64 { shifted(0) } else { shifted(by / 64) }
    }
}

/// The cells of a set, in rising order.
#[derive(Clone)]
pub struct Cells<const N: usize> {
    words: [u64; N],
    word: usize,
}

impl<const N: usize> Iterator for Cells<N> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        loop {
            let bits = self.words.get_mut(self.word)?;
            if *bits != 0 {
                let cell = self.word * 64 + bits.trailing_zeros() as usize;
                *bits &= *bits - 1;
                return Some(cell);
            }
            self.word += 1;
        }
    }
}

impl<const N: usize> FromIterator<usize> for Bits<N> {
    fn from_iter<I: IntoIterator<Item = usize>>(cells: I) -> Self {
        let mut set = Self::EMPTY;
        cells.into_iter().for_each(|cell| set.insert(cell));
        set
    }
}

macro_rules! word_by_word {
    ($($operator:ident $method:ident),*) => {$(
        impl<const N: usize> $operator for Bits<N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(std::array::from_fn(|i| self.0[i].$method(other.0[i])))
            }
        }
    )*};
}
word_by_word!(BitAnd bitand, BitOr bitor, BitXor bitxor);

impl<const N: usize> Not for Bits<N> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(std::array::from_fn(|i| !self.0[i]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shifts_agree_with_arithmetic_on_cells() {
        let cells = [0, 1, 63, 64, 100, 191, 192, 255];
        let set: Bits<4> = cells.into_iter().collect();
        for by in [0, 1, 14, 63, 64, 65, 130] {
            let raised = cells.iter().map(|cell| cell + by).filter(|&cell| cell < 256);
            let lowered = cells.iter().filter_map(|cell| cell.checked_sub(by));
            assert!(set.shifted_higher(by).cells().eq(raised));
            assert!(set.shifted_lower(by).cells().eq(lowered));
        }
    }
}
