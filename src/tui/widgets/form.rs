//! A list of settings. Each value is text, read as its flag would be.

use std::fmt::Display;
use std::str::FromStr;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Span;

use super::{Menu, MenuEvent, fit};
use crate::tui::input::Input;
use crate::tui::theme::Theme;

const MAX_VALUE_LENGTH: usize = 20;

/// What ← and → step through.
#[derive(Clone, Copy)]
pub enum Values {
    /// Only these.
    Words(&'static [&'static str]),
    /// These, or anything that is typed.
    Examples(&'static [&'static str]),
    /// Whole numbers from `least`, which can be typed too. `below` is a word, such as `free`, that comes before
    /// the least.
    Count { least: u64, step: u64, below: Option<&'static str> },
}

#[derive(Clone, Copy)]
pub struct Field {
    pub label: &'static str,
    pub values: Values,
    pub help: &'static str,
}

impl Field {
    pub const METHOD_HELP: &str = "Hybrid is the best. The rest are the thesis's.";
    pub const TIME: Self = Self {
        label: "Time",
        values: Values::Examples(&["auto", "1s", "2s", "5s", "15s", "30s", "60s", "300s"]),
        help: "Auto is a fixed amount of work, so a seed repeats.",
    };
}

/// A field whose text cannot be read as its value.
#[derive(Debug, thiserror::Error)]
#[error("{label}: {cause}")]
pub struct FieldError {
    label: &'static str,
    cause: String,
}

pub struct Form {
    fields: Vec<(Field, String)>,
    menu: Menu,
    /// The last key was typed into the selected field, so the next one adds to its text and does not replace it.
    typing: bool,
}

impl Values {
    fn stepped(self, value: &str, forward: bool) -> String {
        match (self, value.parse::<u64>()) {
            (Self::Words(choices) | Self::Examples(choices), _) => {
                let by = if forward { 1 } else { choices.len() - 1 };
                choices[choices
                    .iter()
                    .position(|choice| *choice == value)
                    .map_or(0, |at| (at + by) % choices.len())]
                .to_owned()
            }
            (Self::Count { step, .. }, Ok(number)) if forward => number.saturating_add(step).to_string(),
            (Self::Count { least, step, .. }, Ok(number)) if number > least => {
                number.saturating_sub(step).max(least).to_string()
            }
            (Self::Count { least, .. }, _) if forward => least.to_string(),
            _ => self.first(),
        }
    }

    fn first(self) -> String {
        match self {
            Self::Words(choices) | Self::Examples(choices) => choices[0].to_owned(),
            Self::Count { below: Some(word), .. } => word.to_owned(),
            Self::Count { least, .. } => least.to_string(),
        }
    }

    fn takes(self, letter: char, typing: bool) -> bool {
        match self {
            Self::Words(_) => false,
            Self::Examples(_) => letter.is_ascii_digit() || typing && "x-.sm".contains(letter),
            Self::Count { .. } => letter.is_ascii_digit(),
        }
    }
}

impl Form {
    pub fn new(fields: &[Field], values: &[&dyn ToString]) -> Self {
        let fields = fields.iter().zip(values).map(|(field, value)| (*field, value.to_string())).collect();
        Self { fields, menu: Menu::default(), typing: false }
    }

    pub fn height(&self) -> u16 {
        self.fields.len() as u16
    }

    pub fn help(&self) -> &'static str {
        self.fields[self.menu.selected].0.help
    }

    /// For a field whose help depends on its value.
    pub fn set_help(&mut self, index: usize, help: &'static str) {
        self.fields[index].0.help = help;
    }

    pub fn set(&mut self, index: usize, value: impl ToString) {
        self.fields[index].1 = value.to_string();
    }

    /// Makes the next letter a command again, and the next digit the start of a new value.
    pub fn stop_typing(&mut self) {
        self.typing = false;
    }

    /// True if a value changed.
    pub fn handle(&mut self, input: &Input) -> bool {
        let typing = std::mem::take(&mut self.typing);
        let clicked = self.menu.handle(input, self.fields.len()) == MenuEvent::Chosen;
        let (Field { values, .. }, value) = &mut self.fields[self.menu.selected];
        match input {
            Input::Left => *value = values.stepped(value, false),
            _ if clicked || *input == Input::Right => *value = values.stepped(value, true),
            Input::Letter(letter) if values.takes(*letter, typing) => {
                value.truncate(if typing { MAX_VALUE_LENGTH - 1 } else { 0 });
                value.push(*letter);
                self.typing = true;
            }
            Input::Erase => {
                self.typing = value.starts_with(|first: char| first.is_ascii_digit()) && value.len() > 1;
                if self.typing { value.truncate(value.len() - 1) } else { *value = values.first() }
            }
            _ => return false,
        }
        true
    }

    pub fn read<T: FromStr<Err: Display>>(&self, index: usize) -> Result<T, FieldError> {
        let (field, value) = &self.fields[index];
        value.parse().map_err(|cause| FieldError { label: field.label, cause: format!("{cause}") })
    }

    /// `None` for `auto`.
    pub fn read_or_auto<T: FromStr<Err: Display>>(&self, index: usize) -> Result<Option<T>, FieldError> {
        (self.fields[index].1 != "auto").then(|| self.read(index)).transpose()
    }

    pub fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let label_width = self.fields.iter().map(|(field, _)| field.label.len() + 1).max().unwrap_or(0);
        self.menu.draw(self.fields.len(), area, buffer, theme, |index| {
            let (field, value) = &self.fields[index];
            let value = match index == self.menu.selected {
                true if self.typing => format!("  {value}_"),
                true => format!("◂ {value} ▸"),
                false => format!("  {value}"),
            };
            vec![Span::styled(fit(field.label, label_width), theme.dim), Span::raw(value)]
        });
    }
}
