//! The scene in which a mystery is solved.

use super::SceneWriter;
use crate::story::model::choice::Part;
use crate::story::model::term::EntityId;
use crate::story::narrator::passage::Passage;
use crate::story::narrator::phrase::{Filler, Phrase, outline};
use crate::story::narrator::reveal;
use crate::story::narrator::syntax::{CLOSING_QUOTES, is_in_speech};

impl SceneWriter<'_, '_> {
    /// A mystery's reveal is a paragraph of its own, with the reasoning before the event's words.
    pub(super) fn tell_reveal(&mut self, passage: &Passage) {
        self.introductions = 0;
        let backstories = self.backstories(passage);
        self.tell_backstories(backstories);
        if let Some(journey) = passage.journey {
            let words = self.wording(journey);
            let start = self.tell_travel(passage, words, None).0;
            self.told[journey].span = Some(start..self.teller.realiser.end());
        }
        self.end_paragraph(passage.event);
        let start = self.teller.realiser.next();
        let mut phrases = reveal::reasoning(self.teller, passage.event);
        phrases.push(self.wording(passage.event));
        for phrase in run_together(phrases, self.teller.subject(passage.event)) {
            self.teller.say(&phrase);
        }
        self.tell_conditional_effects(passage.event);
        self.told[passage.event].span =
            Some(start..self.teller.realiser.end()).filter(|span| !span.is_empty());
        self.end_paragraph(passage.event + 1);
    }
}

/// Joins each quotation to the last where the speaker goes on, since two side by side read as two speakers.
fn run_together(phrases: Vec<Phrase>, speaker: Option<EntityId>) -> Vec<Phrase> {
    let mut joined: Vec<Phrase> = Vec::new();
    let mut goes_on = false;
    for mut phrase in phrases {
        let is_own = is_spoken_by(&phrase, speaker);
        if let Some(last) = joined.last_mut().filter(|_| goes_on)
            && let (Some(Part::Text(end)), Some(Part::Text(start))) =
                (last.tokens.last_mut(), phrase.tokens.first_mut())
            && end.strip_suffix(CLOSING_QUOTES).is_some_and(|speech| speech.ends_with(['.', '!', '?']))
            && start.starts_with(['"', '“'])
            && is_own
        {
            end.pop();
            *start = start.replacen(['"', '“'], " ", 1);
            *last = std::mem::take(last).then(&phrase);
        } else {
            joined.push(phrase);
        }
        goes_on = is_own;
    }
    joined
}

/// Whether a phrase has no exchange of quotations, and nobody but the speaker comes into it before its last.
fn is_spoken_by(phrase: &Phrase, speaker: Option<EntityId>) -> bool {
    let mut in_speech = false;
    let mut has_other = false;
    for token in &phrase.tokens {
        match token {
            Part::Text(text) if has_other && text.contains(['"', '“']) => return false,
            Part::Text(text) => in_speech ^= is_in_speech(text),
            Part::Slot(Filler::Mention(ids, _)) if !in_speech && *ids != speaker.as_slice() => {
                has_other = true
            }
            Part::Slot(_) => {}
        }
    }
    let words = outline(&phrase.tokens);
    // `"No!" cried Ann` has its speaker after its only quotation.
    let is_tagged =
        [",\" said _", "!\" ", "?\" "].iter().any(|tag| words.contains(tag)) || words.contains(",\" _");
    let is_exchange = words.contains("\" \"") || words.contains("” “");
    !(is_exchange || has_other && is_tagged)
}
