//! Turns keys and clicks into moves: steps, walks, undo and redo, and selecting a box and then a cell to push
//! it to.

use crate::sokoban::play::box_paths::BoxPaths;
use crate::sokoban::rules::moves::Cell;
use crate::sokoban::{Direction, Game};
use crate::tui::input::Input;
use crate::tui::sokoban::board::{BoardView, Mark};

/// The selected box, the cursor that chooses where it goes, and the cells that it can go to.
struct Selection {
    from: Cell,
    cursor: Cell,
    destinations: Vec<Cell>,
}

#[derive(Default)]
pub struct MoveInput {
    selection: Option<Selection>,
}

impl MoveInput {
    pub fn has_selection(&self) -> bool {
        self.selection.is_some()
    }

    /// Whether a box is selected that cannot be pushed anywhere.
    pub fn is_stuck(&self) -> bool {
        self.selection.as_ref().is_some_and(|selection| selection.destinations.is_empty())
    }

    pub fn marks(&self) -> Vec<(Cell, Mark)> {
        let marks = |selection: &Selection| {
            let destinations = selection.destinations.iter().map(|&cell| (cell, Mark::Destination));
            destinations.chain([(selection.from, Mark::Selected), (selection.cursor, Mark::Cursor)]).collect()
        };
        self.selection.as_ref().map_or(Vec::new(), marks)
    }

    fn select(&mut self, from: Cell, game: &Game, box_paths: &BoxPaths) {
        self.selection =
            Some(Selection { from, cursor: from, destinations: box_paths.destinations(game.board(), from) });
    }

    /// Returns whether the game changed, or `None` if the input has nothing to do with moving. Such other
    /// input also clears the selection.
    pub fn handle(
        &mut self,
        input: &Input,
        game: &mut Game,
        box_paths: &BoxPaths,
        view: BoardView,
    ) -> Option<bool> {
        let (selected, board) = (self.selection.take(), game.board());
        let is_box = |cell: &Cell| {
            board.squares()[*cell].has_box && board.squares()[*cell].inside && !game.is_solved()
        };
        let clicked = if let Input::Click(position) = input { view.cell_at(*position) } else { None };
        let push_box = |game: &mut Game, from, to| {
            box_paths.moves_to(game.board(), from, to).is_some_and(|moves| game.step_all(moves) > 0)
        };
        Some(match (input, selected, input.direction()) {
            (_, Some(selection), Some(direction)) => {
                let beside = direction.neighbour(selection.cursor, board.width());
                let (x, y) = (beside % board.width(), beside / board.width());
                let is_within = (1..board.width() - 1).contains(&x) && (1..board.height() - 1).contains(&y);
                self.selection = Some(Selection {
                    cursor: if is_within { beside } else { selection.cursor },
                    ..selection
                });
                false
            }
            (_, None, Some(direction)) => game.step(direction),
            (Input::Next, selected, _) => {
                let after = selected.map_or(0, |selection| selection.from + 1);
                let mut boxes = (after..board.squares().len()).chain(0..after).filter(is_box);
                let movable = boxes.find(|&cell| !box_paths.destinations(board, cell).is_empty());
                movable.into_iter().for_each(|cell| self.select(cell, game, box_paths));
                false
            }
            (Input::Enter | Input::Letter(' '), Some(selection), _)
                if selection.destinations.contains(&selection.cursor) =>
            {
                push_box(game, selection.from, selection.cursor)
            }
            (Input::Enter | Input::Letter(' ') | Input::Drag(_), selected @ Some(_), _) => {
                self.selection = selected;
                false
            }
            (Input::Back, Some(_), _) => false,
            (Input::Click(_), selected, _) => match (clicked?, selected) {
                (cell, Some(selection)) if selection.from == cell => false,
                (cell, _) if is_box(&cell) => {
                    self.select(cell, game, box_paths);
                    false
                }
                (cell, Some(selection)) => push_box(game, selection.from, cell),
                (cell, None) => game.go_to(cell),
            },
            (Input::Letter('u' | 'z') | Input::Erase | Input::ScrollUp, ..) => game.undo(),
            (Input::Letter('y') | Input::ScrollDown, ..) => game.redo(),
            (Input::Letter('r'), ..) => game.restart(),
            (Input::Letter(',' | '<'), ..) => game.repeat_until_push(Game::undo),
            (Input::Letter('.' | '>'), ..) => game.repeat_until_push(Game::redo),
            (Input::First, ..) => game.seek(0),
            (Input::Last, ..) => game.seek(usize::MAX),
            _ => return None,
        })
    }
}

impl Input {
    pub fn direction(&self) -> Option<Direction> {
        [Self::Left, Self::Up, Self::Right, Self::Down]
            .iter()
            .position(|arrow| arrow == self)
            .map(|index| Direction::ALL[index])
    }
}
