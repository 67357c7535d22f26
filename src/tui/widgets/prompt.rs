//! A dialog that asks for a line of text, such as a path.

use std::path::PathBuf;

use crossterm::event::Event;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use tui_input::backend::crossterm::EventHandler;

use super::{dialog, paragraph};
use crate::input::single_line;
use crate::tui::input::Input;
use crate::tui::theme::Theme;

const WIDTH: u16 = 56;

#[derive(Default)]
pub struct TextPrompt {
    text: tui_input::Input,
}

impl TextPrompt {
    pub fn with(text: &str) -> Self {
        Self { text: text.into() }
    }

    pub fn text(&self) -> &str {
        self.text.value()
    }

    pub fn handle(&mut self, input: &Input) {
        match input {
            Input::Typed(Event::Paste(pasted)) => {
                self.text = format!("{}{}", self.text.value(), single_line(pasted)).into();
            }
            Input::Typed(event) => drop(self.text.handle_event(event)),
            _ => {}
        }
    }

    /// As a shell would take it: dropping a file on a terminal quotes it, and `~` is home.
    pub fn path(&self) -> PathBuf {
        let text = self.text.value().trim().trim_matches(['\'', '"']);
        let home = text.strip_prefix("~/").zip(std::env::home_dir());
        // A lone `-` would otherwise wait on standard input, which is the keyboard.
        home.map_or_else(
            || PathBuf::from(if matches!(text, "-" | "") { "." } else { text }),
            |(rest, home)| home.join(rest),
        )
    }

    pub fn draw(&self, title: &str, question: &str, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let width = WIDTH.min(area.width.saturating_sub(4));
        let letters: Vec<char> = self.text.value().chars().chain([' ']).collect();
        let (cursor, piece) = (self.text.cursor(), |range: &[char]| String::from_iter(range));
        let first = cursor.saturating_sub(usize::from(width.saturating_sub(2)));
        let spans = vec![
            Span::raw(piece(&letters[first..cursor])),
            Span::styled(piece(&letters[cursor..=cursor]), theme.selected),
            Span::raw(piece(&letters[cursor + 1..])),
        ];
        let lines = [paragraph(question, width, theme.dim), vec![Line::from(spans)]].concat();
        dialog(title, lines, width, area, buffer, theme);
    }
}
