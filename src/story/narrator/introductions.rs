//! Tells the reader who people are as they enter: in a relative clause, or in a sentence of its own.

use super::phrase::{Filler, Phrase, is_among, outline, words_of};
use super::syntax::{ends_sentence, is_in_speech};
use super::teller::Teller;
use crate::story::model::choice::Part;
use crate::story::model::template::SlotForm;
use crate::story::model::term::EntityId;

/// The most words of an intro that can stand inside a sentence, and at its end.
const MAX_INNER_CLAUSE: usize = 14;
const MAX_FINAL_CLAUSE: usize = 20;
/// The most words of a sentence that can take a relative clause.
const MAX_HOST_SENTENCE: usize = 24;

/// The words before and after "Ann, who kept bees" for somebody whom a traveller comes upon.
const MEETINGS: [(&str, &str); 3] = [(" found ", "."), (" came upon ", "."), ("", ", was there.")];
/// A clause before one of these would part a verb from its particle, as in "took Ann in".
const PARTICLES: &str = "alone aside asleep away back dead down in off on out over up";

/// The form of an introduction that has a sentence of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Plain,
    /// This actor has just arrived, and a plain intro could read as the next thing that happened.
    MetBy(EntityId),
}

/// Introduces the strangers of a phrase that is about to be told: by relative clauses in it where they fit,
/// and up to `most` of those who are `due` by sentences before it. The rest wait for their next mention.
/// Returns how many sentences it wrote.
pub fn introduce(
    teller: &mut Teller<'_>,
    phrase: &mut Phrase,
    due: &[EntityId],
    most: usize,
    form: Form,
) -> usize {
    let mut strangers = teller.strangers(phrase);
    // A sentence of its own reads best at the head of a paragraph, and interrupts anywhere else.
    let could_head_paragraph = most > 0
        && teller.realiser.words() == 0
        && teller.viewer().is_none()
        && strangers.first().is_some_and(|&id| due.contains(&id) && phrase.opens_with(id));
    let chance = if strangers.len() > 1 { 1.0 } else { 0.5 };
    let first = (could_head_paragraph && teller.chooser.chance(chance)).then(|| strangers[0]);
    // The first to be mentioned comes last, so that the phrase can go on about them.
    strangers.reverse();
    strangers.retain(|&id| Some(id) == first || !add_relative_clause(teller, phrase, id));
    strangers.retain(|&id| due.contains(&id) && !phrase.describes(id));
    strangers.drain(..strangers.len().saturating_sub(most));
    for &id in &strangers {
        let sentence = meeting(teller, id, form, phrase).unwrap_or_else(|| own_sentence(id, SlotForm::Plain));
        teller.say_aside(&sentence);
    }
    strangers.len()
}

/// Introduces the viewer, if there is one and that is still to do, before the phrase that is to be told `next`.
pub fn introduce_viewer(teller: &mut Teller<'_>, next: &mut Phrase) {
    let Some(viewer) = teller.viewer().filter(|&id| !teller.realiser.has_named(id)) else { return };
    let actor = &teller.domain.entities[viewer];
    if teller.game.is_some() {
        let name = Phrase::default().text("You were ").mention(viewer, SlotForm::Plain);
        next.drop_intros(&[viewer]);
        let is_to_come = next.mentions().any(|mention| mention == (viewer, SlotForm::Intro));
        let intro = if actor.intro.is_empty() || is_to_come {
            name
        } else {
            name.text(", who ").mention(viewer, SlotForm::Intro)
        };
        teller.say_aside(&intro.text("."));
        teller.realiser.address(viewer);
    } else if teller.awaits_intro(viewer) && !next.describes(viewer) {
        let comes_first = teller.strangers(next).first() == Some(&viewer);
        if !(comes_first && add_relative_clause(teller, next, viewer)) {
            teller.say_aside(&own_sentence(viewer, SlotForm::Plain));
        }
    }
}

/// "He found Ann, who kept bees." It is not needed for an intro such as "was always hungry", which no reader
/// takes for an event.
fn meeting(teller: &mut Teller<'_>, id: EntityId, form: Form, act: &Phrase) -> Option<Phrase> {
    let (Form::MetBy(traveller), intro) = (form, &teller.domain.entities[id].intro) else { return None };
    if traveller == id || !is_one_sentence(intro) || intro.starts_with("was ") || intro.starts_with("had ") {
        return None;
    }
    // An act that tells of the finding, or goes unseen, needs the words that say least.
    let is_open = act.first_sentence().split(' ').any(|word| is_among(word, "asked said showed told"));
    let meetings = MEETINGS.into_iter().filter(|(verb, _)| verb.is_empty() || is_open);
    let (verb, end) = teller.chooser.pick(meetings, |(verb, end)| (format!("{verb}{end}"), 1.0))?;
    let start = Phrase::default();
    let start = if verb.is_empty() { start } else { start.mention(traveller, SlotForm::Plain).text(verb) };
    Some(start.mention(id, SlotForm::Plain).text(", who ").mention(id, SlotForm::Intro).text(end))
}

fn is_one_sentence(intro: &str) -> bool {
    let intro = intro.trim_end_matches('.');
    !intro.match_indices(['.', '!', '?']).any(|(at, _)| ends_sentence(&intro[..=at], &intro[at + 1..]))
}

/// "Ida baked the best bread in the valley."
pub fn own_sentence(id: EntityId, form: SlotForm) -> Phrase {
    Phrase::default().mention(id, form).text(" ").mention(id, SlotForm::Intro).text(".")
}

/// Adds ", who ..." to the phrase's first mention of an actor, if it reads well there. That is in a short
/// sentence, outside speech, where nothing else is set off in that way.
pub fn add_relative_clause(teller: &Teller<'_>, phrase: &mut Phrase, id: EntityId) -> bool {
    let mentions =
        |token: &Part<Filler>| matches!(token, Part::Slot(Filler::Mention(ids, _)) if ids.contains(&id));
    let Some(at) = phrase.tokens.iter().position(mentions) else { return false };
    let (before, after) = (outline(&phrase.tokens[..at]), outline(&phrase.tokens[at + 1..]));

    let start = before.rsplit(['.', '!', '?']).next().unwrap_or_default().trim_start();
    let end = after.split(['.', '!', '?']).next().unwrap_or_default();
    let sentence = format!("{start} _{end}");
    let is_inner =
        end.starts_with(' ') && !end.starts_with(" and _") && !(start.is_empty() && end.starts_with(" the "));
    let parts_verb = words_of(end).next().is_some_and(|next| is_among(next, PARTICLES));
    let is_last = after.starts_with('.');

    let intro = teller.domain.entities[id].intro.trim_end_matches('.');
    let length = intro.split(' ').count();

    let fits = phrase.tokens[at] == Part::Slot(Filler::Mention(vec![id], SlotForm::Plain))
        && !is_in_speech(&before)
        && is_one_sentence(intro)
        && !start.ends_with("_ and ")
        && !phrase.describes(id)
        && !sentence.contains(" who ")
        && !intro.contains(", who ")
        && sentence.split(' ').count() <= MAX_HOST_SENTENCE
        && (is_last && length <= MAX_FINAL_CLAUSE
            || is_inner && !parts_verb && length <= MAX_INNER_CLAUSE && !intro.contains([',', ';', ':']));
    if fits {
        let tail = Phrase { tokens: phrase.tokens.split_off(at + 1), ..Phrase::default() };
        let head = std::mem::take(phrase).text(", who ").mention(id, SlotForm::Intro);
        *phrase = head.text(if is_last { "" } else { "," }).then(&tail);
    }
    fits
}
