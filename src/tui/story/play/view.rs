//! Draws a game: the page, the choices or the verdict below it, and the player's wants and notes.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::transcript::Transcript;
use crate::input::phrases::noun;
use crate::input::single_line;
use crate::story::mystery::Note;
use crate::story::play::Game;
use crate::tui::input::Input;
use crate::tui::story::notebook::{NEW, notebook_lines};
use crate::tui::story::prose::{READING_WIDTH, centred_text};
use crate::tui::theme::Theme;
use crate::tui::widgets::{NumberedList, ScrollView, cut_panel, draw_lines, fit, hanging, panel, paragraph};

/// The page with its margins.
const PAGE_WIDTH: u16 = READING_WIDTH + 4;
/// The least and the greatest width of the panel beside the page.
const SIDE_WIDTHS: (u16, u16) = (32, 60);
/// A taller window has blank lines round the page and the choices.
const ROOMY_HEIGHT: u16 = 28;

#[derive(Default)]
pub struct GameView {
    pub choices: NumberedList,
    page: ScrollView,
    /// The latest turn, or its first note, is in view unless the player has scrolled since.
    is_scrolled: bool,
    /// Set while the notes have the window to themselves.
    notes: Option<ScrollView>,
}

impl GameView {
    pub fn selecting(choice: usize) -> Self {
        Self { choices: NumberedList::selecting(choice), ..Self::default() }
    }

    /// True if the input was for scrolling.
    pub fn scroll(&mut self, input: &Input) -> bool {
        let input = if *input == Input::Letter(' ') { &Input::PageDown } else { input };
        if let Some(notes) = &mut self.notes {
            let scrolled = notes.handle(input);
            self.is_scrolled |= scrolled;
            return scrolled;
        }
        let scrolled = self.page.handle(input);
        self.is_scrolled |= scrolled;
        match input {
            Input::First => {
                self.page.scroll_to(0);
                self.is_scrolled = true;
            }
            Input::Last => self.is_scrolled = false,
            _ => return scrolled,
        }
        true
    }

    pub fn toggle_notes(&mut self) {
        (self.notes, self.is_scrolled) = (self.notes.is_none().then(ScrollView::default), false);
    }

    /// False if the page was shown already.
    pub fn show_page(&mut self) -> bool {
        self.notes.take().inspect(|_| self.is_scrolled = false).is_some()
    }

    /// The choices stay below the notes when those take the page's place, so that a player can use them to choose.
    pub fn draw(
        &self,
        game: &Game,
        is_busy: bool,
        message: Option<&str>,
        area: Rect,
        buffer: &mut Buffer,
        theme: &Theme,
    ) {
        let is_roomy = area.height >= ROOMY_HEIGHT;
        let area = area.inner(Margin::new(0, is_roomy.into()));
        let spare = area.width.saturating_sub(PAGE_WIDTH).min(SIDE_WIDTHS.1);
        let side_width = if spare < SIDE_WIDTHS.0 { 0 } else { spare };
        let stage = area.centered_horizontally(Constraint::Max(PAGE_WIDTH + side_width));
        let [main, side] =
            Layout::horizontal([Constraint::Fill(1), Constraint::Length(side_width)]).areas(stage);
        let main = main.centered_horizontally(Constraint::Max(READING_WIDTH));

        let message = paragraph(&single_line(message.unwrap_or_default()), main.width, theme.accent);
        let verdict = verdict(game, main.width, theme);
        let wanted =
            NumberedList::height(game.choices(), main.width) + (verdict.len() + message.len()).min(20) as u16;
        let foot_height = (wanted + 1).min(main.height - main.height / 3);
        let transcript = Transcript::of(game, main.width, theme);
        let gap = u16::from(is_roomy);
        let room = (main.height - foot_height).saturating_sub(gap);
        // While the story is shorter than the window, the choices follow its last line.
        let height = if self.notes.is_some() {
            room
        } else {
            transcript.lines.len().saturating_add(1).min(room.into()) as u16
        };
        let [page, _, rule, foot] =
            Layout::vertical([height, gap, 1, foot_height.saturating_sub(1)]).areas(main);

        let mut are_notes_shown = true;
        if let Some(notes) = &self.notes {
            let inside = panel(&side_title(game), page, buffer, theme);
            let lines = side_lines(game, inside.width, theme);
            let first_new = lines.iter().position(|line| line.to_string().starts_with(NEW));
            if let Some(line) = first_new.filter(|_| !self.is_scrolled) {
                notes.reveal(line..line + 2, inside.height);
            }
            notes.draw(lines, inside, buffer, theme);
        } else {
            if !self.is_scrolled {
                self.page.scroll_to(transcript.newest);
            }
            self.page.draw(transcript.lines, page, buffer, theme);
            let lines = side_lines(game, side.width.saturating_sub(4), theme);
            let height = lines.len().saturating_add(2).min(side.height.into()) as u16;
            are_notes_shown = side_width > 0 && lines.len() + 2 <= height.into();
            cut_panel(&side_title(game), lines, Rect { height, ..side }, buffer, theme);
        }
        draw_lines([self.rule(game, is_busy, are_notes_shown, rule.width, theme)], rule, buffer);
        let [upper, lower] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(message.len().min(3) as u16)])
                .areas(foot);
        draw_lines(verdict, upper, buffer);
        self.choices.draw(game.choices(), upper, buffer, theme);
        draw_lines(message, lower, buffer);
    }

    /// The line above the choices. It has the status, and says so if there are new notes out of sight.
    fn rule(
        &self,
        game: &Game,
        is_busy: bool,
        are_notes_shown: bool,
        width: u16,
        theme: &Theme,
    ) -> Line<'static> {
        let status = match game.status() {
            _ if is_busy => "Writing…".to_owned(),
            _ if game.has_ended() => "The End".to_owned(),
            Some(status) => single_line(status),
            None => "What do you do?".to_owned(),
        };
        let new = game.notebook().iter().filter(|note| is_new(note, game)).count();
        let notes = match new > 0 && !are_notes_shown && !game.has_ended() {
            true => Span::styled(format!(" {NEW} {new} new {}: Tab ", noun("note", new)), theme.gold),
            false => Span::raw(""),
        };
        let room = usize::from(width).saturating_sub(notes.width() + 4);
        let status =
            Span::styled(format!(" {} ", fit(&status, room.saturating_sub(2)).trim_end()), theme.strong);
        let spare = room.saturating_sub(status.width());
        let before = if game.has_ended() { spare / 2 } else { 0 };
        let dashes = |count: usize| Span::styled("─".repeat(count), theme.faint);
        Line::from(vec![dashes(2 + before), status, dashes(spare - before), notes, dashes(2)])
    }
}

/// Whether a note was made in the latest turn.
fn is_new(note: &Note, game: &Game) -> bool {
    game.turns().last().is_none_or(|turn| note.event >= turn.event)
}

/// What stands in place of the choices once the game has ended.
fn verdict(game: &Game, width: u16, theme: &Theme) -> Vec<Line<'static>> {
    if !game.has_ended() {
        return Vec::new();
    }
    let mut lines = game.outcome().map_or_else(Vec::new, |outcome| {
        let (mark, style) = if outcome.is_good { ("★ ", theme.accent) } else { ("", theme.gold) };
        centred_text(&format!("{mark}{}", single_line(&outcome.text)), width, style)
    });
    let keys = "s keeps it as a story. v reads it from any side. n plays again.";
    lines.extend(centred_text(keys, width, theme.dim));
    lines
}

fn side_title(game: &Game) -> String {
    format!("You are {}", single_line(game.player_name()))
}

fn side_lines(game: &Game, width: u16, theme: &Theme) -> Vec<Line<'static>> {
    let heading = |text: &'static str, style: Style| vec![Line::styled(text, style)];
    let wants = game.wants().iter().flat_map(|want| hanging("·", &single_line(want), width, theme.text));
    let mut lines = match game.wants() {
        [] if game.has_ended() => paragraph("Your part is played.", width, theme.dim),
        [] => paragraph("You want nothing in particular just now.", width, theme.dim),
        _ => heading("What you want", theme.accent).into_iter().chain(wants).collect(),
    };
    if !game.notebook().is_empty() {
        lines.push(Line::default());
        lines.extend(heading("Your notebook", theme.accent));
        lines.extend(notebook_lines(game.notebook(), |note| is_new(note, game), width, theme));
    }
    lines
}
