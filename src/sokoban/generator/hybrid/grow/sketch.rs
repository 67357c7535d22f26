//! The editor's board on the generator's grid: its locks, the checks that they can be met, and the way back from
//! a grown layout to the editor's coordinates.

use super::canvas::{self, Extent, Span};
use super::error::{GrowError, Place};
use crate::sokoban::generator::model::layout::Layout;
use crate::sokoban::generator::model::locks::Locks;
use crate::sokoban::generator::model::room::goal_sites;
use crate::sokoban::generator::model::room_symmetry::RoomSymmetry;
use crate::sokoban::generator::model::wide::{WideBits, WideGrid};
use crate::sokoban::play::editor_board::{EditorBoard, Piece};
use crate::sokoban::rules::moves::Cell;

#[derive(Clone)]
pub struct Sketch {
    /// The editor's board, with a margin added where locked floor left no space for the outer wall.
    canvas: EditorBoard,
    margins: [usize; 4],
    columns: Extent,
    rows: Extent,
    pub grid: WideGrid,
    /// The cells that may be floor. They are connected.
    pub possible_floor: WideBits,
    /// Every other cell counts as a locked wall here.
    pub locks: Locks,
    /// Locked squares inside the level that play no part in it, such as a box on a goal in a corner.
    scenery: WideBits,
    /// The floor of the drawn room, which is empty if the walls enclose none.
    pub drawn_floor: WideBits,
    /// The symmetry that the room must have.
    pub symmetry: Option<RoomSymmetry>,
}

impl Sketch {
    /// `spans` says which columns and which rows the grid covers.
    pub fn new(drawing: &EditorBoard, spans: [Span; 2]) -> Result<Self, GrowError> {
        let (mut canvas, margins) = (drawing.clone(), canvas::missing_margins(drawing));
        canvas.add_margins(margins);
        let room = canvas::drawn_room(&canvas);
        let (inside, outside) = canvas::locked_floor(&canvas, &room);
        let extent = |span: Span, coordinate: &dyn Fn(&Cell) -> usize, side: usize| {
            let needed = if span == Span::Drawn || inside.is_empty() { &room } else { &inside };
            Extent::widened(Extent::of(needed.iter().map(coordinate)), span, side)
        };
        let columns = extent(spans[0], &|cell| cell % canvas.width, canvas.width)?;
        let rows = extent(spans[1], &|cell| cell / canvas.width, canvas.height())?;

        // Locked floor outside the drawn room stays outside, so there has to be a wall between them.
        let mut is_barred: Vec<bool> = canvas
            .squares
            .iter()
            .zip(&canvas.locked)
            .map(|(square, &is_locked)| square.wall && is_locked)
            .collect();
        for &cell in &outside {
            canvas::neighbours(&canvas, cell).chain([cell]).for_each(|near| is_barred[near] = true);
        }
        let (grid, none) = (WideGrid::new(columns.length, rows.length), WideBits::EMPTY);
        let mut sketch = Self {
            canvas,
            margins,
            columns,
            rows,
            grid,
            possible_floor: none,
            locks: Locks::default(),
            scenery: none,
            drawn_floor: none,
            symmetry: None,
        };
        sketch.drawn_floor = sketch.cells_where(|cell| room.binary_search(&cell).is_ok());
        sketch.settle_locks(sketch.cells_where(|cell| !is_barred[cell]))?;
        Ok(sketch)
    }

    fn canvas_cell(&self, cell: Cell) -> Cell {
        (self.rows.first + cell / self.grid.width) * self.canvas.width
            + self.columns.first
            + cell % self.grid.width
    }

    /// The cells of the grid for whose square of the canvas `keep` is true.
    fn cells_where(&self, keep: impl Fn(Cell) -> bool) -> WideBits {
        self.grid.all.cells().filter(|&cell| keep(self.canvas_cell(cell))).collect()
    }

    pub fn cells_with(&self, piece: Piece) -> WideBits {
        self.cells_where(|cell| self.canvas.has(cell, piece))
    }

    /// The cells with their images under the symmetry, if there is one.
    pub fn with_images(&self, cells: WideBits) -> WideBits {
        self.symmetry.map_or(cells, |symmetry| symmetry.completed(&self.grid, cells))
    }

    /// The walls that the person has locked.
    pub fn locked_walls(&self) -> WideBits {
        self.cells_where(|cell| self.canvas.locked[cell] && self.canvas.squares[cell].wall)
    }

    /// Fails with the first of `cells`, if there is one.
    fn refuse(&self, cells: WideBits, error: fn(Place) -> GrowError) -> Result<(), GrowError> {
        let Some(cell) = cells.cells().next().map(|cell| self.canvas_cell(cell)) else { return Ok(()) };
        let [left, top, ..] = self.margins;
        Err(error(Place {
            row: cell / self.canvas.width + 1 - top,
            column: cell % self.canvas.width + 1 - left,
        }))
    }

    /// The connected part of `open` in which the level is to be.
    fn main_area(&self, open: WideBits) -> Result<WideBits, GrowError> {
        let needed = self.cells_where(|cell| canvas::must_be_inside(&self.canvas, cell));
        let area = areas(&self.grid, open)
            .max_by_key(|&area| ((area & needed).count(), (area & self.drawn_floor).count(), area.count()))
            .ok_or(GrowError::NoSpace)?;
        self.refuse(needed & !area, GrowError::CutOff).map(|()| area)
    }

    /// Works out the possible floor, the scenery and the locks, given the cells that nothing bars.
    fn settle_locks(&mut self, open: WideBits) -> Result<(), GrowError> {
        let locked = self.cells_where(|cell| self.canvas.locked[cell]);
        let (goals, boxes) = (self.cells_with(Piece::Goal), self.cells_with(Piece::Box));
        let area = self.main_area(open)?;
        let frozen = frozen_boxes(&self.grid, area, boxes & locked & area);
        self.refuse(frozen & !goals, GrowError::FrozenBox)?;
        self.possible_floor = self.main_area(area & !frozen)?;
        self.scenery = locked & area & !self.possible_floor;
        self.drawn_floor = self.drawn_floor & self.possible_floor;
        let floor = locked & self.possible_floor;
        self.locks = Locks {
            cells: floor | self.grid.all & !self.possible_floor,
            floor,
            goals: goals & floor,
            boxes: boxes & floor,
            player: (self.cells_with(Piece::Player) & floor).cells().next(),
        };
        self.refuse(
            self.locks.goals & !goal_sites(&self.grid, self.possible_floor),
            GrowError::UnreachableGoal,
        )
    }

    /// Refuses locks that no level with so many boxes can meet.
    pub fn check_boxes(&self, fewest: usize, most: usize) -> Result<(), GrowError> {
        let Locks { cells, goals, boxes, player, .. } = self.locks;
        let free = self.possible_floor & !cells;
        let free_sites = goal_sites(&self.grid, self.possible_floor) & free;
        let lacks_goals = goals.count() + free_sites.count() < fewest;
        if lacks_goals || boxes.count() + free.count() < fewest + usize::from(player.is_none()) {
            return Err(GrowError::NoSpace);
        }
        let possible_goals = if goals.count() < most { goals | free_sites } else { goals };
        self.refuse(boxes & !self.grid.live_cells(self.possible_floor, possible_goals), GrowError::DeadBox)
    }

    /// The editor's board with `layout` in place of all that was not locked.
    pub fn filled_with(&self, layout: &Layout) -> EditorBoard {
        let mut board = self.canvas.clone();
        let (width, locked) = (board.width, &self.canvas.locked);
        let mut paint = |cell: Cell, piece: Piece| {
            if !locked[cell] {
                board.set(cell, piece, true);
            }
        };
        (0..locked.len()).for_each(|cell| paint(cell, Piece::Floor));
        let on_canvas = |cells: WideBits| cells.cells().map(|cell| self.canvas_cell(cell));
        for cell in on_canvas(layout.floor | self.scenery) {
            let around = self.canvas.rectangle(cell - width - 1, cell + width + 1);
            around.into_iter().for_each(|near| paint(near, Piece::Wall));
        }
        let player = WideBits::only(layout.player);
        let pieces = [
            (layout.floor, Piece::Floor),
            (layout.goals, Piece::Goal),
            (layout.boxes, Piece::Box),
            (player, Piece::Player),
        ];
        for (cells, piece) in pieces {
            on_canvas(cells).for_each(|cell| paint(cell, piece));
        }
        // A hole inside a thick wall would look like floor.
        let player = self.canvas_cell(layout.player);
        for hole in canvas::enclosed_areas(&board).into_iter().filter(|area| !area.contains(&player)) {
            hole.into_iter()
                .filter(|&cell| !locked[cell])
                .for_each(|cell| board.set(cell, Piece::Wall, true));
        }
        board
    }
}

/// The connected parts of `cells`.
pub fn areas(grid: &WideGrid, mut cells: WideBits) -> impl Iterator<Item = WideBits> {
    std::iter::from_fn(move || {
        let area = grid.flood(cells.cells().next()?, cells);
        cells = cells & !area;
        Some(area)
    })
}

/// The boxes that could never move, even if every box that can were taken away.
fn frozen_boxes(grid: &WideGrid, floor: WideBits, mut boxes: WideBits) -> WideBits {
    loop {
        let [left, up, right, down] = grid.beside(floor & !boxes);
        let movable = boxes & (left & right | up & down);
        if movable.is_empty() {
            return boxes;
        }
        boxes = boxes & !movable;
    }
}
