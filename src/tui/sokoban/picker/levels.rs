//! The screen that lists the levels of one pack, with a preview of the selected one.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use crate::input::phrases::counted;
use crate::sokoban::Level;
use crate::store::LevelProgress;
use crate::tui::input::Input;
use crate::tui::screen::{Context, KeyHint, Screen, Transition};
use crate::tui::sokoban::board::BoardView;
use crate::tui::sokoban::open_pack::{OpenPack, SharedPack, difficulty_label, stars};
use crate::tui::sokoban::play::Play;
use crate::tui::theme::Theme;
use crate::tui::widgets::{
    Menu, MenuEvent, draw_lines, fit, labelled_progress, list_and_preview, panel, paragraph,
};
use crate::wording::sokoban::estimate_mark;

/// A narrower list leaves the style to the preview.
const NARROWEST_WITH_STYLES: usize = 40;
const STYLE_WIDTH: usize = 11;

pub struct LevelPicker {
    pack: SharedPack,
    menu: Menu,
    /// The level number that has been typed so far.
    typed: usize,
}

impl LevelPicker {
    pub fn new(pack: SharedPack) -> Self {
        Self { pack, menu: Menu::default(), typed: 0 }
    }
}

fn row(open: &OpenPack, index: usize, width: usize, theme: &Theme) -> Vec<Span<'static>> {
    let progress = &open.progress[index];
    let (title, mark) = match (&open.pack.entries[index], &progress.fewest_pushes) {
        (Err(invalid), _) => (&invalid.title, "  !"),
        (Ok(level), Some(best)) => (&level.title, stars(best.pushes(), level)),
        (Ok(level), None) => (&level.title, if progress.unfinished.is_some() { "  …" } else { "   " }),
    };
    let number = format!("{:>1$} ", index + 1, open.progress.len().to_string().len());
    let difficulty = open
        .level(index)
        .and_then(|level| level.rating)
        .map_or(String::new(), |rating| format!("{}{}", estimate_mark(rating), rating.difficulty.floor()));
    let has_styles = width >= NARROWEST_WITH_STYLES && open.pack.levels().any(|level| level.style.is_some());
    let style =
        open.level(index).and_then(|level| level.style).map_or(String::new(), |style| format!(" {style}"));
    let style = fit(&style, if has_styles { STYLE_WIDTH } else { 0 });
    let title = fit(title, width.saturating_sub(Menu::MARK_WIDTH + number.len() + style.len() + 8));
    vec![
        Span::styled(number, theme.dim),
        Span::raw(title),
        Span::styled(style, theme.dim),
        Span::styled(format!("{difficulty:>3} "), theme.dim),
        Span::styled(mark, theme.gold),
    ]
}

fn details(level: &Level, progress: &LevelProgress, theme: &Theme) -> [Line<'static>; 2] {
    let amount = |count, one, many| counted(count, one, many).unwrap_or_default();
    let facts = [
        level.style.map(|style| style.to_string()),
        counted(level.board.box_count(), "box", "boxes"),
        difficulty_label(level),
        level.solution.as_ref().map(|solution| format!("par {}", solution.pushes())),
        (!level.author.is_empty()).then(|| level.author.clone()),
    ];
    let status = match (&progress.fewest_pushes, &progress.fewest_moves, &progress.unfinished) {
        (Some(pushes), Some(moves), _) => Line::styled(
            format!(
                "Solved. Best: {}, {}",
                amount(pushes.pushes(), "push", "pushes"),
                amount(moves.moves(), "move", "moves")
            ),
            theme.accent,
        ),
        (_, _, Some(game)) => Line::styled(format!("In progress, at move {}", game.moves()), theme.gold),
        _ => Line::styled("Not tried yet", theme.dim),
    };
    [Line::raw(facts.into_iter().flatten().collect::<Vec<_>>().join(" · ")).centered(), status.centered()]
}

impl Screen for LevelPicker {
    fn title(&self) -> String {
        self.pack.borrow().pack.title.clone()
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        vec![
            KeyHint::new("↑↓", "choose", "Choose a level; PgUp, PgDn, Home and End go faster"),
            KeyHint::new("Enter", "play", "Play it"),
            KeyHint::new("0-9", "jump", "Type a level's number"),
            KeyHint::BACK,
        ]
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "Every level is open from the start. The number after a title is its difficulty, from 0 to 100; ~ marks an estimate.",
            "★★★ is a solution in par pushes, ★★☆ is within a quarter more, and ★☆☆ is any other. … marks a level in progress, and ! one that could not be read.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let open = self.pack.borrow();
        let [list, preview] = list_and_preview(area);
        let (solved, all) = open.solved_and_total();
        let all = open.growth.map_or(all, |_| open.planned_count());
        let list = panel(&format!("Levels: {solved} of {all} solved"), list, buffer, theme);
        let [list, growth] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(open.growth.is_some().into())])
                .areas(list);
        draw_lines(
            open.growth.map(|it| labelled_progress("Growing ", it.spent, growth.width, theme)),
            growth,
            buffer,
        );
        self.menu.draw(open.progress.len(), list, buffer, theme, |index| {
            row(&open, index, list.width.into(), theme)
        });

        let progress = &open.progress[self.menu.selected];
        match &open.pack.entries[self.menu.selected] {
            Ok(level) => {
                let inside = panel(&level.title, preview, buffer, theme);
                let [picture, text] =
                    Layout::vertical([Constraint::Fill(1), Constraint::Length(2)]).areas(inside);
                BoardView::preview(
                    progress.unfinished.as_ref().map_or(&level.board, |game| game.board()),
                    picture,
                    buffer,
                    theme,
                );
                draw_lines(details(level, progress, theme), text, buffer);
            }
            Err(invalid) => {
                let inside = panel("This level cannot be played", preview, buffer, theme);
                let cause =
                    paragraph(&crate::input::printable(&invalid.error.to_string()), inside.width, theme.gold);
                let rows = invalid.rows.iter().map(|row| Line::raw(row.as_str()));
                draw_lines(cause.into_iter().chain([Line::default()]).chain(rows), inside, buffer);
            }
        }
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        let count = self.pack.borrow().progress.len();
        let typed = std::mem::take(&mut self.typed);
        match (self.menu.handle(&input, count), input) {
            (MenuEvent::Chosen, _) => {
                return Play::new(self.pack.clone(), self.menu.selected, context)
                    .map_or(Transition::Stay, Transition::open);
            }
            (_, Input::Back) => return Transition::Back,
            (_, Input::Letter(letter @ '0'..='9')) => {
                let digit = letter as usize - '0' as usize;
                self.typed = if typed * 10 + digit <= count { typed * 10 + digit } else { digit };
                self.menu.selected = self.typed.clamp(1, count) - 1;
            }
            _ => {}
        }
        Transition::Stay
    }

    fn on_show(&mut self, _context: &mut Context) {
        self.menu.selected = self.pack.borrow().current;
    }
}
