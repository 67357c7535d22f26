//! The pictures of the home screen.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::tui::theme::Theme;
use crate::tui::widgets::{centred, draw_lines, draw_pixels, paint};

const LOGO: [&str; 5] = [
    "LLLLL.LLLL..LLLL.LLLL.W...W.WWWW..WWW..WWWW.W...W.WWWWW",
    "..L...L...L.L....L....W...W.W...W..W..W.....W...W...W..",
    "..L...LLLL..LLL..LLL..W.W.W.WWWW...W..W..WW.WWWWW...W..",
    "..L...L..L..L....L....WW.WW.W..W...W..W...W.W...W...W..",
    "..L...L...L.LLLL.LLLL.W...W.W...W.WWW..WWW..W...W...W..",
];

const TREE: [&str; 24] = [
    "..........llllll..........",
    ".......lllLLLLllll........",
    ".....llLLLLLLLLLllll......",
    "...lllLLLLLLoLLLllllll....",
    "..llLLLLLLLLLLllllLLlll...",
    ".llLLLoLLLLlllllLLLLLlll..",
    ".lLLLLLLLllllllLLLLoLllll.",
    "llLLLLLllllLLLllLLLLllllll",
    "lllLLlllllLLLLLlllllllllll",
    "lllllllllllLoLllllllLLllll",
    ".llllwllllllllllllwlllloll",
    "..lollwlllwllwlllwlllllll.",
    "...llllww.wllw.wwllllll...",
    ".....ll.wwwwwwww..lll.....",
    "..........Wwww............",
    "..........Wwww............",
    "..........Wwww.cc.........",
    "..........Wwww.ff.........",
    ".llll.....WwwwCCCCwwww....",
    ".lLll.....Wwww.CC.wWWw....",
    ".llLl....WWwwwwcc.wWWw....",
    ".llll...WWwwwwc.c.wwww.oo.",
    "SSSSSSSSSSSSSSSSSSSSSSSSSS",
    "ssssssssssssssssssssssssss",
];

const PLAIN_TREE: [&str; 12] = [
    r"  o   o   o   o   o   o ",
    r"   \ /     \ /     \ /  ",
    r"    o       o       o   ",
    r"     \     /       /    ",
    r"      \   /   o   /     ",
    r"       \ /     \ /      ",
    r"        o       o       ",
    r"         \     /        ",
    r"          \   /         ",
    r"           | |          ",
    r"           | |  @@[]  ()",
    r"########################",
];

pub const LOGO_SIZE: (u16, u16) = (LOGO[0].len() as u16, 3);
pub const TREE_SIZE: (u16, u16) = (TREE[0].len() as u16, 12);

pub fn logo(area: Rect, buffer: &mut Buffer, theme: &Theme) {
    match theme.pixel_palette().filter(|_| area.width >= LOGO_SIZE.0 && area.height >= LOGO_SIZE.1) {
        Some(palette) => draw_pixels(centred(area, LOGO_SIZE.0, LOGO_SIZE.1), buffer, |x, y| {
            paint(&LOGO, x, y, palette).unwrap_or(palette.background)
        }),
        None => draw_lines(
            [Line::styled("T R E E W R I G H T", theme.accent).centered()],
            centred(area, area.width, 1),
            buffer,
        ),
    }
}

pub fn tree(area: Rect, buffer: &mut Buffer, theme: &Theme) {
    match theme.pixel_palette() {
        Some(palette) => {
            draw_pixels(area, buffer, |x, y| paint(&TREE, x, y, palette).unwrap_or(palette.background))
        }
        None => draw_lines(PLAIN_TREE.map(|row| Line::styled(row, theme.gold)), area, buffer),
    }
}
