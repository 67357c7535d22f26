//! What surrounds every screen: the header, the footer, notices and the help page.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Widget};
use unicode_width::UnicodeWidthStr;

use super::screen::KeyHint;
use super::theme::Theme;
use super::widgets::{dialog, draw_lines};
use crate::input::wrap;

const HELP_WIDTH: u16 = 70;

pub fn header(title: &str, area: Rect, buffer: &mut Buffer, theme: &Theme) {
    let title = if title.is_empty() { String::new() } else { format!("› {title}") };
    Line::from(vec![Span::styled(" Treewright ", theme.accent), Span::raw(title)])
        .style(theme.bar)
        .render(area, buffer);
}

/// Draws as many of `hints` as fit before `always`, and says where each went.
pub fn footer(
    hints: &[KeyHint],
    always: &[KeyHint],
    area: Rect,
    buffer: &mut Buffer,
    theme: &Theme,
) -> Vec<(Rect, KeyHint)> {
    let line = |hint: &KeyHint| {
        Line::from(vec![
            Span::styled(format!(" {}", hint.key), theme.accent),
            Span::raw(format!(" {} ", hint.label)),
        ])
    };
    let reserved: usize = always.iter().map(|hint| line(hint).width()).sum();
    let mut room = usize::from(area.width).saturating_sub(reserved);
    let fitting = hints
        .iter()
        .take_while(|hint| room.checked_sub(line(hint).width()).map(|left| room = left).is_some());
    let shown: Vec<KeyHint> = fitting.chain(always).copied().collect();

    buffer.set_style(area, theme.bar);
    let mut x = area.x;
    let mut placed = Vec::new();
    for (index, hint) in shown.iter().enumerate() {
        if index + always.len() == shown.len() {
            x = x.max(area.right().saturating_sub(reserved as u16));
        }
        let rect = Rect { x, width: line(hint).width() as u16, ..area }.intersection(area);
        line(hint).render(rect, buffer);
        x = x.saturating_add(rect.width);
        placed.push((rect, *hint));
    }
    placed
}

pub fn notice(text: &str, area: Rect, buffer: &mut Buffer, theme: &Theme) {
    let lines: Vec<Line<'_>> = wrap(text, area.width.saturating_sub(4).into())
        .into_iter()
        .map(|line| Line::raw(format!(" ! {line}")))
        .collect();
    let [_, strip] =
        Layout::vertical([Constraint::Fill(1), Constraint::Length(lines.len().min(6) as u16)]).areas(area);
    Clear.render(strip, buffer);
    buffer.set_style(strip, theme.alert);
    draw_lines(lines, strip, buffer);
}

pub fn help(about: &[&str], hints: &[KeyHint], area: Rect, buffer: &mut Buffer, theme: &Theme) {
    let width = HELP_WIDTH.min(area.width.saturating_sub(4));
    let mut lines: Vec<Line<'_>> = Vec::new();
    for paragraph in about {
        lines.extend(wrap(paragraph, width.into()).into_iter().chain([String::new()]).map(Line::raw));
    }
    let key_width = hints.iter().map(|hint| hint.key.width()).max().unwrap_or(0);
    lines.extend(hints.iter().map(|hint| {
        Line::from(vec![
            Span::styled(format!("{:>key_width$}  ", hint.key), theme.accent),
            Span::raw(hint.meaning),
        ])
    }));
    // The screen behind is cleared, since the parts that showed round the page would distract.
    Clear.render(area, buffer);
    buffer.set_style(area, theme.text);
    dialog("Help (any key closes it)", lines, width, area, buffer, theme);
}

/// The last step of a frame under `--ascii`, so that no widget or title can slip past it.
pub fn restrict_to_ascii(buffer: &mut Buffer) {
    for cell in buffer.content.iter_mut().filter(|cell| !cell.symbol().is_ascii()) {
        let plain = match cell.symbol() {
            "─" | "·" => "-",
            "│" => "|",
            "╭" | "╮" | "╰" | "╯" => "+",
            "←" | "◂" => "<",
            "→" | "▸" | "›" => ">",
            "↑" => "^",
            "↓" => "v",
            "★" | "●" | "•" => "*",
            "×" | "✓" => "x",
            "☆" | "░" | "…" | "▁" | "▂" | "▃" => ".",
            "▄" | "▅" | "▆" => ":",
            "▇" | "■" | "█" | "━" => "#",
            _ => "?",
        };
        cell.set_symbol(plain);
    }
}
