//! One version of the story in the reader, with all that is needed to show it.

use std::cell::Cell;
use std::rc::Rc;

use ratatui::text::Line;

use super::passage::{Passage, passages};
use super::why::{Explanation, bulleted};
use super::world_map::{WorldMap, maps};
use crate::input::phrases::noun;
use crate::input::printable;
use crate::story::saved::read::ReplayError;
use crate::story::{Domain, Story};
use crate::tui::story::words::{goal_label, shortfalls};
use crate::tui::theme::Theme;
use crate::tui::widgets::paragraph;
use crate::wording;

pub struct Revision {
    pub story: Story,
    pub passages: Vec<Passage>,
    /// The map before each event, and after the last.
    maps: Vec<WorldMap>,
    /// One for each event.
    pub explanations: Vec<Explanation>,
    /// The goals that are met, in words.
    goals: Vec<String>,
    pub shortfalls: Vec<String>,
    /// Shared with the studio, if the story came from there.
    pub is_saved: Rc<Cell<bool>>,
    /// The person changed its course, so it is their work.
    pub is_rewritten: bool,
}

impl Revision {
    pub fn of(story: Story, domain: &Domain, is_saved: Rc<Cell<bool>>) -> Result<Self, ReplayError> {
        let drawn = story.drawn_domain(domain)?;
        let trace = story.replayed(&drawn)?;
        let met = story.goals.iter().filter(|it| it.met >= it.wanted).map(|it| match it.wanted {
            1 => goal_label(&drawn, &it.goal),
            count => format!("{} (×{count})", goal_label(&drawn, &it.goal)),
        });
        Ok(Self {
            passages: passages(&story),
            maps: maps(&story, &trace),
            explanations: (0..story.events.len())
                .map(|index| Explanation::of(&story, &trace, index))
                .collect(),
            goals: met.chain(story.subplots.iter().map(|name| goal_label(&drawn, name))).collect(),
            shortfalls: shortfalls(&story, &drawn),
            story,
            is_saved,
            is_rewritten: false,
        })
    }

    /// How many events come before a passage.
    pub fn events_before(&self, position: usize) -> usize {
        let passage = &self.passages[position];
        let scene_start = || self.story.scenes.get(passage.scene()).map_or(0, |scene| scene.events.start);
        passage.event.unwrap_or_else(scene_start).min(self.story.events.len())
    }

    /// The map just after a passage's event.
    pub fn map(&self, position: usize) -> &WorldMap {
        &self.maps[self.events_before(position) + usize::from(self.passages[position].event.is_some())]
    }

    /// The position of the passage that tells an event.
    pub fn position_of(&self, event: usize) -> Option<usize> {
        self.passages.iter().position(|passage| passage.event == Some(event))
    }

    /// How many of the first `count` passages tell an event.
    pub fn events_told(&self, count: usize) -> usize {
        self.passages.iter().take(count).filter(|passage| passage.event.is_some()).count()
    }

    /// What stands in place of an explanation while no event is chosen.
    pub fn summary(&self, width: u16, theme: &Theme) -> Vec<Line<'static>> {
        let text = |text: &str, style| paragraph(&printable(text), width, style);
        let count = self.events_told(usize::MAX);
        let score = wording::story::score(self.story.score);
        let goals = self.goals.iter().flat_map(|goal| bulleted(goal, width, usize::MAX, theme.text));
        let mut sections = vec![
            text("Choose an event with ↓ or a click, to see why it happened.", theme.text),
            text(if self.goals.is_empty() { "" } else { "Goals met:" }, theme.dim)
                .into_iter()
                .chain(goals)
                .collect(),
            text(&self.shortfalls.join(" "), theme.gold),
            text(&format!("{count} {}, score {score}", noun("event", count)), theme.dim),
        ];
        sections.retain(|lines| !lines.is_empty());
        sections.join(&Line::default())
    }
}
