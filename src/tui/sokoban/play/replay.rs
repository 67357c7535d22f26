//! Shows a level's solution, move by move. It records no progress.

use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::scoreboard::{ClickAreas, Scoreboard, TEXT_WIDTH};
use crate::sokoban::{Game, Level, Solution};
use crate::tui::input::Input;
use crate::tui::screen::{Context, KeyHint, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::widgets::paragraph;

const MOVES_A_SECOND: [u32; 5] = [2, 4, 8, 16, 40];

pub struct Replay {
    title: String,
    level: Level,
    game: Game,
    speed: usize,
    click_areas: std::cell::Cell<ClickAreas>,
    /// When the next move is due. `None` while paused.
    next_move: Option<Instant>,
}

impl Replay {
    pub fn new(title: String, level: Level, solution: &Solution) -> Self {
        let game = Game::for_replay(level.board.clone(), solution);
        // A moment to see the start before anything moves.
        let next_move = Some(Instant::now() + Duration::from_millis(600));
        Self { title, level, game, speed: 2, click_areas: Default::default(), next_move }
    }

    fn pause_and(&mut self, change: impl FnOnce(&mut Game) -> bool) {
        self.next_move = None;
        change(&mut self.game);
    }
}

impl Screen for Replay {
    fn title(&self) -> String {
        format!("{} › Solution", self.title)
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        vec![
            KeyHint::new("Space", if self.next_move.is_some() { "pause" } else { "play" }, "Pause or play"),
            KeyHint::new("←→", "move", "One move back or on"),
            KeyHint::new("↑↓", "push", "One push back or on"),
            KeyHint::new("+-", "speed", "Faster or slower"),
            KeyHint::new("Esc", "back", "Back to your own game, as you left it"),
            KeyHint::new("Home End", "ends", "The start or the end"),
        ]
    }

    fn about(&self) -> &'static [&'static str] {
        &["Watching does not count as solving."]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let state = match self.next_move {
            _ if self.game.is_solved() => "The end",
            Some(_) => "Playing",
            None => "Paused",
        };
        let mut message = vec![
            Line::styled(state, theme.accent),
            Line::styled(format!("{} moves a second", MOVES_A_SECOND[self.speed]), theme.dim),
            Line::default(),
        ];
        let claim = if self.level.optimal {
            "No solution has fewer pushes."
        } else {
            "A solution with fewer pushes may exist."
        };
        message.extend(paragraph(claim, TEXT_WIDTH, theme.dim));
        let scoreboard = Scoreboard {
            heading: "Solution".to_owned(),
            level: &self.level,
            game: &self.game,
            progress: None,
            message,
            marks: Vec::new(),
        };
        self.click_areas.set(scoreboard.draw(area, buffer, theme));
    }

    fn handle(&mut self, input: Input, _context: &mut Context) -> Transition {
        match input {
            Input::Back | Input::Letter('s') => return Transition::Back,
            Input::Left | Input::ScrollUp | Input::Letter(',') => self.pause_and(Game::undo),
            Input::Right | Input::ScrollDown | Input::Letter('.') => self.pause_and(Game::redo),
            Input::Up => self.pause_and(|game| game.repeat_until_push(Game::undo)),
            Input::Down => self.pause_and(|game| game.repeat_until_push(Game::redo)),
            Input::Click(position) | Input::Drag(position) => {
                if let Some(played) = self.click_areas.get().history_index_at(position, &self.game) {
                    self.pause_and(|game| game.seek(played));
                }
            }
            Input::First => self.pause_and(|game| game.seek(0)),
            Input::Last => self.pause_and(|game| game.seek(usize::MAX)),
            Input::Letter('+' | '=') => self.speed = (self.speed + 1).min(MOVES_A_SECOND.len() - 1),
            Input::Letter('-' | '_') => self.speed = self.speed.saturating_sub(1),
            Input::Letter(' ') | Input::Enter if self.next_move.is_some() => self.next_move = None,
            Input::Letter(' ') | Input::Enter => {
                if self.game.is_solved() {
                    self.pause_and(|game| game.seek(0));
                }
                self.next_move = Some(Instant::now());
            }
            _ => {}
        }
        Transition::Stay
    }

    fn refresh(&mut self, now: Instant, _context: &mut Context) -> bool {
        let due = self.next_move.is_some_and(|next| next <= now);
        if due {
            let goes_on = self.game.redo() && !self.game.is_solved();
            self.next_move = goes_on.then(|| now + Duration::from_secs(1) / MOVES_A_SECOND[self.speed]);
        }
        due
    }

    fn next_tick(&self) -> Option<Instant> {
        self.next_move
    }
}
