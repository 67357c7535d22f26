//! The story of a game so far, with each choice shown where it was made.

use ratatui::text::Line;

use crate::input::single_line;
use crate::story::play::Game;
use crate::tui::story::prose::{centred_text, lay_out, title_lines};
use crate::tui::theme::Theme;
use crate::tui::widgets::hanging;

pub struct Transcript {
    pub lines: Vec<Line<'static>>,
    /// The line on which the latest turn starts.
    pub newest: usize,
}

impl Transcript {
    /// The earlier turns are dimmed.
    pub fn of(game: &Game, width: u16, theme: &Theme) -> Self {
        let (story, turns) = (game.story(), game.turns());
        let mut transcript = Self { lines: title_lines(story, width, theme), newest: 0 };
        let mut prose = lay_out(&story.scenes, width).into_iter().peekable();
        for made in 0..=turns.len() {
            let (is_newest, lines) = (made == turns.len(), &mut transcript.lines);
            if let Some(turn) = made.checked_sub(1).map(|index| &turns[index]) {
                lines.extend(lines.last().is_some_and(|line| line.width() > 0).then(Line::default));
                transcript.newest = lines.len();
                let style = if is_newest { theme.accent } else { theme.gold };
                lines.extend(hanging("›", &single_line(&turn.text), width, style));
            }
            let end = turns.get(made).map_or(usize::MAX, |next| next.scene);
            while let Some(line) = prose.next_if(|line| line.start.scene < end) {
                lines.push(Line::styled(line.text, if is_newest { theme.text } else { theme.dim }));
            }
        }
        if game.has_ended() {
            transcript.lines.push(Line::default());
            transcript.lines.extend(centred_text("•   •   •", width, theme.dim));
        }
        transcript
    }
}
