//! Framed panels and dialogs, and the layouts that several screens share.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Padding, Widget};

use super::{Form, draw_lines, paragraph};
use crate::tui::theme::Theme;

/// Draws a titled frame, and returns the space inside it.
pub fn panel(title: &str, area: Rect, buffer: &mut Buffer, theme: &Theme) -> Rect {
    let title = Span::styled(format!(" {title} "), theme.strong);
    let block = Block::bordered()
        .border_type(BorderType::Rounded)
        .border_style(theme.dim)
        .padding(Padding::horizontal(1))
        .title(title);
    let inside = block.inner(area).intersection(area);
    block.render(area, buffer);
    inside
}

/// A panel that says on its lower border how to see the lines that do not fit.
pub fn cut_panel(title: &str, lines: Vec<Line<'_>>, area: Rect, buffer: &mut Buffer, theme: &Theme) {
    let inside = panel(title, area, buffer, theme);
    if lines.len() > inside.height.into() && !inside.is_empty() {
        let hint = Line::styled(" Tab: more ", theme.gold);
        let width = (hint.width() as u16).min(inside.width);
        draw_lines([hint], Rect::new(inside.right() - width, inside.bottom(), width, 1), buffer);
    }
    draw_lines(lines, inside, buffer);
}

pub fn centred(area: Rect, width: u16, height: u16) -> Rect {
    area.centered(Constraint::Length(width), Constraint::Length(height))
}

/// Lines of `width` in a frame, over the middle of `area`.
pub fn dialog(title: &str, lines: Vec<Line<'_>>, width: u16, area: Rect, buffer: &mut Buffer, theme: &Theme) {
    let frame = centred(area, width.saturating_add(4), lines.len() as u16 + 2);
    Clear.render(frame, buffer);
    buffer.set_style(frame, theme.text);
    draw_lines(lines, panel(title, frame, buffer, theme), buffer);
}

pub fn confirm_deletion(title: &str, area: Rect, buffer: &mut Buffer, theme: &Theme) {
    let width = 56.min(area.width.saturating_sub(4));
    let question =
        format!("Delete {title} from the library? Press y to delete it, or any other key to keep it.");
    dialog("Delete", paragraph(&question, width, theme.text), width, area, buffer, theme);
}

/// A list and its preview. A narrow window has the list alone.
pub fn list_and_preview(area: Rect) -> [Rect; 2] {
    let list_width = if area.width < 56 { area.width } else { (area.width / 5 * 2).clamp(33, 48) };
    Layout::horizontal([Constraint::Length(list_width), Constraint::Fill(1)]).areas(area)
}

/// Draws a form at the top left, with its help. Returns the space below it and the space beside.
pub fn settings_beside(form: &Form, area: Rect, buffer: &mut Buffer, theme: &Theme) -> [Rect; 2] {
    let side_width = (area.width / 4).clamp(32, 48);
    let [side, main] = Layout::horizontal([Constraint::Length(side_width), Constraint::Fill(1)]).areas(area);
    let [settings, below] =
        Layout::vertical([Constraint::Length(form.height() + 4), Constraint::Fill(1)]).areas(side);
    let [fields, help] = Layout::vertical([Constraint::Length(form.height()), Constraint::Fill(1)])
        .areas(panel("Settings", settings, buffer, theme));
    form.draw(fields, buffer, theme);
    draw_lines(paragraph(form.help(), help.width, theme.dim), help, buffer);
    [below, main]
}
