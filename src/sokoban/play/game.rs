//! A level being played, with unlimited undo and redo. A restart is an entry in the history like any step, so
//! it can be undone too.

use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::moves::{Cell, Direction, Step};
use crate::sokoban::rules::solution::Solution;
use crate::sokoban::rules::walks;

/// Stands for a restart among the LURD letters of a stored history.
const RESTART: char = '/';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum HistoryEntry {
    Step(Step),
    Restart,
}

/// A level being played: the current board, the counts of moves and pushes, and the history for undo and
/// redo.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Game {
    start: Board,
    board: Board,
    /// The entries before `cursor` have been played, and the rest can be redone.
    history: Vec<HistoryEntry>,
    cursor: usize,
    moves: usize,
    pushes: usize,
}

impl Game {
    /// Begins a game from a board, usually a clone of [`Level::board`](crate::sokoban::Level::board).
    pub fn new(start: Board) -> Self {
        Self { board: start.clone(), start, history: Vec::new(), cursor: 0, moves: 0, pushes: 0 }
    }

    /// Rebuilds a game from the values that `history` returned. `None` if they are not a legal game.
    pub(crate) fn resume(start: Board, history: &str, cursor: usize) -> Option<Self> {
        let mut game = Self::new(start);
        for letter in history.chars() {
            let legal =
                if letter == RESTART { game.restart() } else { game.step(Direction::from_letter(letter)?) };
            legal.then_some(())?;
        }
        game.seek(cursor);
        (game.cursor == cursor).then_some(game)
    }

    /// A game at its start, in which `redo` plays `solution` one step at a time.
    pub(crate) fn for_replay(start: Board, solution: &Solution) -> Self {
        Self {
            history: solution.steps().iter().copied().map(HistoryEntry::Step).collect(),
            ..Self::new(start)
        }
    }

    /// The whole history as letters, and how many of its entries have been played.
    pub(crate) fn history(&self) -> (String, usize) {
        let letter = |entry: &HistoryEntry| match entry {
            HistoryEntry::Step(step) => step.letter(),
            HistoryEntry::Restart => RESTART,
        };
        (self.history.iter().map(letter).collect(), self.cursor)
    }

    /// The number of history entries that have been played, and the number of all of them.
    pub(crate) fn timeline(&self) -> (usize, usize) {
        (self.cursor, self.history.len())
    }

    /// The moves since the last restart, in LURD notation.
    pub(crate) fn lurd(&self) -> String {
        self.steps().map(Step::letter).collect()
    }

    pub(crate) fn has_history(&self) -> bool {
        !self.history.is_empty()
    }

    pub(crate) fn start(&self) -> &Board {
        &self.start
    }

    /// The current position.
    pub fn board(&self) -> &Board {
        &self.board
    }

    /// The number of moves since the start or the last restart, pushes included.
    pub fn moves(&self) -> usize {
        self.moves
    }

    /// The number of those moves that pushed a box.
    pub fn pushes(&self) -> usize {
        self.pushes
    }

    /// Whether every box is on a goal. A level that starts that way counts as solved only after a push.
    pub fn is_solved(&self) -> bool {
        self.pushes > 0 && self.board.all_goals_filled()
    }

    /// The moves that were played, if they solve the level.
    pub fn solution(&self) -> Option<Solution> {
        Solution::replay(&self.start, self.steps().map(|step| step.direction)).ok()
    }

    /// The steps played since the last restart.
    fn steps(&self) -> impl Iterator<Item = Step> + use<'_> {
        let played = self.history[..self.cursor].rsplit(|entry| *entry == HistoryEntry::Restart).next();
        played.into_iter().flatten().filter_map(|entry| match entry {
            HistoryEntry::Step(step) => Some(*step),
            HistoryEntry::Restart => None,
        })
    }

    /// Moves the player one square, pushing a box if one is there. Returns false, and changes nothing, if the
    /// way is blocked or the level is already solved.
    pub fn step(&mut self, direction: Direction) -> bool {
        if self.is_solved() {
            return false;
        }
        let step = self.play(direction);
        step.map(|step| self.record(HistoryEntry::Step(step))).is_some()
    }

    /// Plays moves until one is blocked, and returns how many it played.
    pub(crate) fn step_all(&mut self, moves: impl IntoIterator<Item = Direction>) -> usize {
        moves.into_iter().take_while(|&direction| self.step(direction)).count()
    }

    /// Repeats `undo` or `redo` until a push is made or taken back. Returns whether anything changed.
    pub(crate) fn repeat_until_push(&mut self, undo_or_redo: fn(&mut Self) -> bool) -> bool {
        let (cursor, pushes) = (self.cursor, self.pushes);
        while undo_or_redo(self) && self.pushes == pushes {}
        self.cursor != cursor
    }

    /// Undoes or redoes until `played` entries of the history have been played. Returns whether anything
    /// changed.
    pub(crate) fn seek(&mut self, played: usize) -> bool {
        let cursor = self.cursor;
        while self.cursor > played && self.undo() || self.cursor < played && self.redo() {}
        self.cursor != cursor
    }

    /// Steps onto a neighbouring cell, pushing if need be, or walks to a farther one.
    pub(crate) fn go_to(&mut self, target: Cell) -> bool {
        let (player, width) = (self.board.player(), self.board.width());
        let adjacent =
            Direction::ALL.into_iter().find(|direction| direction.neighbour(player, width) == target);
        let path = adjacent.map(|direction| vec![direction]).or_else(|| walks::walk_to(&self.board, target));
        path.is_some_and(|path| path.into_iter().all(|direction| self.step(direction)))
    }

    /// Goes back to the start. This can be undone. Returns false if the game is at its start already.
    pub fn restart(&mut self) -> bool {
        if self.moves == 0 {
            return false;
        }
        self.reset();
        self.record(HistoryEntry::Restart);
        true
    }

    /// Takes back the last step or restart. Returns false if there is none.
    pub fn undo(&mut self) -> bool {
        let Some(cursor) = self.cursor.checked_sub(1) else { return false };
        self.cursor = cursor;
        match self.history[cursor] {
            HistoryEntry::Step(step) => {
                self.board.unstep(step);
                self.moves -= 1;
                self.pushes -= usize::from(step.pushes);
            }
            HistoryEntry::Restart => {
                for step in self.steps().collect::<Vec<_>>() {
                    self.play(step.direction);
                }
            }
        }
        true
    }

    /// Plays again what was last undone. Returns false if there is nothing to redo.
    pub fn redo(&mut self) -> bool {
        match self.history.get(self.cursor) {
            None => return false,
            Some(HistoryEntry::Restart) => self.reset(),
            Some(&HistoryEntry::Step(step)) => drop(self.play(step.direction)),
        }
        self.cursor += 1;
        true
    }

    fn play(&mut self, direction: Direction) -> Option<Step> {
        let step = self.board.step(direction)?;
        self.moves += 1;
        self.pushes += usize::from(step.pushes);
        Some(step)
    }

    fn reset(&mut self) {
        (self.board, self.moves, self.pushes) = (self.start.clone(), 0, 0);
    }

    /// Adds an entry to the history. That discards what could be redone, unless the entry is the very one
    /// that `redo` would play.
    fn record(&mut self, entry: HistoryEntry) {
        if self.history.get(self.cursor) != Some(&entry) {
            self.history.truncate(self.cursor);
            self.history.push(entry);
        }
        self.cursor += 1;
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::random::seeded;
    use crate::sokoban::testing::board;

    const ROOM: &str = "#######|#@    #|# $$  #|#  .. #|#     #|#######";

    #[test]
    fn undo_and_redo_retrace_every_position_restarts_included() {
        for seed in 0..20 {
            let mut rng = seeded(seed, 0);
            let mut game = Game::new(board(ROOM));
            let view = |game: &Game| (game.board().clone(), game.moves(), game.pushes());
            let mut views = vec![view(&game)];
            for _ in 0..150 {
                let direction = Direction::ALL[rng.random_range(0..4)];
                if if rng.random_bool(0.05) { game.restart() } else { game.step(direction) } {
                    views.push(view(&game));
                }
            }
            for expected in views.iter().rev().skip(1) {
                assert!(game.undo());
                assert_eq!(&view(&game), expected);
            }
            assert!(!game.undo());
            for expected in &views[1..] {
                let (history, cursor) = game.history();
                assert_eq!(Game::resume(board(ROOM), &history, cursor).as_ref(), Some(&game));
                assert!(game.redo());
                assert_eq!(&view(&game), expected);
            }
            assert!(!game.redo());
        }
    }

    #[test]
    fn the_solution_leaves_out_what_came_before_a_restart() {
        let game = Game::resume(board("######|#@$ .#|######"), "Rl/RR", 5).unwrap();
        assert_eq!(game.solution().unwrap().to_string(), "RR");
    }

    #[test]
    fn a_level_that_starts_solved_is_not_won_by_walking() {
        let mut game = Game::new(board("######|#@ * #|######"));
        assert!(game.step(Direction::Right) && !game.is_solved());
    }

    #[test]
    fn an_illegal_history_is_not_resumed() {
        for (history, cursor) in [("u", 1), ("x", 0), ("r", 2)] {
            assert_eq!(Game::resume(board(ROOM), history, cursor), None);
        }
    }
}
