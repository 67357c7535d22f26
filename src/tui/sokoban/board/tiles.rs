//! How each kind of square looks, as pixels or as text. The kinds differ in shape as well as colour, so that
//! they can be told apart without colour.

use ratatui::style::{Color, Style};

use super::squares::{BoardSquares, Mark};
use crate::sokoban::Direction;
use crate::sokoban::rules::moves::Cell;
use crate::tui::theme::{Palette, Theme};
use crate::tui::widgets::paint;

#[derive(Clone, Copy, PartialEq, Eq)]
enum TileKind {
    None,
    Wall,
    Goal,
    Box,
    PlacedBox,
    Player,
    PlayerOnGoal,
}

/// One sprite at each of three sizes: 4, 6 and 8 pixels square. `paint` gives the colour of each letter.
type Sprites = [&'static [&'static str]; 3];
const GOAL: Sprites = [
    &["....", ".oo.", ".oo.", "...."],
    &["......", "..oo..", ".o..o.", ".o..o.", "..oo..", "......"],
    &["........", "........", "...oo...", "..o..o..", "..o..o..", "...oo...", "........", "........"],
];
const BOX: Sprites = [
    &["wwww", "wWWw", "wWWw", "wwww"],
    &["wwwwww", "wWWWWw", "wWWWWw", "wWWWWw", "wWWWWw", "wwwwww"],
    &["wwwwwwww", "wWWWWWWw", "wWwWWwWw", "wWWwwWWw", "wWWwwWWw", "wWwWWwWw", "wWWWWWWw", "wwwwwwww"],
];
const PLACED_BOX: Sprites = [
    &["LLLL", "LllL", "LllL", "LLLL"],
    &["llllll", "lLllLl", "llLLll", "llLLll", "lLllLl", "llllll"],
    &["llllllll", "lLLLLLLl", "lLLllLLl", "lLlLLlLl", "lLlLLlLl", "lLLllLLl", "lLLLLLLl", "llllllll"],
];
const PLAYER: Sprites = [
    &[".ff.", "CCCC", ".CC.", "c..c"],
    &["..ff..", "..ff..", ".CCCC.", "f.CC.f", "..cc..", ".c..c."],
    &["..cccc..", "..fffcc.", "..ffff..", ".CCCCCC.", "f.CCCC.f", "..cccc..", "..c..c..", ".cc..cc."],
];

pub struct Tile {
    kind: TileKind,
    mark: Option<Mark>,
    /// Which of the two floor shades lies under it. `None` outside the walls.
    floor_shade: Option<usize>,
    /// Whether a wall here shows its darker front face, which it does if there is no wall below it.
    shows_front: bool,
    is_locked: bool,
}

impl Tile {
    pub fn at(board: BoardSquares<'_>, cell: Cell, mark: Option<Mark>) -> Self {
        let square = board.squares[cell];
        let kind = match (square.has_box, Some(cell) == board.player, square.goal) {
            _ if square.wall => TileKind::Wall,
            (true, _, true) => TileKind::PlacedBox,
            (true, _, false) => TileKind::Box,
            (_, true, true) => TileKind::PlayerOnGoal,
            (_, true, false) => TileKind::Player,
            (_, _, true) => TileKind::Goal,
            _ => TileKind::None,
        };
        Self {
            kind,
            mark,
            floor_shade: square.inside.then(|| (cell / board.width + cell % board.width) % 2),
            shows_front: !board.squares.get(cell + board.width).is_some_and(|below| below.wall),
            is_locked: board.locked.get(cell) == Some(&true),
        }
    }

    fn ground(&self, palette: &Palette) -> Color {
        match self.mark {
            Some(Mark::Dead) => palette.heat_of(1.0),
            Some(Mark::Destination) => palette.highlight,
            _ if self.is_locked => palette.highlight,
            _ => self.floor_shade.map_or(palette.background, |shade| palette.floor[shade]),
        }
    }

    /// The light and the dark shade of a wall.
    fn stone(&self, palette: &Palette) -> [Color; 2] {
        if self.is_locked { palette.cloth } else { palette.stone }
    }

    /// The tile's main colour, which is all that a shrunken preview shows of it.
    pub fn colour(&self, palette: &Palette) -> Color {
        match self.kind {
            TileKind::None => self.ground(palette),
            TileKind::Wall => palette.stone[0],
            TileKind::Goal => palette.berry,
            TileKind::Box => palette.wood[0],
            TileKind::PlacedBox => palette.leaf[0],
            TileKind::Player | TileKind::PlayerOnGoal => palette.cloth[0],
        }
    }

    /// A pixel of the tile when it is `side` pixels square: 4, 6 or 8.
    pub fn pixel(&self, side: usize, x: usize, y: usize, palette: &Palette) -> Color {
        let sprite = |sprites: Sprites| paint(sprites[side / 2 - 2], x, y, palette);
        let near_edge = |at: usize| at.min(side - 1 - at) < side.div_ceil(4);
        let is_rim = |at: usize| at == 0 || at + 1 == side;
        let is_in_arrow = |direction: Direction| {
            let (from_tip, across) =
                [(x, y), (y, x), (side - 1 - x, y), (side - 1 - y, x)][direction as usize];
            from_tip >= side / 2 && across.abs_diff(side - 1 - across) <= 2 * (from_tip - side / 2) + 1
        };
        let colour = match self.kind {
            _ if self.mark == Some(Mark::Cursor) && is_rim(x) && is_rim(y) => Some(palette.marker),
            _ if self.mark == Some(Mark::Cursor)
                && side > 4
                && near_edge(x)
                && near_edge(y)
                && (is_rim(x) || is_rim(y)) =>
            {
                Some(palette.marker)
            }
            _ if self.mark == Some(Mark::Selected) && (is_rim(x) || is_rim(y)) => Some(palette.marker),
            _ if matches!(self.mark, Some(Mark::Arrow(direction)) if is_in_arrow(direction)) => {
                Some(palette.marker)
            }
            TileKind::Box | TileKind::PlacedBox if self.is_locked && (is_rim(x) || is_rim(y)) => {
                Some(palette.cloth[1])
            }
            TileKind::None => None,
            TileKind::Wall => {
                Some(self.stone(palette)[usize::from(self.shows_front && y >= side - side / 3)])
            }
            TileKind::Goal => sprite(GOAL),
            TileKind::Box => sprite(BOX),
            TileKind::PlacedBox => sprite(PLACED_BOX),
            TileKind::Player => sprite(PLAYER),
            TileKind::PlayerOnGoal => sprite(PLAYER)
                .or((near_edge(x) && near_edge(y) && side > 4 || side == 4 && y >= 2)
                    .then_some(palette.berry)),
        };
        colour.unwrap_or(self.ground(palette))
    }

    /// One row of the tile as text, when it is `rows` high: 1 or 2. A locked tile has `!` at its top right.
    pub fn text(&self, rows: u16, row: u16, theme: &Theme) -> (String, Style) {
        let (small, large) = match self.kind {
            TileKind::None => match self.mark {
                Some(Mark::Dead) => ("××", [" ×× ", "    "]),
                Some(Mark::Destination) => ("··", [" ·· ", "    "]),
                Some(Mark::Arrow(direction)) => {
                    [("←←", [" ←← "; 2]), ("↑↑", [" ↑↑ "; 2]), ("→→", [" →→ "; 2]), ("↓↓", [" ↓↓ "; 2])]
                        [direction as usize]
                }
                _ => ("  ", ["    ", "    "]),
            },
            TileKind::Wall if theme.ascii || self.mark.is_some() || self.is_locked => {
                ("##", ["####", "####"])
            }
            TileKind::Wall => ("██", ["████", "████"]),
            TileKind::Goal if theme.ascii => ("()", [" .. ", " '' "]),
            TileKind::Goal => ("()", [" ╭╮ ", " ╰╯ "]),
            TileKind::Box if theme.ascii => ("[]", [r"/--\", r"\--/"]),
            TileKind::Box => ("[]", ["┏━━┓", "┗━━┛"]),
            TileKind::PlacedBox if theme.ascii => ("**", [r"/**\", r"\**/"]),
            TileKind::PlacedBox => ("**", ["┏**┓", "┗**┛"]),
            TileKind::Player => ("@@", [" @@ ", " @@ "]),
            TileKind::PlayerOnGoal if self.is_locked => ("++", ["(@@)", "(@@)"]),
            TileKind::PlayerOnGoal => ("(@", ["(@@)", "(@@)"]),
        };
        let style = theme.palette.as_ref().map_or(Style::new(), |palette| match self.kind {
            TileKind::Wall if self.is_locked => Style::new().fg(palette.cloth[1]).bg(palette.cloth[0]),
            TileKind::Wall => Style::new().fg(palette.stone[usize::from(theme.ascii)]).bg(palette.stone[0]),
            TileKind::Box | TileKind::PlacedBox => Style::new().fg(palette.ink).bg(self.colour(palette)),
            TileKind::None => Style::new().fg(palette.berry).bg(self.ground(palette)),
            _ => Style::new().fg(self.colour(palette)).bg(self.ground(palette)),
        });
        let style = match self.mark {
            Some(Mark::Cursor) => theme.alert,
            Some(Mark::Selected | Mark::Arrow(_)) => theme.selected,
            _ => style,
        };
        let is_scenery = matches!(self.kind, TileKind::None | TileKind::Wall);
        let mut text = if rows == 1 { small } else { large[usize::from(row)] }.to_owned();
        if self.is_locked && row == 0 {
            text.pop();
            text.push('!');
        }
        (text, if is_scenery { style } else { style.bold() })
    }
}
