//! x

/// A square's index: row × width + column.
pub type Cell = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    Left,
    Up,
    Right,
    Down,
}

impl Direction {
    pub const ALL: [Self; 4] = [Self::Left, Self::Up, Self::Right, Self::Down];

    #[inline]
    pub fn opposite(self) -> Self {
        Self::ALL[(self as usize + 2) % 4]
    }

    /// The neighbour of `cell` in rows of `width`. The caller knows that there is one.
    #[inline]
    pub(crate) fn neighbour(self, cell: Cell, width: usize) -> Cell {
        match self {
            Self::Left => cell - 1,
            Self::Up => cell - width,
            Self::Right => cell + 1,
            Self::Down => cell + width,
        }
    }

    pub fn letter(self) -> char {
        b"lurd"[self as usize].into()
    }

    pub fn from_letter(letter: char) -> Option<Self> {
        "lurd".find(letter.to_ascii_lowercase()).map(|index| Self::ALL[index])
    }
}

/// One move of the player.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub direction: Direction,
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
