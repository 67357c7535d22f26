//! The library: every pack with its progress, and the way to open a file or delete a pack.

use std::path::PathBuf;

use crossterm::event::Event;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use tui_input::backend::crossterm::EventHandler;

use super::LevelPicker;
use crate::input::single_line;
use crate::store::{Listing, PackId, Shelf};
use crate::tui::input::Input;
use crate::tui::screen::{Context, Hint, Screen, Transition};
use crate::tui::sokoban::Generator;
use crate::tui::sokoban::board::BoardView;
use crate::tui::sokoban::open_pack::{OpenPack, SharedPack, difficulty_label};
use crate::tui::theme::Theme;
use crate::tui::widgets::{
    Chart, Menu, MenuEvent, confirm_deletion, dialog, draw_lines, fit, list_and_preview, meter, panel,
};

const DIALOG_WIDTH: u16 = 56;

struct Shelved {
    name: String,
    built_in: bool,
    pack: SharedPack,
}

enum Prompt {
    Path(tui_input::Input),
    ConfirmDelete,
}

pub struct PackPicker {
    shelf: Vec<Shelved>,
    menu: Menu,
    prompt: Option<Prompt>,
}

impl PackPicker {
    pub fn new() -> Self {
        Self { shelf: Vec::new(), menu: Menu::default(), prompt: None }
    }

    fn selected(&self) -> Option<&Shelved> {
        self.shelf.get(self.menu.selected)
    }

    fn answer(&mut self, prompt: Prompt, input: Input, context: &mut Context) -> Transition {
        match (prompt, input) {
            (Prompt::ConfirmDelete, Input::Letter('y')) => {
                if let Some(shelved) = self.selected() {
                    context.or_report(context.store.remove(&shelved.name));
                }
                self.reveal(context);
            }
            (Prompt::ConfirmDelete, _) | (Prompt::Path(_), Input::Back) => {}
            (Prompt::Path(text), Input::Enter) => {
                let id = PackId::File(typed_path(text.value()));
                if let Some(pack) = context.or_report(context.store.open_pack(&id)) {
                    return Transition::open(LevelPicker::new(OpenPack::new(id, pack, context).shared()));
                }
                self.prompt = Some(Prompt::Path(text));
            }
            (Prompt::Path(mut text), input) => {
                match input {
                    Input::Typed(Event::Paste(pasted)) => {
                        text = format!("{}{}", text.value(), single_line(&pasted)).into()
                    }
                    Input::Typed(event) => drop(text.handle_event(&event)),
                    _ => {}
                }
                self.prompt = Some(Prompt::Path(text));
            }
        }
        Transition::Stay
    }

    fn draw_prompt(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let width = DIALOG_WIDTH.min(area.width.saturating_sub(4));
        match (&self.prompt, self.selected()) {
            (Some(Prompt::Path(text)), _) => {
                let letters: Vec<char> = text.value().chars().chain([' ']).collect();
                let (cursor, piece) = (text.cursor(), |range: &[char]| String::from_iter(range));
                let first = cursor.saturating_sub(usize::from(width.saturating_sub(2)));
                let spans = [
                    Span::raw(piece(&letters[first..cursor])),
                    Span::styled(piece(&letters[cursor..=cursor]), theme.selected),
                    Span::raw(piece(&letters[cursor + 1..])),
                ];
                let lines = vec![
                    Line::styled("The path of an .xsb, .txt, .sok, .slc or .json file:", theme.dim),
                    Line::from(spans.to_vec()),
                ];
                dialog("Open a level file", lines, width, area, buffer, theme);
            }
            (Some(Prompt::ConfirmDelete), Some(shelved)) => {
                confirm_deletion(&shelved.pack.borrow().pack.title, area, buffer, theme);
            }
            _ => {}
        }
    }
}

/// A path as a shell would take it: dropping a file on a terminal quotes it, and `~` is home.
fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['\'', '"']);
    let home = text.strip_prefix("~/").zip(std::env::home_dir());
    // A lone `-` would otherwise wait on standard input, which is the keyboard.
    home.map_or_else(
        || PathBuf::from(if matches!(text, "-" | "") { "." } else { text }),
        |(rest, home)| home.join(rest),
    )
}

fn row(open: &OpenPack, width: usize, theme: &Theme) -> Vec<Span<'static>> {
    const METER: usize = 5;
    let (solved, all) = open.tally();
    let tally = format!(" {:>5} ", format!("{solved}/{all}"));
    let title = fit(&open.pack.title, width.saturating_sub(Menu::MARK_WIDTH + tally.len() + METER));
    [[Span::raw(title), Span::styled(tally, theme.dim)], meter(solved as f64 / all as f64, METER, theme)]
        .concat()
}

fn draw_preview(open: &OpenPack, area: Rect, buffer: &mut Buffer, theme: &Theme) {
    let inside = panel(&open.pack.title, area, buffer, theme);
    let climb: Vec<f64> = open.pack.levels().filter_map(|level| level.difficulty()).collect();
    let chart_height = if climb.len() > 1 { (inside.height / 5).min(6) } else { 0 };
    let [picture, chart, text] =
        Layout::vertical([Constraint::Fill(1), Constraint::Length(chart_height), Constraint::Length(1)])
            .areas(inside);
    if let Some(level) = open.level(open.current) {
        BoardView::preview(&level.board, picture, buffer, theme);
    }
    Chart { values: &climb, ceiling: 100.0, separate: true, style: theme.gold }.draw(chart, buffer, theme);
    let range = open
        .pack
        .levels()
        .next()
        .and_then(difficulty_label)
        .zip(open.pack.levels().last().and_then(difficulty_label));
    let caption = range.map_or_else(
        || open.pack.author.clone(),
        |(first, last)| {
            if first == last {
                format!("Difficulty: {first}")
            } else {
                format!("Difficulty: {first} to {last}")
            }
        },
    );
    draw_lines([Line::styled(caption, theme.dim)], text, buffer);
}

impl Screen for PackPicker {
    fn title(&self) -> String {
        "Sokoban packs".to_owned()
    }

    fn hints(&self) -> Vec<Hint> {
        match self.prompt {
            Some(Prompt::Path(_)) => {
                vec![Hint::new("Enter", "open", "Open the file"), Hint::new("Esc", "cancel", "Cancel")]
            }
            Some(Prompt::ConfirmDelete) => {
                vec![Hint::new("y", "delete", "Delete the pack"), Hint::new("Esc", "keep", "Keep it")]
            }
            None => vec![
                Hint::new("Enter", "open", "Show the pack's levels"),
                Hint::new("o", "open file", "Open a level file"),
                Hint::new("g", "generate", "Generate a new pack"),
                Hint::new("d", "delete", "Delete a saved pack"),
                Hint::BACK,
                Hint::new("↑↓", "choose", "Choose a pack"),
            ],
        }
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "The three built-in packs come first, from gentle to expert. Every pack that you generate is saved here after them.",
            "To keep a file of your own here, run: treewright library import FILE",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let [list, preview] = list_and_preview(area);
        let list = panel("Packs", list, buffer, theme);
        self.menu.draw(self.shelf.len(), list, buffer, theme, |index| {
            row(&self.shelf[index].pack.borrow(), list.width.into(), theme)
        });
        if let Some(shelved) = self.selected() {
            draw_preview(&shelved.pack.borrow(), preview, buffer, theme);
        }
        self.draw_prompt(area, buffer, theme);
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        if let Some(prompt) = self.prompt.take() {
            return self.answer(prompt, input, context);
        }
        match (self.menu.handle(&input, self.shelf.len()), input, self.selected()) {
            (MenuEvent::Chosen, _, Some(shelved)) => {
                return Transition::open(LevelPicker::new(shelved.pack.clone()));
            }
            (_, Input::Back, _) => return Transition::Back,
            (_, Input::Letter('g'), _) => return Transition::open(Generator::new(&context.settings)),
            (_, Input::Letter('o'), _) => self.prompt = Some(Prompt::Path(tui_input::Input::default())),
            (_, Input::Letter('d'), Some(shelved)) if shelved.built_in => {
                context.report("A built-in pack cannot be deleted.")
            }
            (_, Input::Letter('d'), Some(_)) => self.prompt = Some(Prompt::ConfirmDelete),
            _ => {}
        }
        Transition::Stay
    }

    fn is_taking_text(&self) -> bool {
        matches!(self.prompt, Some(Prompt::Path(_)))
    }

    fn reveal(&mut self, context: &mut Context) {
        let listings = context.store.listings(Shelf::Packs);
        let shelve = |listing: Listing| {
            let id = PackId::Library(listing.name.clone());
            let pack = context.or_report(context.store.open_pack(&id))?;
            Some(Shelved {
                name: listing.name,
                built_in: listing.built_in,
                pack: OpenPack::new(id, pack, context).shared(),
            })
        };
        self.shelf = listings.into_iter().filter_map(shelve).collect();
        self.menu.selected = self.menu.selected.min(self.shelf.len().saturating_sub(1));
    }
}
