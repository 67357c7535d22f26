//! The one palette. Its colours are from the 256 that every colour terminal has, and it paints its
//! own background, so it is readable whatever the terminal's is.

use ratatui::style::{Color, Style};

use crate::store::{DisplaySettings, ThemeName};

/// The colours of pixel art.
#[derive(Clone, Copy)]
pub struct Palette {
    pub background: Color,
    pub floor: [Color; 2],
    /// These pairs are a light and a dark shade.
    pub stone: [Color; 2],
    pub wood: [Color; 2],
    pub leaf: [Color; 2],
    pub cloth: [Color; 2],
    pub skin: Color,
    pub berry: Color,
    pub ink: Color,
    /// The marker that points at a square, and the background of the squares that can be chosen.
    pub marker: Color,
    pub highlight: Color,
    /// Two colour ramps from low to high: one for the background of a cell, and one for a symbol in it.
    heat: [Color; 6],
    heat_marks: [Color; 6],
    team: [Color; 10],
}

fn on_ramp(ramp: &[Color], share: f64) -> Color {
    ramp[((share * (ramp.len() - 1) as f64) as usize).min(ramp.len() - 1)]
}

impl Palette {
    /// The last colour is for a share of 1 or more.
    pub fn heat_of(&self, share: f64) -> Color {
        on_ramp(&self.heat, share)
    }
}

#[derive(Clone, Copy)]
pub struct Theme {
    pub text: Style,
    pub dim: Style,
    pub faint: Style,
    pub wall: Style,
    pub strong: Style,
    pub accent: Style,
    pub gold: Style,
    pub bar: Style,
    pub selected: Style,
    pub alert: Style,
    /// `None` when there are no colours at all.
    pub palette: Option<Palette>,
    pub ascii: bool,
    pub largest_tile: u16,
}

impl Theme {
    pub fn from_environment(display: &DisplaySettings) -> Self {
        let variable = |name| std::env::var(name).unwrap_or_default();
        let theme = match display.theme {
            // Crossterm drops every colour under NO_COLOR, so no other theme would show properly.
            _ if !variable("NO_COLOR").is_empty() => ThemeName::Mono,
            ThemeName::Auto
                if variable("COLORFGBG").ends_with(";15") || variable("COLORFGBG").ends_with(";7") =>
            {
                ThemeName::Light
            }
            chosen => chosen,
        };
        Self::new(&DisplaySettings { theme, ..*display })
    }

    pub fn new(display: &DisplaySettings) -> Self {
        let plain = Style::new();
        let mono = Self {
            text: plain,
            dim: plain,
            faint: plain,
            wall: plain,
            strong: plain.bold(),
            accent: plain.bold(),
            gold: plain,
            bar: plain.reversed(),
            selected: plain.reversed(),
            alert: plain.reversed().bold(),
            palette: None,
            ascii: display.ascii,
            largest_tile: display.largest_tile,
        };
        if display.theme == ThemeName::Mono {
            return mono;
        }
        let shade = |dark: u8, light: u8| {
            Color::Indexed(if display.theme == ThemeName::Light { light } else { dark })
        };
        let palette = Palette {
            background: shade(233, 231),
            floor: [shade(235, 254), shade(236, 255)],
            stone: [shade(66, 109), shade(23, 66)],
            wood: [shade(179, 179), shade(130, 130)],
            leaf: [shade(150, 114), shade(28, 28)],
            cloth: [shade(75, 32), shade(25, 24)],
            skin: shade(223, 216),
            berry: shade(204, 161),
            ink: shade(232, 232),
            marker: shade(231, 21),
            highlight: shade(17, 153),
            heat: [(234, 255), (236, 230), (238, 229), (58, 223), (94, 216), (52, 217)]
                .map(|(dark, light)| shade(dark, light)),
            heat_marks: [(71, 28), (107, 64), (143, 100), (179, 136), (208, 166), (203, 160)]
                .map(|(dark, light)| shade(dark, light)),
            team: [
                (81, 25),
                (213, 127),
                (120, 28),
                (221, 130),
                (141, 55),
                (209, 160),
                (51, 30),
                (190, 64),
                (218, 168),
                (111, 62),
            ]
            .map(|(dark, light)| shade(dark, light)),
        };
        Self {
            text: plain.fg(shade(252, 235)).bg(palette.background),
            dim: plain.fg(shade(246, 241)),
            faint: plain.fg(shade(240, 249)),
            wall: plain.fg(palette.stone[0]),
            strong: plain.fg(shade(231, 232)).bold(),
            accent: plain.fg(shade(150, 22)).bold(),
            gold: plain.fg(shade(179, 130)),
            bar: plain.fg(shade(252, 235)).bg(shade(236, 253)),
            selected: plain.fg(shade(231, 232)).bg(shade(23, 151)).bold(),
            alert: plain.fg(shade(231, 231)).bg(shade(88, 124)),
            palette: Some(palette),
            ..mono
        }
    }

    pub fn heat_mark(&self, share: f64) -> Style {
        self.palette.map_or(Style::new(), |palette| Style::new().fg(on_ramp(&palette.heat_marks, share)))
    }

    /// Robots count from 0 here, and from 1 in their names.
    pub fn robot(&self, robot: usize) -> Style {
        self.palette.map_or(Style::new(), |palette| Style::new().fg(palette.team[robot % palette.team.len()]))
    }

    /// The palette, if half blocks may be used to draw with it.
    pub fn pixel_palette(&self) -> Option<&Palette> {
        self.palette.as_ref().filter(|_| !self.ascii)
    }
}
