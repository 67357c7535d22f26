//! Tells the reader who people are as they enter: in a relative clause, or in a sentence of its own.

use super::phrase::{Filler, Phrase, outline};
use super::realiser::Realiser;
use super::syntax::ends_sentence;
use crate::story::model::choice::Part;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::template::SlotForm;
use crate::story::model::term::{EntityId, EntityKind};

/// The most words of an intro that can stand between a subject and its verb, and at the end of a sentence.
const MAX_INNER_CLAUSE: usize = 12;
const MAX_FINAL_CLAUSE: usize = 20;
/// The most words of a sentence that can take a relative clause.
const MAX_HOST_SENTENCE: usize = 22;

/// The actors whom a phrase mentions, and whose intros neither it nor the story so far has told.
pub fn strangers(domain: &LiftedDomain, realiser: &Realiser<'_>, phrase: &Phrase) -> Vec<EntityId> {
    let mut found = Vec::new();
    for (id, _) in phrase.mentions() {
        let entity = &domain.entities[id];
        let is_told =
            realiser.introduced().contains(&id) || phrase.mentions().any(|it| it == (id, SlotForm::Intro));
        if entity.kind == EntityKind::Actor && !entity.intro.is_empty() && !is_told && !found.contains(&id) {
            found.push(id);
        }
    }
    found
}

/// "Ida baked the best bread in the valley."
pub fn own_sentence(id: EntityId) -> Phrase {
    Phrase::default().mention(id, SlotForm::Plain).text(" ").mention(id, SlotForm::Intro).text(".")
}

/// Adds ", who ..." to the phrase's first mention of an actor, if it reads well there. That is after a subject
/// or at the end of a short sentence, outside speech, where nothing else is set off in that way.
pub fn add_relative_clause(domain: &LiftedDomain, phrase: &mut Phrase, id: EntityId) -> bool {
    let is_first =
        |token: &Part<Filler>| matches!(token, Part::Slot(Filler::Mention(ids, _)) if ids.contains(&id));
    let Some(at) = phrase.tokens.iter().position(is_first) else { return false };
    let (before, after) = (outline(&phrase.tokens[..at]), outline(&phrase.tokens[at + 1..]));
    let in_speech = before.matches(['"', '“', '”']).count() % 2 == 1;
    let start = before.rsplit(['.', '!', '?']).next().unwrap_or_default().trim_start();
    let end = after.split(['.', '!', '?']).next().unwrap_or_default();
    let sentence = format!("{start} _{end}");
    let intro = domain.entities[id].intro.trim_end_matches('.');
    let length = intro.split(' ').count();
    let is_subject =
        start.is_empty() && end.starts_with(' ') && !end.starts_with(" and ") && !end.starts_with(" the ");
    let is_last = after.starts_with('.') && !start.ends_with("_ and ");
    let has_sentences =
        intro.match_indices(['.', '!', '?']).any(|(at, _)| ends_sentence(&intro[..=at], &intro[at + 1..]));
    let fits = phrase.tokens[at] == Part::Slot(Filler::Mention(vec![id], SlotForm::Plain))
        && !in_speech
        && !has_sentences
        && !phrase.describes(id)
        && !sentence.contains(" who ")
        && !intro.contains(" who ")
        && sentence.split(' ').count() <= MAX_HOST_SENTENCE
        && (is_last && length <= MAX_FINAL_CLAUSE
            || is_subject && length <= MAX_INNER_CLAUSE && !intro.contains([',', ';', ':']));
    if fits {
        let tail = Phrase { tokens: phrase.tokens.split_off(at + 1), ..Phrase::default() };
        let head = std::mem::take(phrase).text(", who ").mention(id, SlotForm::Intro);
        *phrase = head.text(if is_last { "" } else { "," }).then(&tail);
    }
    fits
}
