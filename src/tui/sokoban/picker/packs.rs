//! The screen that lists the packs of the library, each with the player's progress.

use std::path::Path;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use super::levels::LevelPicker;
use crate::sokoban::solver::claims;
use crate::store::{ContentKind, Listing, PackId};
use crate::tui::browser::{Browser, LibraryItem};
use crate::tui::screen::{Context, KeyHint, Transition};
use crate::tui::sokoban::board::BoardView;
use crate::tui::sokoban::generate::Generator;
use crate::tui::sokoban::open_pack::{OpenPack, SharedPack, difficulty_label};
use crate::tui::theme::Theme;
use crate::tui::widgets::{Chart, ScrollView, draw_lines, fit, progress_bar};

pub type PackPicker = Browser<SharedPack>;

fn open(id: PackId, context: &mut Context) -> Option<SharedPack> {
    let pack = context.or_report(context.store.open_pack_unchecked(&id))?;
    Some(OpenPack::new(id, pack, context).shared())
}

fn row(open: &OpenPack, width: usize, theme: &Theme) -> Vec<Span<'static>> {
    const METER: usize = 5;
    let (solved, all) = open.solved_and_total();
    let tally = format!(" {:>5} ", format!("{solved}/{all}"));
    let title = fit(&open.pack.title, width.saturating_sub(tally.len() + METER));
    [
        [Span::raw(title), Span::styled(tally, theme.dim)],
        progress_bar(solved as f64 / all as f64, METER, theme),
    ]
    .concat()
}

fn draw_preview(open: &OpenPack, inside: Rect, buffer: &mut Buffer, theme: &Theme) {
    let difficulties: Vec<f64> = open.pack.levels().filter_map(|level| level.difficulty()).collect();
    let chart_height = if difficulties.len() > 1 { (inside.height / 5).min(6) } else { 0 };
    let [picture, chart, text] =
        Layout::vertical([Constraint::Fill(1), Constraint::Length(chart_height), Constraint::Length(1)])
            .areas(inside);
    if let Some(level) = open.level(open.current) {
        BoardView::preview(&level.board, picture, buffer, theme);
    }
    Chart { values: &difficulties, ceiling: 100.0, separate: true, style: theme.gold }
        .draw(chart, buffer, theme);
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

impl LibraryItem for SharedPack {
    const KIND: ContentKind = ContentKind::Packs;
    const TITLE: &str = "Sokoban packs";
    const HEADING: &str = "Packs";
    const ABOUT: &[&str] = &[
        "The built-in packs come first, beginning with the lessons. Every pack that you generate is saved here after them.",
        "To keep a file of your own here, run: treewright library import FILE",
    ];
    const HINTS: &[KeyHint] = &[
        KeyHint::new("Enter", "open", "Show the pack's levels"),
        KeyHint::new("g", "generate", "Generate a new pack"),
    ];
    const FILE_PROMPT: Option<&str> = Some("The path of an .xsb, .txt, .sok, .slc or .json file:");

    fn load(listing: &Listing, context: &mut Context) -> Option<Self> {
        open(PackId::Library(listing.name.clone()), context)
    }

    fn from_file(path: &Path, context: &mut Context) -> Option<Self> {
        open(PackId::File(path.to_owned()), context)
    }

    fn title(&self) -> String {
        self.borrow().pack.title.clone()
    }

    fn row(&self, width: usize, theme: &Theme) -> Vec<Span<'static>> {
        row(&self.borrow(), width, theme)
    }

    fn preview(&self, _: &ScrollView, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        draw_preview(&self.borrow(), area, buffer, theme);
    }

    fn open(&self, _: &mut Context) -> Transition {
        // The claims are checked only when a pack is opened, because the list loads every pack of the library
        // and must be quick.
        claims::recheck_all(&mut self.borrow_mut().pack);
        Transition::open(LevelPicker::new(self.clone()))
    }

    fn on_letter(letter: char, context: &mut Context) -> Transition {
        if letter == 'g' { Transition::open(Generator::new(&context.settings)) } else { Transition::Stay }
    }
}
