//! Pixel art in half blocks: each cell holds two square pixels, one above the other.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Color;

use crate::tui::theme::Palette;

/// Fills `area`, asking for each pixel by its column and row from the top left.
pub fn draw_pixels(area: Rect, buffer: &mut Buffer, colour: impl Fn(usize, usize) -> Color) {
    for position in area.intersection(buffer.area).positions() {
        let (x, y) = (usize::from(position.x - area.x), usize::from(position.y - area.y) * 2);
        let (upper, lower) = (colour(x, y), colour(x, y + 1));
        // A space has no seam, whatever the font.
        buffer[position].set_symbol(if upper == lower { " " } else { "▀" }).set_fg(upper).set_bg(lower);
    }
}

/// The colour of a picture's pixel. Each letter names a colour of the palette, a capital its light shade, and `.` is transparent.
pub fn paint(picture: &[&str], x: usize, y: usize, palette: &Palette) -> Option<Color> {
    let letter = *picture.get(y)?.as_bytes().get(x)?;
    let shade = usize::from(letter.is_ascii_lowercase());
    match letter.to_ascii_lowercase() {
        b's' => Some(palette.stone[shade]),
        b'w' => Some(palette.wood[shade]),
        b'l' => Some(palette.leaf[shade]),
        b'c' => Some(palette.cloth[shade]),
        b'f' => Some(palette.skin),
        b'o' => Some(palette.berry),
        b'k' => Some(palette.ink),
        _ => None,
    }
}
