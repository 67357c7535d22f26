//! The versions of a story that the reader has made: by rewriting it, by asking for another, or by changing sides.

use std::rc::Rc;

use super::passage::Passage;
use super::revision::Revision;
use crate::story::settings::{Pins, Settings};
use crate::story::{Domain, Request, Story};
use crate::tui::screen::Context;
use crate::tui::story::search::{StorySearch, start_search};

/// What a search is for.
#[derive(Clone, Copy)]
enum Purpose {
    /// A new course for the story after this many events.
    Rewrite(usize),
    Another,
}

/// A `position` is that of the reader's cursor, as an index into a revision's passages.
pub struct Versions {
    pub current: Revision,
    domain: Domain,
    /// The pins that hold for another story too. A rewrite pins the whole draw, which does not count.
    pins: Pins,
    /// The side from which another story is told.
    view: Option<String>,
    /// The undo stack: earlier revisions, each with the position that the cursor had.
    earlier: Vec<(Revision, usize)>,
    search: Option<(StorySearch, Purpose)>,
}

impl Versions {
    pub fn new(current: Revision, domain: Domain, pins: Pins) -> Self {
        let Settings { view, player, .. } = &current.story.settings;
        let view = view.clone().filter(|_| player.is_none());
        Self { current, domain, pins, view, earlier: Vec::new(), search: None }
    }

    pub fn is_unsaved(&self) -> bool {
        self.current.is_rewritten && !self.current.is_saved.get()
    }

    pub fn is_searching(&self) -> bool {
        self.search.is_some()
    }

    /// False if no search was under way.
    pub fn cancel_search(&mut self) -> bool {
        self.search.take().is_some()
    }

    /// Starts to rewrite the story from a passage on. With `forbid`, the event there may not happen. False if the
    /// passage has no event to start from.
    pub fn branch(&mut self, position: usize, forbid: bool, context: &mut Context) -> bool {
        let (story, index) = (&self.current.story, self.current.events_before(position));
        if index == story.events.len() && index > 0
            || forbid && self.current.passages[position].event.is_none()
        {
            return false;
        }
        let mut settings = story.branching_at(index, forbid);
        // The journeys that the cursor skips just before an event were made for its sake, so they go with it.
        let last_kept = (0..index)
            .rfind(|&event| !story.events[event].movement || self.current.position_of(event).is_some());
        settings.keep.truncate(last_kept.map_or(0, |event| event + 1));
        let purpose = Purpose::Rewrite(settings.keep.len());
        let request = Request::new(self.domain.clone()).settings(settings).prose_seed(story.prose_seed);
        self.search = Some((start_search(request.seed(context.take_seed()), context), purpose));
        true
    }

    pub fn ask_for_another(&mut self, context: &mut Context) {
        let (next, pins, view) = (self.current.story.next_settings(), self.pins.clone(), self.view.clone());
        let settings = Settings { keep: Vec::new(), forbid: Vec::new(), pins, view, ..next };
        let request = Request::new(self.domain.clone()).settings(settings);
        self.search = Some((start_search(request.seed(context.take_seed()), context), Purpose::Another));
    }

    /// Once a search has ended, takes its story and returns the new position and what to say.
    pub fn refresh(&mut self, position: usize, context: &mut Context) -> Option<(usize, String)> {
        let has_ended =
            |(search, _): &mut (StorySearch, Purpose)| search.refresh(context) && !search.is_running();
        let (finished, purpose) = self.search.take_if(has_ended)?;
        let adopted = finished.best.and_then(|story| self.adopt(story, purpose, position, context));
        Some(adopted.unwrap_or((position, String::new())))
    }

    /// Makes a new story the latest revision, unless it is a rewrite with the same events as before.
    fn adopt(
        &mut self,
        story: Story,
        purpose: Purpose,
        position: usize,
        context: &mut Context,
    ) -> Option<(usize, String)> {
        let same_events =
            story.events.iter().map(|it| &it.named).eq(self.current.story.events.iter().map(|it| &it.named));
        let mut revision = context.or_report(Revision::of(story, &self.domain, Rc::default()))?;
        let (new_position, outcome) = match purpose {
            Purpose::Another => (0, "Another story; u goes back."),
            Purpose::Rewrite(_) if same_events => {
                let advice = "It went the same way again. Press f to forbid this event, or go further back.";
                return Some((position, advice.to_owned()));
            }
            Purpose::Rewrite(kept) => {
                revision.is_rewritten = true;
                if !self.current.is_stopped() && revision.culprit() == self.current.culprit() {
                    revision.lift_stop();
                }
                let is_new = |passage: &Passage| position == 0 || passage.event >= Some(kept);
                (
                    revision.passages.iter().position(is_new).unwrap_or(usize::MAX),
                    "Rewritten from here; u goes back.",
                )
            }
        };
        let message = format!("{outcome} {}", revision.shortfalls.join(" "));
        self.push(revision, position);
        Some((new_position, message))
    }

    /// Tells the same plot from another side, and returns the position that keeps the reader's place in it.
    pub fn retell(&mut self, side: &str, position: usize, context: &mut Context) -> Option<usize> {
        let story = context.or_report(self.current.story.retold_in(&self.domain, side))?;
        let mut revision = context.or_report(Revision::of(story, &self.domain, Rc::default()))?;
        revision.is_rewritten = self.is_unsaved();
        revision.lift_stop();
        let done = self.current.events_before(position);
        let latest = revision.passages.iter().rposition(|it| it.event.is_some_and(|event| event <= done));
        self.push(revision, position);
        Some(latest.filter(|_| position > 0).unwrap_or(0))
    }

    fn push(&mut self, revision: Revision, position: usize) {
        self.earlier.push((std::mem::replace(&mut self.current, revision), position));
    }

    /// Goes back to the revision before, and returns the position that the cursor had there.
    pub fn undo(&mut self) -> Option<usize> {
        let (revision, position) = self.earlier.pop()?;
        self.current = revision;
        Some(position)
    }
}
