//! Bitboards that are wide enough for any generated level.
//!
//! The inner loops (rollouts, mutation and the reverse search) are generic over the number of words `N`,
//! because most levels fit one word and that is much faster. They are therefore compiled once for each of
//! 1, 2, 4 and 8 words. All other code runs seldom, so it uses these types and is compiled once.

use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;

/// The words that the inside of the largest level needs: 22x22 cells.
pub const MAX_WORDS: usize = 8;

pub type WideBits = Bits<MAX_WORDS>;
pub type WideGrid = Grid<MAX_WORDS>;

/// The same cells in a bitboard of another width, which must be able to hold them.
pub fn resized<const FROM: usize, const TO: usize>(cells: Bits<FROM>) -> Bits<TO> {
    cells.cells().collect()
}
