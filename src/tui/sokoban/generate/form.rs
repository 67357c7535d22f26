//! The settings of the generate screen. Each field is text, read as its flag would be.

use std::str::FromStr;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Span;

use crate::input::{OrAuto, TimeLimit};
use crate::search::Budget;
use crate::sokoban::generate::Request;
use crate::store::Settings;
use crate::tui::input::Input;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Menu, MenuEvent, fit};

const LONGEST_VALUE: usize = 20;

struct Field {
    label: &'static str,
    /// What ← and → step through.
    choices: &'static [&'static str],
    help: &'static str,
}

const FIELDS: [Field; 7] = [
    Field {
        label: "Difficulty",
        choices: &["any", "easy", "medium", "hard", "expert"],
        help: "Any goes from easy to hard. Or type a range: 40-60.",
    },
    Field {
        label: "Levels",
        choices: &["1", "3", "5", "10", "20", "50", "100"],
        help: "How many levels the pack has.",
    },
    Field {
        label: "Size",
        choices: &["auto", "7x7", "8x8", "9x9", "10x10", "12x10", "12x12", "16x12", "16x16"],
        help: "With the outer wall. Or type one: 11x8.",
    },
    Field {
        label: "Boxes",
        choices: &["auto", "2", "3", "4", "5", "6", "8", "10"],
        help: "Auto adds boxes as the pack climbs. Or type: 3-5.",
    },
    Field { label: "Method", choices: &["hybrid", "mcts"], help: "Hybrid hardens the tree search's rooms." },
    Field {
        label: "Time",
        choices: &["auto", "2s", "5s", "15s", "30s", "60s", "300s"],
        help: "Auto is a fixed amount of work, so a seed repeats.",
    },
    Field { label: "Seed", choices: &["auto"], help: "Type a number to grow the same pack again." },
];

pub struct Form {
    values: [String; FIELDS.len()],
    menu: Menu,
    /// The last key typed into the selected field, so the next one adds to it.
    typing: bool,
}

impl Form {
    pub const HEIGHT: u16 = FIELDS.len() as u16;

    pub fn new(settings: &Settings) -> Self {
        let usual = &settings.sokoban.generate;
        let values: [&dyn ToString; FIELDS.len()] =
            [&usual.difficulty, &usual.count, &usual.size, &usual.boxes, &usual.method, &"auto", &"auto"];
        Self { values: values.map(ToString::to_string), menu: Menu::default(), typing: false }
    }

    pub fn help(&self) -> &'static str {
        FIELDS[self.menu.selected].help
    }

    /// True if a value changed.
    pub fn handle(&mut self, input: &Input) -> bool {
        let typing = std::mem::take(&mut self.typing);
        let clicked = self.menu.handle(input, FIELDS.len()) == MenuEvent::Chosen;
        let (value, choices) = (&mut self.values[self.menu.selected], FIELDS[self.menu.selected].choices);
        let at = choices.iter().position(|choice| choice == value);
        match input {
            Input::Left => {
                *value = choices[at.map_or(0, |at| at + choices.len() - 1) % choices.len()].to_owned()
            }
            _ if clicked || *input == Input::Right => {
                *value = choices[at.map_or(0, |at| at + 1) % choices.len()].to_owned()
            }
            Input::Letter(letter) if letter.is_ascii_digit() || typing && "x-.sm".contains(*letter) => {
                value.truncate(if typing { LONGEST_VALUE - 1 } else { 0 });
                value.push(*letter);
                self.typing = true;
            }
            Input::Erase => {
                self.typing = value.starts_with(|first: char| first.is_ascii_digit()) && value.len() > 1;
                if self.typing { value.truncate(value.len() - 1) } else { *value = choices[0].to_owned() }
            }
            _ => return false,
        }
        true
    }

    pub fn request(&self, settings: &Settings) -> Result<Request, String> {
        fn read<T: FromStr<Err = String>>(form: &Form, index: usize) -> Result<T, String> {
            form.values[index].parse().map_err(|cause| format!("{}: {cause}", FIELDS[index].label))
        }
        let whole = |index: usize| {
            self.values[index]
                .parse::<u64>()
                .map_err(|_| format!("{}: expected a whole number", FIELDS[index].label))
        };
        let seed = if self.values[6] == "auto" { None } else { Some(whole(6)?) };
        let request = Request {
            difficulty: read(self, 0)?,
            count: usize::try_from(whole(1)?).unwrap_or(usize::MAX),
            size: read::<OrAuto<_>>(self, 2)?.0,
            boxes: read::<OrAuto<_>>(self, 3)?.0,
            method: read(self, 4)?,
            budget: read::<OrAuto<TimeLimit>>(self, 5)?.0.map(|limit| Budget::Time(limit.0)),
            ..settings.sokoban.request(seed)
        };
        request.check().map(|()| request).map_err(|error| error.to_string())
    }

    pub fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        self.menu.draw(FIELDS.len(), area, buffer, theme, |index| {
            let value = &self.values[index];
            let value = match index == self.menu.selected {
                true if self.typing => format!("  {value}_"),
                true => format!("◂ {value} ▸"),
                false => format!("  {value}"),
            };
            vec![Span::styled(fit(FIELDS[index].label, 11), theme.dim), Span::raw(value)]
        });
    }
}
