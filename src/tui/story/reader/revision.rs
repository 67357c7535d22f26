//! One version of the story in the reader, with all that is needed to show it.

use std::cell::Cell;
use std::rc::Rc;

use ratatui::text::Line;

use super::passage::{Passage, passages};
use super::viewpoint::Viewpoint;
use super::why::{Explanation, bulleted};
use super::world_map::{WorldMap, maps};
use crate::input::phrases::noun;
use crate::input::{printable, single_line};
use crate::story::model::english::capitalised;
use crate::story::model::term::EntityKind;
use crate::story::model::trace::Trace;
use crate::story::mystery::{Note, notebook};
use crate::story::saved::read::ReplayError;
use crate::story::{Domain, Scene, Story};
use crate::tui::story::words::{goal_label, shortfalls};
use crate::tui::theme::Theme;
use crate::tui::widgets::paragraph;
use crate::wording;

pub struct Revision {
    pub story: Story,
    /// The first scene that is held back, while the reader has not asked for a mystery's solution.
    stop: Option<usize>,
    /// Only those before the stop, so that the cursor cannot pass it.
    pub passages: Vec<Passage>,
    /// The key and the name of everybody who takes part, in the order of the names.
    pub actors: Vec<(String, String)>,
    /// The viewer's notes, in the order in which they were made.
    notes: Vec<Note>,
    /// The map before each event, and after the last.
    maps: Vec<WorldMap>,
    /// One for each event.
    pub explanations: Vec<Explanation>,
    /// The goals that are met, in words. One actor's side has none, since they tell how the story ends.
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
        let (view, stop) = (Viewpoint::of(&story, &trace), story.reveal());
        let goals = met.chain(story.subplots.iter().map(|name| goal_label(&drawn, name)));
        Ok(Self {
            stop,
            passages: passages(&story, stop.unwrap_or(usize::MAX)),
            actors: actors(&story, &trace),
            notes: view
                .as_ref()
                .map_or_else(Vec::new, |view| notebook(&trace, view.viewer, story.prose_seed)),
            maps: maps(&story, &trace, view.as_ref()),
            explanations: (0..story.events.len())
                .map(|index| Explanation::of(&story, &trace, view.as_ref(), index))
                .collect(),
            goals: goals.filter(|_| view.is_none()).collect(),
            shortfalls: shortfalls(&story, &drawn),
            story,
            is_saved,
            is_rewritten: false,
        })
    }

    /// The key of a mystery's culprit.
    pub fn culprit(&self) -> Option<&String> {
        self.story.mystery.as_ref().map(|mystery| &mystery.culprit)
    }

    pub fn is_stopped(&self) -> bool {
        self.stop.is_some()
    }

    /// Lets the page go on to the end, and returns the position of the first passage that was held back.
    pub fn lift_stop(&mut self) -> usize {
        let position = self.passages.len();
        (self.stop, self.passages) = (None, passages(&self.story, usize::MAX));
        position
    }

    /// The scenes on the page.
    pub fn scenes(&self) -> &[Scene] {
        &self.story.scenes[..self.stop.unwrap_or(self.story.scenes.len())]
    }

    /// The name of the actor from whose side the story is told.
    pub fn viewer_name(&self) -> Option<&str> {
        let viewer = self.story.viewer.as_ref()?;
        self.actors.iter().find(|(key, _)| key == viewer).map(|(_, name)| name.as_str())
    }

    pub fn has_notes(&self) -> bool {
        !self.notes.is_empty()
    }

    /// The notes that have been made by the end of a passage.
    pub fn notes_at(&self, position: usize) -> &[Note] {
        // A journey that ends the page has no passage of its own, and may still have led to a note.
        let done = match self.scenes().last() {
            Some(scene) if position + 1 == self.passages.len() => scene.events.end,
            _ => self.events_done(position),
        };
        &self.notes[..self.notes.partition_point(|note| note.event < done)]
    }

    fn events_done(&self, position: usize) -> usize {
        self.events_before(position) + usize::from(self.passages[position].event.is_some())
    }

    /// How many events come before a passage.
    pub fn events_before(&self, position: usize) -> usize {
        let passage = &self.passages[position];
        let scene_start = || self.story.scenes.get(passage.scene()).map_or(0, |scene| scene.events.start);
        passage.event.unwrap_or_else(scene_start).min(self.story.events.len())
    }

    /// The map just after a passage's event.
    pub fn map(&self, position: usize) -> &WorldMap {
        &self.maps[self.events_done(position)]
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
        let side = self.viewer_name().map_or(String::new(), |name| {
            format!("You are reading what {name} saw and learned. Press v for another side.")
        });
        let mut sections = vec![
            text(&side, theme.text),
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

fn actors(story: &Story, trace: &Trace<'_>) -> Vec<(String, String)> {
    let domain = trace.last().domain;
    let takes_part = |key: &String| {
        story.viewer.as_ref() == Some(key)
            || story.cast.iter().any(|member| member.key == *key)
            || story.events.iter().any(|event| event.arguments().contains(key))
            || story.mystery.as_ref().is_some_and(|mystery| mystery.suspects.contains(key))
    };
    let actors =
        domain.all(EntityKind::Actor).map(|id| &domain.entities[id]).filter(|it| takes_part(&it.key));
    let mut actors: Vec<_> =
        actors.map(|it| (it.key.clone(), capitalised(&single_line(&it.first_mention)))).collect();
    actors.sort_by(|(_, one), (_, other)| one.cmp(other));
    actors
}
