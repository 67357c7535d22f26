//! Asks which part the player takes, in one draw of a domain.

use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::request::GameRequest;
use crate::input::single_line;
use crate::story::model::english::capitalised;
use crate::story::play::{Casting, Part};
use crate::tui::input::Input;
use crate::tui::job::Job;
use crate::tui::screen::{Context, KeyHint, Screen, Transition};
use crate::tui::story::prose::READING_WIDTH;
use crate::tui::theme::Theme;
use crate::tui::widgets::{NumberedList, centred, draw_lines, panel, paragraph};
use crate::wording::Worded;

/// The lines that are kept for the selected part, so that the panel keeps its size.
const DETAIL_HEIGHT: u16 = 5;

/// Opens the game for the part that was picked. The game's screen opens this one too, and so is not named here.
type Start = fn(GameRequest, &Context) -> Box<dyn Screen>;

pub struct PartPicker {
    start: Start,
    /// The screen whose place this one took, and to which Esc goes back.
    replaced: Option<Box<dyn Screen>>,
    request: GameRequest,
    job: Option<Job<Result<Vec<Part>, String>>>,
    /// The parts of this draw, or why there are none.
    parts: Result<Vec<Part>, String>,
    list: NumberedList,
}

impl PartPicker {
    pub fn new(request: GameRequest, start: Start, context: &Context) -> Self {
        let GameRequest { domain, settings, seed, .. } = request.clone();
        let job = context.jobs.submit(move |_, _| {
            Casting::new(&domain, &settings, seed).map(|it| it.parts()).map_err(|it| it.worded())
        });
        Self {
            start,
            replaced: None,
            request,
            job: Some(job),
            parts: Ok(Vec::new()),
            list: NumberedList::default(),
        }
    }

    pub fn in_place_of(self, screen: impl Screen + 'static) -> Self {
        Self { replaced: Some(Box::new(screen)), ..self }
    }

    fn parts(&self) -> &[Part] {
        self.parts.as_deref().unwrap_or_default()
    }

    fn details(&self, width: u16, theme: &Theme) -> Vec<Line<'static>> {
        match (&self.parts, self.parts().get(self.list.selected)) {
            (_, Some(Part { name, intro, .. })) if !intro.is_empty() => paragraph(
                &single_line(&format!("You are {name}, who {}.", intro.trim_end_matches('.'))),
                width,
                theme.text,
            ),
            (_, Some(part)) => paragraph(&single_line(&format!("You are {}.", part.name)), width, theme.text),
            (Err(reason), _) => paragraph(&single_line(reason), width, theme.gold),
            _ => paragraph("Writing the cast list…", width, theme.dim),
        }
    }
}

impl Screen for PartPicker {
    fn title(&self) -> String {
        format!("Play a story › {}", self.request.domain.title())
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        vec![
            KeyHint::new("↑↓", "choose", "Choose a part"),
            KeyHint::new("Enter", "play", "Play it; so do its number and a click"),
            KeyHint::new("n", "another draw", "Other people, and other trouble"),
            KeyHint::BACK,
        ]
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "The seed has drawn these people, and what is between them. You play one, and the others follow their own wants.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let item = |Part { name, about, .. }: &Part| match about.as_str() {
            "" => capitalised(name),
            about => format!("{}: {about}", capitalised(name)),
        };
        let items: Vec<String> = self.parts().iter().map(item).collect();
        let width = READING_WIDTH.min(area.width.saturating_sub(4));
        let height = NumberedList::height(&items, width);
        let inside =
            panel("Who will you be?", centred(area, width + 4, height + DETAIL_HEIGHT + 4), buffer, theme);
        let [_, list, _, details, foot] = Layout::vertical([
            Constraint::Max(1),
            Constraint::Fill(1),
            Constraint::Max(1),
            Constraint::Max(DETAIL_HEIGHT.min(inside.height / 2).saturating_sub(1)),
            Constraint::Max(1),
        ])
        .areas(inside);
        self.list.draw(&items, list, buffer, theme);
        draw_lines(self.details(width, theme), details, buffer);
        draw_lines(
            [Line::styled(format!("Seed {}", self.request.seed), theme.dim).right_aligned()],
            foot,
            buffer,
        );
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        let count = self.parts().len();
        match (self.list.handle(&input, count), input) {
            (Some(index), _) => {
                let request =
                    GameRequest { part: Some(self.parts()[index].key.clone()), ..self.request.clone() };
                return Transition::Replace((self.start)(request, context));
            }
            (_, Input::Back) => return self.replaced.take().map_or(Transition::Back, Transition::Replace),
            (_, Input::Letter('n')) => {
                let request = GameRequest { seed: context.take_seed(), ..self.request.clone() };
                *self = Self { replaced: self.replaced.take(), ..Self::new(request, self.start, context) };
            }
            _ => {}
        }
        Transition::Stay
    }

    fn refresh(&mut self, _: Instant, _: &mut Context) -> bool {
        let Some(parts) = self.job.as_ref().and_then(|job| job.reports().pop()) else { return false };
        (self.job, self.parts) = (None, parts);
        true
    }
}
