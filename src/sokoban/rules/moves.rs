//! The smallest terms of the rules: cells, directions, steps of the player and pushes of a box.

/// A square's index: row × width + column.
pub type Cell = usize;

/// A direction in which the player can step. `Up` leads towards row 0, and `Left` towards column 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// To the previous column.
    Left,
    /// To the previous row.
    Up,
    /// To the next column.
    Right,
    /// To the next row.
    Down,
}

impl Direction {
    /// The four directions, clockwise from `Left`.
    pub const ALL: [Self; 4] = [Self::Left, Self::Up, Self::Right, Self::Down];

    /// The direction that leads back.
    #[inline]
    pub fn opposite(self) -> Self {
        Self::ALL[(self as usize + 2) % 4]
    }

    /// The cell next to `cell` in this direction, on a board `width` cells wide. `cell` must not be on that
    /// edge.
    #[inline]
    pub(crate) fn neighbour(self, cell: Cell, width: usize) -> Cell {
        match self {
            Self::Left => cell - 1,
            Self::Up => cell - width,
            Self::Right => cell + 1,
            Self::Down => cell + width,
        }
    }

    /// The direction's letter in LURD notation: `l`, `u`, `r` or `d`.
    pub fn letter(self) -> char {
        b"lurd"[self as usize].into()
    }

    /// The direction of a LURD letter in either case.
    pub fn from_letter(letter: char) -> Option<Self> {
        "lurd".find(letter.to_ascii_lowercase()).map(|index| Self::ALL[index])
    }
}

/// One move of the player.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub direction: Direction,
    /// Whether the step pushes a box. LURD writes such a step in upper case.
    pub pushes: bool,
}

impl Step {
    pub fn letter(self) -> char {
        let letter = self.direction.letter();
        if self.pushes { letter.to_ascii_uppercase() } else { letter }
    }
}

/// One move of a box, from the cell `from`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Push {
    pub from: Cell,
    pub direction: Direction,
}
