//! The reader's page: the title and the prose, with the chosen passage lit.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::passage::Passage;
use super::revision::Revision;
use crate::input::truncate;
use crate::tui::input::Input;
use crate::tui::story::prose::{
    ProseLine, READING_WIDTH, TextPosition, count_letters, lay_out, stop_lines, title_lines,
};
use crate::tui::theme::Theme;
use crate::tui::widgets::ScrollView;

/// The column to the left of the text, which holds the mark of the chosen passage.
const GUTTER: u16 = 1;

#[derive(Default)]
pub struct Page {
    view: ScrollView,
    /// The view follows the chosen passage unless the person has scrolled since choosing it.
    is_scrolled: bool,
    /// The prose as the last frame laid it out, and the number of lines above it.
    lines: RefCell<Vec<ProseLine>>,
    title_height: Cell<usize>,
}

impl Page {
    /// True if the input was for scrolling.
    pub fn scroll(&mut self, input: &Input) -> bool {
        let scrolled = self.view.handle(input);
        self.is_scrolled |= scrolled;
        scrolled
    }

    pub fn follow_cursor(&mut self) {
        self.is_scrolled = false;
    }

    /// The text in view, if the person has scrolled since choosing a passage.
    pub fn scrolled_to(&self) -> Option<Range<TextPosition>> {
        let (lines, visible) = (self.lines.borrow(), self.view.visible());
        let index = |line: usize| line.saturating_sub(self.title_height.get()).min(lines.len());
        let shown = &lines[index(visible.start)..index(visible.end)];
        self.is_scrolled.then_some(shown.first()?.start..shown.last()?.end())
    }

    /// The letter at a position on the screen, or the last of its line if the position is past that.
    pub fn letter_at(&self, position: Position) -> Option<TextPosition> {
        let (row, column) = self.view.locate(position)?;
        let lines = self.lines.borrow();
        let line = lines.get(row.checked_sub(self.title_height.get())?).filter(|it| !it.text.is_empty())?;
        let before = count_letters(truncate(&line.text, column.saturating_sub(GUTTER.into())).chars());
        Some(TextPosition { letter: (line.start.letter + before).min(line.end().letter - 1), ..line.start })
    }

    /// `causes` are tinted, and what follows a chosen event is dimmed. The gutter lies to the left of `area`.
    pub fn draw(
        &self,
        revision: &Revision,
        chosen: &Passage,
        causes: &[&Passage],
        area: Rect,
        buffer: &mut Buffer,
        theme: &Theme,
    ) {
        let area = area.centered_horizontally(Constraint::Max(READING_WIDTH));
        let lines = lay_out(revision.scenes(), area.width);
        let title = title_lines(&revision.story, area.width, theme);

        let first = lines.partition_point(|line| line.end() <= chosen.text.start);
        let last = lines.partition_point(|line| line.start < chosen.text.end);
        let is_start = chosen.event.is_none() && chosen.scene() == 0;
        let note = "Press a to accuse somebody, or to read on.";
        let foot = if revision.is_stopped() { stop_lines(note, area.width, theme) } else { Vec::new() };
        if !self.is_scrolled {
            let last = last + if revision.passages.last() == Some(chosen) { foot.len() } else { 0 };
            let rows = if is_start { 0..0 } else { title.len() + first..title.len() + last };
            self.view.reveal(rows, area.height);
        }
        // A space lies between two letters, and is inside a passage only if both of them are.
        let style_at = |at: TextPosition, is_space: bool| {
            let is_in =
                |passage: &Passage| passage.text.contains(&at) && !(is_space && at == passage.text.start);
            match chosen.event {
                Some(_) if is_in(chosen) => theme.selected,
                Some(_) if at >= chosen.text.end => theme.dim,
                Some(_) if causes.iter().any(|cause| is_in(cause)) => theme.gold,
                _ => theme.text,
            }
        };
        let prose = lines.iter().enumerate().map(|(index, line)| {
            let mark = Span::styled(if index == first && !is_start { "▸" } else { " " }, theme.accent);
            Line::from_iter([mark].into_iter().chain(styled_runs(line, &style_at)))
        });
        self.title_height.set(title.len());
        let with_gutter = Rect { x: area.x.saturating_sub(GUTTER), width: area.width + GUTTER, ..area };
        let with_gutter = if area.is_empty() { area } else { with_gutter };
        self.view.draw(title.into_iter().chain(prose).chain(foot).collect(), with_gutter, buffer, theme);
        self.lines.replace(lines);
    }
}

/// A line, cut wherever its style changes.
fn styled_runs(line: &ProseLine, style_at: &dyn Fn(TextPosition, bool) -> Style) -> Vec<Span<'static>> {
    let (mut runs, mut at): (Vec<Span<'static>>, _) = (Vec::new(), line.start);
    for character in line.text.chars() {
        let style = style_at(at, character.is_whitespace());
        match runs.last_mut() {
            Some(run) if run.style == style => run.content.to_mut().push(character),
            _ => runs.push(Span::styled(character.to_string(), style)),
        }
        at.letter += usize::from(!character.is_whitespace());
    }
    runs
}
