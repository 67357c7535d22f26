//! Arranges the reader's page, explanation and map for the size of the window.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::page::Page;
use super::passage::Passage;
use super::revision::Revision;
use crate::input::printable;
use crate::story::mystery::Note;
use crate::tui::input::Input;
use crate::tui::story::notebook::notebook_lines;
use crate::tui::story::prose::READING_WIDTH;
use crate::tui::theme::Theme;
use crate::tui::widgets::{ScrollView, cut_panel, draw_lines, panel, paragraph};

/// A panel's borders and padding take this many columns, and its borders this many rows.
const FRAME_WIDTH: u16 = 4;
const FRAME_HEIGHT: u16 = 2;
/// The page with generous margins.
const PAGE_WIDTH: u16 = READING_WIDTH + FRAME_WIDTH + 6;
const WHY_WIDTH: u16 = 52;
const MAP_WIDTH: u16 = 38;
/// The least widths of a window that has the explanation beside the page, and the map in a column of its own.
const TWO_COLUMNS: u16 = 64;
const THREE_COLUMNS: u16 = 150;

/// The panel that has the window to itself.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Enlarged {
    Why,
    Map,
    Notebook,
}

#[derive(Default)]
pub struct Panels {
    pub page: Page,
    enlarged: Option<Enlarged>,
    /// Scrolls the enlarged panel.
    view: ScrollView,
}

impl Panels {
    pub fn shows_page(&self) -> bool {
        self.enlarged.is_none()
    }

    pub fn enlarge_next(&mut self, has_notes: bool) {
        self.view = ScrollView::default();
        self.enlarged = match self.enlarged {
            None => Some(Enlarged::Why),
            Some(Enlarged::Why) => Some(Enlarged::Map),
            Some(Enlarged::Map) if has_notes => Some(Enlarged::Notebook),
            Some(_) => None,
        };
    }

    /// Goes back to the page with the others beside it. False if that was shown already.
    pub fn show_all(&mut self) -> bool {
        self.enlarged.take().is_some()
    }

    /// True if the input was for scrolling.
    pub fn scroll(&mut self, input: &Input) -> bool {
        if self.shows_page() { self.page.scroll(input) } else { self.view.handle(input) }
    }

    pub fn follow_cursor(&mut self) {
        self.page.follow_cursor();
        self.view = ScrollView::default();
    }

    /// `position` is that of the chosen passage, and `message` goes at the foot of the main panel.
    pub fn draw(
        &self,
        revision: &Revision,
        position: usize,
        message: Option<&str>,
        area: Rect,
        buffer: &mut Buffer,
        theme: &Theme,
    ) {
        let moment = Moment { revision, position, theme };
        let main = match self.enlarged {
            Some(_) => area.centered_horizontally(Constraint::Max(READING_WIDTH + FRAME_WIDTH + 2)),
            None => moment.draw_sides(area, buffer),
        };
        let title = match self.enlarged {
            None => moment.scene_title(),
            Some(Enlarged::Why) => moment.why_title(),
            Some(Enlarged::Map) => moment.map_title().to_owned(),
            Some(Enlarged::Notebook) => "The notebook so far".to_owned(),
        };
        let inside = panel(&title, main, buffer, theme);
        let message = paragraph(message.unwrap_or_default(), inside.width, theme.accent);
        let message_height = (message.len().min(100) as u16).min(inside.height / 2 + 1);
        let [text, foot] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(message_height)]).areas(inside);
        match self.enlarged {
            None => self.page.draw(revision, moment.chosen(), &moment.causes(), text, buffer, theme),
            Some(Enlarged::Notebook) => self.view.draw(moment.notebook(text.width), text, buffer, theme),
            Some(Enlarged::Why) => self.view.draw(moment.why_with_text(text.width), text, buffer, theme),
            Some(Enlarged::Map) => {
                self.view.draw(revision.map(position).list(text.width, theme), text, buffer, theme)
            }
        }
        draw_lines(message, foot, buffer);
    }
}

/// The story at the chosen passage.
struct Moment<'a> {
    revision: &'a Revision,
    position: usize,
    theme: &'a Theme,
}

impl Moment<'_> {
    fn chosen(&self) -> &Passage {
        &self.revision.passages[self.position]
    }

    fn causes(&self) -> Vec<&Passage> {
        let Revision { explanations, passages, .. } = self.revision;
        let causes = self.chosen().event.into_iter().flat_map(|event| &explanations[event].causes);
        causes.filter_map(|&cause| self.revision.position_of(cause)).map(|it| &passages[it]).collect()
    }

    fn scene_title(&self) -> String {
        let (scenes, index) = (&self.revision.story.scenes, self.chosen().scene());
        scenes
            .get(index)
            .map_or("Story".to_owned(), |it| format!("{}/{} {}", index + 1, scenes.len(), it.heading))
    }

    fn map_title(&self) -> &'static str {
        if self.revision.story.viewer.is_some() { "Last seen" } else { "Who is where" }
    }

    fn notebook(&self, width: u16) -> Vec<Line<'static>> {
        let is_new = |note: &Note| Some(note.event) == self.chosen().event;
        notebook_lines(self.revision.notes_at(self.position), is_new, width, self.theme)
    }

    fn why_title(&self) -> String {
        let [number, count] = [self.position + 1, usize::MAX].map(|it| self.revision.events_told(it));
        match self.chosen().event {
            None => "The story".to_owned(),
            // A gap in the indices would show that the viewer has missed something.
            Some(_) if self.revision.story.viewer.is_some() => format!("Event {number} of {count}, and why"),
            Some(index) => format!("Event {number} of {count} (#{index}), and why"),
        }
    }

    fn why(&self, width: u16, height: usize) -> Vec<Line<'static>> {
        match self.chosen().event {
            Some(event) => self.revision.explanations[event].lines(width, height, self.theme),
            None => self.revision.summary(width, self.theme),
        }
    }

    /// The explanation for when the page is out of sight, so that it begins with the event itself.
    fn why_with_text(&self, width: u16) -> Vec<Line<'static>> {
        let text = self.chosen().event.map(|event| printable(&self.revision.story.events[event].text));
        let text =
            text.map(|text| [paragraph(&text, width, self.theme.strong), vec![Line::default()]].concat());
        [text.unwrap_or_default(), self.why(width, usize::MAX)].concat()
    }

    /// Draws the explanation and the map where there is room for them, and returns the space for the page.
    fn draw_sides(&self, area: Rect, buffer: &mut Buffer) -> Rect {
        if area.width < TWO_COLUMNS {
            return area;
        }
        let map_width = if area.width < THREE_COLUMNS { 0 } else { (area.width / 5).min(MAP_WIDTH) };
        let why_width = ((area.width - map_width) / 5 * 2).min(WHY_WIDTH);
        let stage = area.centered_horizontally(Constraint::Max(map_width + PAGE_WIDTH + why_width));
        let columns = [Constraint::Length(map_width), Constraint::Fill(1), Constraint::Length(why_width)];
        let [left, page, right] = Layout::horizontal(columns).areas(stage);

        // A map that shares a column with the explanation is sure of a quarter of it.
        let width = why_width - FRAME_WIDTH;
        let kept_for_map = if map_width == 0 { right.height / 4 } else { 0 };
        let room = right.height - kept_for_map;
        let why = self.why(width, room.saturating_sub(FRAME_HEIGHT).into());
        let height = (why.len().min(room.into()) as u16).saturating_add(FRAME_HEIGHT).min(room);
        let [upper, lower] = Layout::vertical([Constraint::Length(height), Constraint::Fill(1)]).areas(right);
        cut_panel(&self.why_title(), why, upper, buffer, self.theme);

        // A mystery's notebook is worth more than its map, and takes the map's place if there is no room for both.
        if self.revision.has_notes() {
            cut_panel("The notebook so far", self.notebook(width), lower, buffer, self.theme);
            if map_width == 0 {
                return page;
            }
        }
        let (map, map_area) = (self.revision.map(self.position), if map_width == 0 { lower } else { left });
        if map_width == 0 || !map.draw_framed(map_area, buffer, self.theme) {
            let list = map.list(map_area.width.saturating_sub(FRAME_WIDTH), self.theme);
            cut_panel(self.map_title(), list, map_area, buffer, self.theme);
        }
        page
    }
}
