//! The screen for reviewing a learned cast: who is in it, what they are called, and what is believable of
//! them.

use std::cell::Cell;
use std::path::PathBuf;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use super::studio::Studio;
use crate::input::single_line;
use crate::store::files::{self, IfExists};
use crate::story::Domain;
use crate::story::learn::cast::candidate::{Candidate, Cast, PRONOUN_NAMES};
use crate::story::learn::text::grammar::ActionType;
use crate::story::model::term::EntityKind;
use crate::tui::input::Input;
use crate::tui::screen::{Context, KeyHint, SaveReason, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::widgets::{Menu, MenuEvent, TextPrompt, draw_lines, fit, panel, paragraph, progress_bar};

/// Each tab's name, its kind, and whether it is a table of believabilities.
const TABS: [(&str, EntityKind, bool); 5] = [
    ("Actors", EntityKind::Actor, false),
    ("Items", EntityKind::Item, false),
    ("Places", EntityKind::Place, false),
    ("Who does what", EntityKind::Actor, true),
    ("With what", EntityKind::Item, true),
];
const NAME_WIDTH: usize = 18;
const CELL_WIDTH: usize = 8;

pub struct Review {
    cast: Cast,
    /// Where `--out` wants the domain. Otherwise it goes to the library.
    file: Option<(PathBuf, IfExists)>,
    /// The library's name for the domain and the text saved under it, which a second save replaces.
    saved: Option<(String, String)>,
    /// The candidates as they were learned or last saved, to tell whether there are unsaved edits.
    base: Vec<Candidate>,
    tab: usize,
    menu: Menu,
    column: usize,
    new_name: Option<TextPrompt>,
    /// Where the last frame put the row of tabs.
    tabs: Cell<Rect>,
}

impl Review {
    pub fn new(cast: Cast, file: Option<(PathBuf, IfExists)>) -> Self {
        Self {
            base: cast.candidates.clone(),
            cast,
            file,
            saved: None,
            tab: 0,
            menu: Menu::default(),
            column: 0,
            new_name: None,
            tabs: Cell::default(),
        }
    }

    /// The indices of the candidates that the current tab lists.
    fn rows(&self) -> Vec<usize> {
        let (_, kind, is_table) = TABS[self.tab];
        let fits = |&index: &usize| {
            self.cast.candidates[index].kind == kind && (self.cast.candidates[index].is_kept || !is_table)
        };
        (0..self.cast.candidates.len()).filter(fits).collect()
    }

    /// The columns of the current tab. There are none unless it is a table of believabilities.
    fn actions(&self) -> &'static [ActionType] {
        if TABS[self.tab].2 { ActionType::of_kind(TABS[self.tab].1) } else { &[] }
    }

    fn show_tab(&mut self, tab: usize) {
        (self.tab, self.menu, self.column) = (tab % TABS.len(), Menu::default(), 0);
    }

    fn edit(&mut self, input: &Input) {
        let Some(&index) = self.rows().get(self.menu.selected) else { return };
        let action = self.actions().get(self.column).copied();
        let candidate = &mut self.cast.candidates[index];
        match (input, action) {
            (Input::Letter(digit @ '0'..='9'), Some(action)) => {
                candidate.set_believability(action, f64::from(*digit as u8 - b'0') / 10.0)
            }
            (Input::Letter('+' | '='), Some(action)) => {
                candidate.set_believability(action, candidate.believability(action) + 0.05)
            }
            (Input::Letter('-' | '_'), Some(action)) => {
                candidate.set_believability(action, candidate.believability(action) - 0.05)
            }
            (Input::Letter(' ') | Input::Click(_), None) => candidate.is_kept ^= true,
            (Input::Letter('m'), None) => {
                (candidate.kind, candidate.is_kept) =
                    (EntityKind::ALL[(candidate.kind as usize + 1) % 3], true)
            }
            (Input::Letter('r'), None) => self.new_name = Some(TextPrompt::with(&candidate.full_name)),
            (Input::Letter('p'), None) => {
                candidate.pronouns = PRONOUN_NAMES[PRONOUN_NAMES
                    .iter()
                    .position(|&own| own == candidate.pronouns)
                    .map_or(0, |at| (at + 1) % PRONOUN_NAMES.len())];
            }
            _ => {}
        }
        self.menu.selected = self.menu.selected.min(self.rows().len().saturating_sub(1));
    }

    /// Saves the domain to its file or, if it has none or that fails, to the library. Returns the domain and
    /// a message that says where it went.
    fn save_domain(&mut self, context: &mut Context) -> Option<(Domain, String)> {
        let domain = context.or_report(self.cast.to_domain())?;
        let text = &domain.source.text;
        let written = self.file.as_mut().and_then(|(path, if_exists)| {
            context.or_report(files::write_atomically(path, text, *if_exists))?;
            *if_exists = IfExists::Replace;
            Some(format!("Written to {}.", single_line(&path.display().to_string())))
        });
        let confirmation = written.or_else(|| {
            let name =
                context.or_report(context.store.save_domain(&self.cast.title, text, self.saved.as_ref()))?;
            self.saved = Some((name.clone(), text.clone()));
            Some(format!("Saved as the domain {name}."))
        })?;
        self.base.clone_from(&self.cast.candidates);
        Some((domain, confirmation))
    }

    fn tab_at(&self, column: u16) -> Option<usize> {
        let mut left = self.tabs.get().x;
        TABS.iter().position(|tab| {
            left += tab.0.len() as u16 + 2;
            column < left
        })
    }

    fn list_row(candidate: &Candidate, width: usize, theme: &Theme) -> Vec<Span<'static>> {
        let style = if candidate.is_kept { theme.strong } else { theme.dim };
        let statistics =
            format!(" {:>3.0}% {:>6} mentions", candidate.confidence() * 100.0, candidate.mentions);
        let pronouns = fit(if candidate.kind == EntityKind::Actor { candidate.pronouns } else { "" }, 5);
        let name = fit(&candidate.full_name, width.saturating_sub(statistics.len() + 19).min(36));
        let start = [
            Span::styled(if candidate.is_kept { "[x] " } else { "[ ] " }, style),
            Span::styled(name, style),
            Span::styled(pronouns, theme.dim),
        ];
        start
            .into_iter()
            .chain(progress_bar(candidate.confidence(), 10, theme))
            .chain([Span::styled(statistics, theme.dim)])
            .collect()
    }

    fn table_row(&self, candidate: &Candidate, is_chosen: bool, theme: &Theme) -> Vec<Span<'static>> {
        let cell = |(column, &action): (usize, &ActionType)| {
            let value = candidate.believability(action);
            let text = if is_chosen && column == self.column {
                format!("[{value:.2}]")
            } else {
                format!("{value:.2}")
            };
            let style = theme.palette.map_or(theme.text, |palette| theme.text.bg(palette.heat_of(value)));
            Span::styled(format!("{text:^CELL_WIDTH$}"), style)
        };
        [Span::raw(fit(&candidate.word, NAME_WIDTH))]
            .into_iter()
            .chain(self.actions().iter().enumerate().map(cell))
            .collect()
    }

    fn details(&self, candidate: &Candidate, width: u16, theme: &Theme) -> Vec<Line<'static>> {
        let note = match self.actions().get(self.column) {
            Some(action) => format!(
                "The believability of \"{}\" is multiplied by this, for {}. 0 forbids it.",
                action.name(),
                candidate.word
            ),
            None if candidate.aliases.len() > 1 => format!("Also: {}", candidate.aliases.join(", ")),
            None => String::new(),
        };
        [paragraph(&candidate.example, width, theme.text), paragraph(&note, width, theme.dim)].concat()
    }
}

impl Screen for Review {
    fn title(&self) -> String {
        format!("Review › {}", self.cast.title)
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        let own = match self.actions() {
            _ if self.new_name.is_some() => {
                return vec![
                    KeyHint::new("Enter", "rename", "Rename"),
                    KeyHint::new("Esc", "cancel", "Cancel"),
                ];
            }
            [] => vec![
                KeyHint::new("Space", "keep", "Keep or drop; so does a click on the chosen row"),
                KeyHint::new("m", "move", "Make an actor an item, an item a place, or a place an actor"),
                KeyHint::new("r", "rename", "Rename"),
                KeyHint::new("p", "pronouns", "He, she, they or it"),
            ],
            _ => vec![
                KeyHint::new("+-", "change", "Raise or lower the believability; a digit sets it in tenths"),
                KeyHint::new("←↑↓→", "choose", "Choose a cell"),
            ],
        };
        [
            vec![
                KeyHint::new("Enter", "studio", "Save the domain, and open it in the studio"),
                KeyHint::new("Tab", "page", "The next page"),
            ],
            own,
            vec![KeyHint::BACK],
        ]
        .concat()
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "These were found in the books, the best first. The bar is how sure it is that each is of this kind. Enter saves them as a domain.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let [tabs, list, details] =
            Layout::vertical([Constraint::Length(1), Constraint::Max(28), Constraint::Length(6)]).areas(area);
        self.tabs.set(tabs);
        let tab = |(index, tab): (usize, &(&str, EntityKind, bool))| {
            Span::styled(format!(" {} ", tab.0), if index == self.tab { theme.selected } else { theme.dim })
        };
        draw_lines([TABS.iter().enumerate().map(tab).collect()], tabs, buffer);

        let (rows, (_, kind, is_table)) = (self.rows(), TABS[self.tab]);
        let inside = panel(&format!("{} kept", self.cast.kept(kind).count()), list, buffer, theme);
        let [heading, body] =
            Layout::vertical([Constraint::Length(is_table.into()), Constraint::Fill(1)]).areas(inside);
        let actions: String =
            self.actions().iter().map(|action| format!("{:^CELL_WIDTH$}", action.name())).collect();
        draw_lines(
            [Line::styled(" ".repeat(Menu::MARK_WIDTH + NAME_WIDTH) + &actions, theme.dim)],
            heading,
            buffer,
        );
        self.menu.draw(rows.len(), body, buffer, theme, |row| {
            let candidate = &self.cast.candidates[rows[row]];
            if is_table {
                self.table_row(candidate, row == self.menu.selected, theme)
            } else {
                Self::list_row(candidate, usize::from(body.width).saturating_sub(Menu::MARK_WIDTH), theme)
            }
        });
        let inside = panel("From the books", details, buffer, theme);
        if let Some(&index) = rows.get(self.menu.selected) {
            draw_lines(self.details(&self.cast.candidates[index], inside.width, theme), inside, buffer);
        }
        self.new_name
            .iter()
            .for_each(|name| name.draw("Rename", "The name, as a story would say it:", area, buffer, theme));
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        let rows = self.rows();
        if let Some(mut name) = self.new_name.take() {
            name.handle(&input);
            match (input, rows.get(self.menu.selected)) {
                (Input::Enter, Some(&index)) => self.cast.candidates[index].rename(name.text()),
                (Input::Back, _) => {}
                _ => self.new_name = Some(name),
            }
            return Transition::Stay;
        }
        let columns = self.actions().len();
        match input {
            Input::Back => return Transition::Back,
            Input::Enter => {
                return self
                    .save_domain(context)
                    .map_or(Transition::Stay, |(domain, _)| Transition::open(Studio::new(domain, context)));
            }
            Input::Next => self.show_tab(self.tab + 1),
            Input::Right if self.column + 1 < columns => self.column += 1,
            Input::Left if self.column > 0 => self.column -= 1,
            Input::Right if columns == 0 => self.show_tab(self.tab + 1),
            Input::Left if columns == 0 => self.show_tab(self.tab + TABS.len() - 1),
            Input::Click(position) if self.tabs.get().contains(position) => {
                self.show_tab(self.tab_at(position.x).unwrap_or(self.tab))
            }
            _ => {
                if let Input::Click(position) = input {
                    let from_first =
                        usize::from(position.x).saturating_sub(2 + Menu::MARK_WIDTH + NAME_WIDTH);
                    self.column = (from_first / CELL_WIDTH).min(columns.saturating_sub(1));
                }
                let event = self.menu.handle(&input, rows.len());
                if event == MenuEvent::Chosen || matches!(input, Input::Letter(_)) {
                    self.edit(&input);
                }
            }
        }
        Transition::Stay
    }

    fn is_taking_text(&self) -> bool {
        self.new_name.is_some()
    }

    fn unsaved(&self) -> Option<&'static str> {
        (self.cast.candidates != self.base).then_some("this cast")
    }

    fn save_work(&mut self, saving: SaveReason, context: &mut Context) -> Option<String> {
        if saving == SaveReason::Automatic {
            (self.file, self.saved) = (None, None);
            self.cast.keep_enough();
        }
        self.save_domain(context).map(|(_, confirmation)| confirmation)
    }
}
