//! The studio's panel of controls: the tab bar, the rows of the open tab, and the keys that change them.

use std::cell::Cell;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::text::Line;

use super::list::{List, Pointed};
use super::tabs::{Change, Edit, TABS, Tab, View};
use crate::input::single_line;
use crate::tui::input::Input;
use crate::tui::theme::Theme;
use crate::tui::widgets::{TextPrompt, draw_lines, panel, paragraph};

/// What a line of text is being typed for.
enum Question {
    Find,
    /// A value for the row with this name. Rows may move while it is typed, as when a story arrives.
    Value(String),
}

#[derive(Default)]
pub struct Controls {
    tab: usize,
    /// Each tab keeps its selection.
    lists: [List; TABS.len()],
    prompt: Option<(Question, TextPrompt)>,
    // Where the last frame drew the panel, and the name of each tab.
    area: Cell<Rect>,
    names: Cell<[Rect; TABS.len()]>,
}

impl Controls {
    pub fn tab(&self) -> &'static dyn Tab {
        TABS[self.tab]
    }

    /// Whether the last frame drew the panel at this position.
    pub fn contains(&self, position: Position) -> bool {
        self.area.get().contains(position)
    }

    pub fn is_taking_text(&self) -> bool {
        self.prompt.is_some()
    }

    /// Goes back to the first row of each tab but the open one, for a new domain.
    pub fn reset_other_tabs(&mut self) {
        let others = self.lists.iter_mut().enumerate().filter(|(tab, _)| *tab != self.tab);
        others.for_each(|(_, list)| *list = List::default());
    }

    pub fn handle(&mut self, input: &Input, view: View<'_>) -> Edit {
        if self.is_taking_text() {
            return self.handle_typing(input, view);
        }
        let clicked = |position: &Position| self.names.get().iter().position(|name| name.contains(*position));
        let next_tab = match input {
            Input::Next => Some((self.tab + 1) % TABS.len()),
            Input::Click(position) => clicked(position),
            _ => None,
        };
        if let Some(tab) = next_tab {
            self.tab = tab;
            return Edit::None;
        }
        let (tab, rows) = (self.tab(), self.tab().rows(view));
        let pointed = self.lists[self.tab].handle(input, &rows);
        let Some(row) = self.lists[self.tab].selected(rows.len()) else { return Edit::None };
        let change = match (pointed, input) {
            (Some(Pointed::Slider(share)), _) => Change::Slide(share),
            (Some(Pointed::Step(by)), _) => Change::Step(by),
            (_, Input::Left) => Change::Step(-1),
            (_, Input::Right) => Change::Step(1),
            (_, Input::Letter(digit @ '0'..='9')) => Change::Digit(*digit as u8 - b'0'),
            (_, Input::Erase) => Change::Reset,
            (_, Input::Letter('p' | ' ')) => Change::TogglePin,
            (_, Input::Letter('/')) => return self.ask(Question::Find),
            (_, Input::Letter('t')) if tab.takes_text(row, view) => {
                return self.ask(Question::Value(rows[row].name()));
            }
            (_, Input::Letter('t')) => {
                return Edit::Refused("Only a name or a detail on the Draw tab can be typed.");
            }
            _ => return Edit::None,
        };
        tab.change(row, change, view)
    }

    fn ask(&mut self, question: Question) -> Edit {
        self.prompt = Some((question, TextPrompt::default()));
        Edit::None
    }

    fn handle_typing(&mut self, input: &Input, view: View<'_>) -> Edit {
        let Some((question, mut prompt)) = self.prompt.take().filter(|_| *input != Input::Back) else {
            return Edit::None;
        };
        if *input != Input::Enter {
            prompt.handle(input);
            self.prompt = Some((question, prompt));
            return Edit::None;
        }
        let (text, rows) = (single_line(prompt.text()), self.tab().rows(view));
        let selected = self.lists[self.tab].selected(rows.len()).unwrap_or(0);
        let mut rows_from = |first: usize, is_wanted: &dyn Fn(&str) -> bool| {
            let found = (first..first + rows.len())
                .map(|row| row % rows.len())
                .find(|&row| is_wanted(&rows[row].name()));
            found.inspect(|&row| self.lists[self.tab].select(row))
        };
        match question {
            Question::Find => {
                rows_from(selected + 1, &|label| label.to_lowercase().contains(&text.to_lowercase()))
                    .map_or(Edit::Refused("No row of this tab has those letters."), |_| Edit::None)
            }
            Question::Value(wanted) => rows_from(selected, &|label| label == wanted)
                .map_or(Edit::Refused("The new story does not draw that."), |row| {
                    self.tab().change(row, Change::Typed(text), view)
                }),
        }
    }

    pub fn draw(&self, view: View<'_>, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let (inside, rows, list) =
            (panel("Steer", area, buffer, theme), self.tab().rows(view), &self.lists[self.tab]);
        let help = list.selected(rows.len()).map_or(self.tab().when_empty(view), |row| &rows[row].help);
        let help: Vec<_> = help.lines().flat_map(|line| paragraph(line, inside.width, theme.dim)).collect();
        let help_height = match inside.height {
            ..10 => 0,
            10..30 => help.len().clamp(2, 4) as u16,
            _ => 3,
        };
        let [bar, middle, foot] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1), Constraint::Length(help_height)])
                .areas(inside);
        let names: [Rect; TABS.len()] =
            Layout::horizontal(TABS.map(|tab| Constraint::Fill(tab.name().len() as u16 + 2))).areas(bar);
        self.area.set(area);
        self.names.set(names);
        for (index, (tab, name)) in TABS.iter().zip(names).enumerate() {
            let line = match index == self.tab {
                true => Line::styled(tab.name().to_uppercase(), theme.selected),
                false => Line::styled(tab.name(), theme.dim),
            };
            draw_lines([line.centered()], name, buffer);
        }
        // The selection mark takes the panel's padding, to leave the rows more room.
        let padding = u16::from(!middle.is_empty());
        list.draw(
            &rows,
            Rect { x: middle.x - padding, width: middle.width + padding, ..middle },
            buffer,
            theme,
        );

        let gap = vec![Line::default(); usize::from(foot.height).saturating_sub(help.len())];
        draw_lines([gap, help].concat(), foot, buffer);
    }

    /// Draws the dialog for a line of text over `area`, while one is being typed.
    pub fn draw_prompt(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        match &self.prompt {
            Some((Question::Find, prompt)) => {
                prompt.draw("Find", "Type a part of a row's name.", area, buffer, theme)
            }
            Some((Question::Value(label), prompt)) => {
                prompt.draw(label, "Type your own, or nothing to leave it to the seed.", area, buffer, theme)
            }
            None => {}
        }
    }
}
