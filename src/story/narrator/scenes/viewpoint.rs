//! Takes a viewer through the events turn by turn, and tells between the passages what they learn after the
//! fact. A story that is not a game is one long turn.

use std::ops::Range;

use super::{LONG_PARAGRAPH, SHORTEST_PARAGRAPH, SceneWriter};
use crate::story::model::template::SlotForm;
use crate::story::narrator::game::TurnStart;
use crate::story::narrator::introductions::{Form, introduce};
use crate::story::narrator::passage::Passage;
use crate::story::narrator::phrase::Phrase;
use crate::story::narrator::retrospect;

/// The most backstories that are told before one choice.
const MAX_MOTIVES: usize = 2;
const WAITING: [&str; 6] = [
    "You waited.",
    "You bided your time.",
    "You let things take their course.",
    "You stayed where you were.",
    "You did nothing, for the present.",
    "You waited to see what would happen.",
];
/// For a turn of which the player sees nothing.
const QUIET: [&str; 5] = [
    "Time passed.",
    "Nobody came.",
    "If anything was happening, it was happening somewhere else.",
    "The time went slowly.",
    "Nothing happened that you could see.",
];

impl SceneWriter<'_, '_> {
    /// Tells some events, and ends their last paragraph. `turn` is `None` for those before any choice.
    pub(super) fn tell_turn(&mut self, turn: Option<&TurnStart>, events: Range<usize>, passages: &[Passage]) {
        self.teller.horizon = events.end;
        if turn.is_some_and(|turn| turn.has_waited) {
            self.say_stock(&WAITING);
        }
        let before = (self.scenes.len(), self.teller.realiser.end());
        for event in events.clone() {
            if let Some(passage) = passages.iter().find(|passage| passage.first() == event) {
                self.tell(passage);
            } else if !self.teller.tells(event) {
                self.tell_conditional_effects(event);
            }
            self.tell_discoveries(event + 1);
        }
        if before == (self.scenes.len(), self.teller.realiser.end()) {
            match (turn, self.teller.viewer()) {
                (Some(_), _) => self.say_stock(&QUIET),
                (None, Some(viewer)) if self.teller.game.is_none() && !events.is_empty() => {
                    let words =
                        Phrase::default().text("Whatever happened, ").mention(viewer, SlotForm::Plain);
                    self.teller.say(&words.text(" saw nothing of it, and was never told."));
                }
                _ => {}
            }
        }
        if turn.is_some() || self.teller.realiser.words() > 0 {
            self.tell_motives();
        }
        self.end_paragraph(events.end);
        // Events that were missed after the last words still belong to a scene.
        if let Some(last) = self.scenes[before.0..].last_mut() {
            (last.events.end, self.paragraph_start) = (events.end, events.end);
        }
    }

    fn say_stock(&mut self, sentences: &[&'static str]) {
        let sentence = Phrase::default().text(self.teller.chooser.stock(sentences));
        self.teller.say(&sentence);
    }

    /// Ends a game's opening with where the player is, unless an event before their first choice will show that.
    pub(super) fn place_player(&mut self) {
        let teller = &mut *self.teller;
        let Some(player) = teller.game.and(teller.viewer()) else { return };
        let place = teller.trace.worlds[teller.horizon].location(player);
        let is_needed = teller.last_place_named != place && teller.previous(teller.horizon).is_none();
        if let Some(place) = place.filter(|_| is_needed) {
            let words = Phrase::default().mention(player, SlotForm::Plain).text(" was ");
            teller.say(&words.mention(place, SlotForm::In).text("."));
        }
    }

    /// Tells a player the backstories behind their wants, which their next choice may rest on.
    pub(super) fn tell_motives(&mut self) {
        let (time, teller) = (self.teller.horizon, &mut *self.teller);
        let Some(knowledge) = teller.game.and(teller.knowledge) else { return };
        let due = knowledge.motives(teller.trace, time).into_iter();
        let backstories =
            due.filter_map(|index| teller.recount(index, time, time)).take(MAX_MOTIVES).collect();
        self.introductions = 0;
        self.tell_backstories(backstories);
    }

    /// Tells what the viewer has heard of, and now acts on.
    pub(super) fn tell_grounds(&mut self, passage: &Passage) {
        let events = self.teller.knowledge.map_or(Vec::new(), |it| it.grounds(passage.event));
        if let Some(phrase) = retrospect::hearsay(self.teller, &events) {
            self.tell_retrospect(passage.first(), phrase);
        }
    }

    /// Tells what the viewer learns once so many events have happened.
    fn tell_discoveries(&mut self, time: usize) {
        for discovery in self.teller.knowledge.into_iter().flat_map(|it| it.discoveries(time)) {
            if let Some(phrase) = retrospect::words(self.teller, time, discovery) {
                self.tell_retrospect(time, phrase);
            }
        }
    }

    fn tell_retrospect(&mut self, time: usize, mut phrase: Phrase) {
        let words = self.teller.realiser.words();
        if words >= SHORTEST_PARAGRAPH && words + phrase.length() > LONG_PARAGRAPH {
            self.end_paragraph(time);
        }
        introduce(self.teller, &mut phrase, &[], 0, Form::Plain);
        self.teller.say(&phrase);
        self.joinable = false;
    }
}
