//! Text measured by its width on screen.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

use crate::input::{truncate, wrap};
use crate::tui::theme::Theme;

pub fn draw_lines<'a>(lines: impl IntoIterator<Item = Line<'a>>, area: Rect, buffer: &mut Buffer) {
    lines.into_iter().zip(area.rows()).for_each(|(line, row)| line.render(row, buffer));
}

/// `text` padded or cut to exactly `width`.
pub fn fit(text: &str, width: usize) -> String {
    let cut = if text.width() > width && width > 0 {
        format!("{}…", truncate(text, width - 1))
    } else {
        truncate(text, width).to_owned()
    };
    let padding = " ".repeat(width.saturating_sub(cut.width()));
    cut + &padding
}

pub fn paragraph(text: &str, width: u16, style: Style) -> Vec<Line<'static>> {
    wrap(text, width.into()).into_iter().map(|line| Line::styled(line, style)).collect()
}

/// A paragraph that is indented, with a one-column mark before its first line.
pub fn hanging(mark: &str, text: &str, width: u16, style: Style) -> Vec<Line<'static>> {
    let marked = |(row, line)| Line::styled(format!("{} {line}", if row == 0 { mark } else { " " }), style);
    wrap(text, width.saturating_sub(2).into()).into_iter().enumerate().map(marked).collect()
}

/// A label, and its value at the right.
pub fn labelled_value(label: &str, value: String, width: u16, theme: &Theme) -> Line<'static> {
    let label = fit(label, usize::from(width).saturating_sub(value.width()));
    Line::from(vec![Span::styled(label, theme.dim), Span::styled(value, theme.strong)])
}

/// A bar of `width` cells, filled by `share`. Any share above zero shows.
pub fn progress_bar(share: f64, width: usize, theme: &Theme) -> [Span<'static>; 2] {
    let filled = ((share * width as f64) as usize).max(usize::from(share > 0.0)).min(width);
    [Span::styled("━".repeat(filled), theme.accent), Span::styled("·".repeat(width - filled), theme.dim)]
}

/// `word`, and a progress bar in the rest of the width.
pub fn labelled_progress(word: &'static str, share: f64, width: u16, theme: &Theme) -> Line<'static> {
    let bar = progress_bar(share, usize::from(width).saturating_sub(word.len()), theme);
    Line::from_iter([Span::raw(word)].into_iter().chain(bar))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_characters_are_cut_and_wrapped_by_their_width() {
        assert_eq!([fit("倉庫番です", 6), fit("ab", 4), fit("ab", 0)], ["倉庫… ", "ab  ", ""]);
        assert_eq!(wrap("a bc 倉庫番です d", 4), ["a bc", "倉庫", "番で", "す d"]);
    }
}
