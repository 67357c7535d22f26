//! Moving by keys and mouse: steps, walks, and picking a box to be pushed somewhere.

use crate::sokoban::play::hint_table::Guide;
use crate::sokoban::rules::board::Cell;
use crate::sokoban::{Direction, Game};
use crate::tui::input::Input;
use crate::tui::sokoban::board::{BoardView, Mark};

/// A box that has been picked.
struct Pick {
    from: Cell,
    cursor: Cell,
    destinations: Vec<Cell>,
}

#[derive(Default)]
pub struct Hand {
    pick: Option<Pick>,
}

impl Hand {
    pub fn is_holding(&self) -> bool {
        self.pick.is_some()
    }

    /// Whether the picked box can go nowhere.
    pub fn is_stuck(&self) -> bool {
        self.pick.as_ref().is_some_and(|pick| pick.destinations.is_empty())
    }

    pub fn marks(&self) -> Vec<(Cell, Mark)> {
        let marks = |pick: &Pick| {
            let destinations = pick.destinations.iter().map(|&cell| (cell, Mark::Destination));
            destinations.chain([(pick.from, Mark::Picked), (pick.cursor, Mark::Cursor)]).collect()
        };
        self.pick.as_ref().map_or(Vec::new(), marks)
    }

    fn pick(&mut self, from: Cell, game: &Game, guide: &Guide) {
        self.pick = Some(Pick { from, cursor: from, destinations: guide.destinations(game.board(), from) });
    }

    /// `None` if the input is not for moving, and otherwise whether the game changed. Any such
    /// other input lets go of the box.
    pub fn handle(&mut self, input: &Input, game: &mut Game, guide: &Guide, view: BoardView) -> Option<bool> {
        let (held, board) = (self.pick.take(), game.board());
        let is_box = |cell: &Cell| {
            board.squares()[*cell].has_box && board.squares()[*cell].inside && !game.is_solved()
        };
        let clicked = if let Input::Click(position) = input { view.cell_at(*position) } else { None };
        let carry = |game: &mut Game, from, to| {
            guide.carry(game.board(), from, to).is_some_and(|moves| game.follow(moves) > 0)
        };
        Some(match (input, held, input.direction()) {
            (_, Some(pick), Some(direction)) => {
                let beside = direction.from(pick.cursor, board.width());
                let (x, y) = (beside % board.width(), beside / board.width());
                let is_within = (1..board.width() - 1).contains(&x) && (1..board.height() - 1).contains(&y);
                self.pick = Some(Pick { cursor: if is_within { beside } else { pick.cursor }, ..pick });
                false
            }
            (_, None, Some(direction)) => game.step(direction),
            (Input::Next, held, _) => {
                let after = held.map_or(0, |pick| pick.from + 1);
                let mut boxes = (after..board.squares().len()).chain(0..after).filter(is_box);
                let movable = boxes.find(|&cell| !guide.destinations(board, cell).is_empty());
                movable.into_iter().for_each(|cell| self.pick(cell, game, guide));
                false
            }
            (Input::Enter | Input::Letter(' '), Some(pick), _)
                if pick.destinations.contains(&pick.cursor) =>
            {
                carry(game, pick.from, pick.cursor)
            }
            (Input::Enter | Input::Letter(' ') | Input::Drag(_), held @ Some(_), _) => {
                self.pick = held;
                false
            }
            (Input::Back, Some(_), _) => false,
            (Input::Click(_), held, _) => match (clicked?, held) {
                (cell, Some(pick)) if pick.from == cell => false,
                (cell, _) if is_box(&cell) => {
                    self.pick(cell, game, guide);
                    false
                }
                (cell, Some(pick)) => carry(game, pick.from, cell),
                (cell, None) => game.go_to(cell),
            },
            (Input::Letter('u' | 'z') | Input::Erase | Input::ScrollUp, ..) => game.undo(),
            (Input::Letter('y') | Input::ScrollDown, ..) => game.redo(),
            (Input::Letter('r'), ..) => game.restart(),
            (Input::Letter(',' | '<'), ..) => game.by_push(Game::undo),
            (Input::Letter('.' | '>'), ..) => game.by_push(Game::redo),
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
