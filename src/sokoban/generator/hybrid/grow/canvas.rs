//! Reads the editor's board as a whole: which room its walls enclose, and where a generator's grid fits on it.

use super::error::GrowError;
use crate::sokoban::generator::options::MAX_SIDE;
use crate::sokoban::play::editor_board::EditorBoard;
use crate::sokoban::rules::moves::{Cell, Direction};

/// Enclosed floor that is empty and smaller than this is a hole in a wall, not a room.
const MIN_EMPTY_ROOM: usize = 6;

/// The first column or row of the grid on the canvas, and how many it has.
#[derive(Clone, Copy)]
pub struct Extent {
    pub first: usize,
    pub length: usize,
}

pub fn neighbours(canvas: &EditorBoard, cell: Cell) -> impl Iterator<Item = Cell> {
    Direction::ALL.into_iter().filter_map(move |direction| canvas.neighbour(cell, direction))
}

/// The connected areas of squares that are not wall, without those that reach the edge.
pub fn enclosed_areas(canvas: &EditorBoard) -> Vec<Vec<Cell>> {
    let mut seen: Vec<bool> = canvas.squares.iter().map(|square| square.wall).collect();
    let mut areas = Vec::new();
    for start in 0..seen.len() {
        let (mut area, mut pending) = (Vec::new(), vec![start]);
        while let Some(cell) = pending.pop() {
            if !std::mem::replace(&mut seen[cell], true) {
                area.push(cell);
                pending.extend(neighbours(canvas, cell));
            }
        }
        if !area.is_empty()
            && area.iter().all(|&cell| neighbours(canvas, cell).count() == Direction::ALL.len())
        {
            area.sort_unstable();
            areas.push(area);
        }
    }
    areas
}

/// Whether a locked square has to be part of the level. A box on its goal may be decoration, and empty floor may
/// lie outside the walls.
pub fn must_be_inside(canvas: &EditorBoard, cell: Cell) -> bool {
    let square = canvas.squares[cell];
    canvas.locked[cell] && (square.goal != square.has_box || canvas.player == Some(cell))
}

/// The sorted cells of the room that is drawn. It is empty unless walls enclose all that must be inside.
pub fn drawn_room(canvas: &EditorBoard) -> Vec<Cell> {
    let pieces = |area: &[Cell]| area.iter().filter(|&&cell| canvas.is_drawn(cell)).count();
    let has_player = |area: &[Cell]| canvas.player.is_some_and(|player| area.contains(&player));
    let needed: Vec<Cell> = (0..canvas.squares.len()).filter(|&cell| must_be_inside(canvas, cell)).collect();
    let rooms = enclosed_areas(canvas).into_iter().filter(|area| {
        (pieces(area) > 0 || area.len() >= MIN_EMPTY_ROOM)
            && needed.iter().all(|cell| area.binary_search(cell).is_ok())
    });
    rooms.max_by_key(|area| (has_player(area), pieces(area), area.len())).unwrap_or_default()
}

/// The locked squares that are not wall: those that belong to the level, and those outside the drawn room.
pub fn locked_floor(canvas: &EditorBoard, room: &[Cell]) -> (Vec<Cell>, Vec<Cell>) {
    let locked = (0..canvas.squares.len()).filter(|&cell| canvas.locked[cell] && !canvas.squares[cell].wall);
    locked.partition(|cell| room.is_empty() || room.binary_search(cell).is_ok())
}

/// The columns and rows that have to be added on each side, for an outer wall round the locked floor.
pub fn missing_margins(canvas: &EditorBoard) -> [usize; 4] {
    let (inside, _) = locked_floor(canvas, &drawn_room(canvas));
    Direction::ALL.map(|side| usize::from(inside.iter().any(|&cell| canvas.neighbour(cell, side).is_none())))
}

/// How far the grid reaches along the columns or the rows of the canvas.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Span {
    /// As far as the outer wall and the generator's limit allow.
    Whole,
    /// As far as it can with the locked floor in its middle.
    Centred,
    /// Just over the drawn room.
    Drawn,
}

impl Extent {
    /// The smallest extent that holds the coordinates.
    pub fn of(coordinates: impl Iterator<Item = usize> + Clone) -> Option<Self> {
        let (first, last) = coordinates.clone().min().zip(coordinates.max())?;
        Some(Self { first, length: last + 1 - first })
    }

    /// The grid's extent on a canvas of this `side`. It includes `needed`, which must not touch the edge.
    pub fn widened(needed: Option<Self>, span: Span, side: usize) -> Result<Self, GrowError> {
        let most =
            side.min(MAX_SIDE).checked_sub(2).filter(|&length| length > 0).ok_or(GrowError::NoSpace)?;
        let Self { first, length } = needed.unwrap_or(Self { first: side / 2, length: 1 });
        let spare = most.checked_sub(length).ok_or(GrowError::TooLarge)?;
        let margin = (spare / 2).min(first - 1).min(side - 1 - first - length);
        Ok(match span {
            Span::Whole => {
                Self { first: first.saturating_sub(spare / 2).clamp(1, side - 1 - most), length: most }
            }
            Span::Centred => Self { first: first - margin, length: length + 2 * margin },
            Span::Drawn => Self { first, length },
        })
    }
}
