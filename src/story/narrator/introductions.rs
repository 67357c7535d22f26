//! Tells the reader who people are as they enter: in a relative clause, or in a sentence of its own.

use super::phrase::{Filler, Phrase, outline};
use super::syntax::ends_sentence;
use super::teller::Teller;
use crate::story::model::choice::Part;
use crate::story::model::template::SlotForm;
use crate::story::model::term::EntityId;

/// The most words of an intro that can stand between a subject and its verb, and at the end of a sentence.
const MAX_INNER_CLAUSE: usize = 12;
const MAX_FINAL_CLAUSE: usize = 20;
/// The most words of a sentence that can take a relative clause.
const MAX_HOST_SENTENCE: usize = 22;

/// Introduces the strangers of a phrase that is about to be told: one by a relative clause in it, and up to
/// `most` of those who are `due` by sentences before it. The rest wait for their next mention. Returns how
/// many sentences it wrote.
pub fn introduce(teller: &mut Teller<'_>, phrase: &mut Phrase, due: &[EntityId], most: usize) -> usize {
    let mut strangers = teller.strangers(phrase);
    // A sentence of its own reads best at the head of a paragraph, and interrupts anywhere else.
    let could_head_paragraph =
        most > 0 && teller.realiser.words() == 0 && matches!(strangers[..], [id] if due.contains(&id));
    if !(could_head_paragraph && teller.chooser.chance(0.6))
        && let Some(index) = strangers.iter().rposition(|&id| add_relative_clause(teller, phrase, id))
    {
        strangers.remove(index);
    }
    strangers.retain(|&id| due.contains(&id) && !phrase.describes(id));
    strangers.truncate(most);
    // The first to be mentioned comes last, so that the phrase can go on about them.
    strangers.iter().rev().for_each(|&id| teller.say_aside(&own_sentence(id, SlotForm::Plain)));
    strangers.len()
}

/// "Ida baked the best bread in the valley."
pub fn own_sentence(id: EntityId, form: SlotForm) -> Phrase {
    Phrase::default().mention(id, form).text(" ").mention(id, SlotForm::Intro).text(".")
}

/// Adds ", who ..." to the phrase's first mention of an actor, if it reads well there. That is after a subject
/// or at the end of a short sentence, outside speech, where nothing else is set off in that way.
pub fn add_relative_clause(teller: &Teller<'_>, phrase: &mut Phrase, id: EntityId) -> bool {
    let mentions =
        |token: &Part<Filler>| matches!(token, Part::Slot(Filler::Mention(ids, _)) if ids.contains(&id));
    let Some(at) = phrase.tokens.iter().position(mentions) else { return false };
    let (before, after) = (outline(&phrase.tokens[..at]), outline(&phrase.tokens[at + 1..]));
    let in_speech = before.matches(['"', '“', '”']).count() % 2 == 1;
    let start = before.rsplit(['.', '!', '?']).next().unwrap_or_default().trim_start();
    let end = after.split(['.', '!', '?']).next().unwrap_or_default();
    let sentence = format!("{start} _{end}");
    let is_subject =
        start.is_empty() && end.starts_with(' ') && !end.starts_with(" and ") && !end.starts_with(" the ");
    let is_last = after.starts_with('.') && !start.ends_with("_ and ");

    let intro = teller.domain.entities[id].intro.trim_end_matches('.');
    let length = intro.split(' ').count();
    let mut stops = intro.match_indices(['.', '!', '?']);
    let fits = phrase.tokens[at] == Part::Slot(Filler::Mention(vec![id], SlotForm::Plain))
        && !in_speech
        && !stops.any(|(at, _)| ends_sentence(&intro[..=at], &intro[at + 1..]))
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
