//! The phrases that lead into an event's sentence: its time, its place, or its actor's reason. The stock
//! phrases are short and many, so that stories share few, and they name no time of day, which a domain's own
//! wordings might contradict.

use super::passage::{Passage, Sequence};
use super::phrase::Phrase;
use super::recall::recall;
use super::teller::Teller;
use crate::story::model::template::SlotForm;

const MEANWHILE: [&str; 3] = ["meanwhile,", "in the meantime,", "about then,"];
const LATER: [&str; 9] = [
    "later,",
    "later on,",
    "afterwards,",
    "soon afterwards,",
    "not long after,",
    "before long,",
    "presently,",
    "a little later,",
    "some time later,",
];
/// For an actor who goes on from one thing to another.
const NEXT: [&str; 3] = ["then", "after that,", "afterwards"];
/// These stand before a want, such as "to be even with Bob".
const PURPOSE: [&str; 5] = ["hoping ", "meaning ", "determined ", "wanting ", "anxious "];

/// How many events pass after any reason before a want is given as one.
const PURPOSE_DISTANCE: usize = 4;

/// Opens a sentence with its time, if it has room for that.
pub fn time(teller: &mut Teller<'_>, passage: &Passage, sentence: &Phrase) {
    if !sentence.can_follow_lead_in() || sentence.tells_the_time() {
        return;
    }
    let stock: &[&str] = match passage.sequence {
        Sequence::First => {
            let beginning = teller.phrase(&teller.domain.beginnings, 0, &[]).unwrap_or_default();
            return teller.realiser.lead_in(&beginning, None);
        }
        Sequence::Consequence => return,
        // After a backstory or an introduction, "later" would seem to date from that.
        _ if teller.follows_aside || teller.chooser.chance(0.25) => return,
        Sequence::SameActor => &NEXT,
        Sequence::Unrelated if teller.chooser.chance(0.6) => &MEANWHILE,
        Sequence::Later | Sequence::Unrelated => &LATER,
    };
    let words = Phrase::default().text(teller.chooser.stock(stock));
    teller.realiser.lead_in(&words, None);
}

/// Opens the first sentence of a scene with its place, unless it names that, and sometimes with its time.
pub fn scene(teller: &mut Teller<'_>, passage: &Passage, sentence: &Phrase) {
    let says_place = sentence.can_follow_lead_in() && !sentence.refers_to(passage.place);
    let says_time = !says_place
        || passage.sequence == Sequence::First
        || passage.sequence != Sequence::SameActor && teller.chooser.chance(0.5);
    if says_time {
        time(teller, passage, sentence);
    }
    if says_place {
        let is_return =
            !says_time && teller.has_visited(passage.place, passage.first()) && teller.chooser.chance(0.4);
        let words = Phrase::default().text(if is_return { "back " } else { "" });
        let subject = teller.subject(passage.event).filter(|&id| sentence.opens_with(id));
        teller.realiser.run_on_from_time();
        teller.realiser.lead_in(&words.mention(passage.place, SlotForm::In).text(","), subject);
    }
}

/// A phrase that says why a passage's actor acts: a cause to recall, or now and then the want itself.
pub fn reason(teller: &mut Teller<'_>, passage: &Passage, sentence: &Phrase) -> Option<Phrase> {
    let subject = teller.subject(passage.event).filter(|&id| sentence.opens_with(id))?;
    let has_room =
        !sentence.says_why && !sentence.describes(subject) && teller.strangers(sentence).is_empty();
    let is_private = teller.is_seen_from_outside(passage.event);
    if passage.sequence == Sequence::First || passage.is_automatic || !has_room || is_private {
        return None;
    }
    // Sentence after sentence that opened with a reason would grow wearisome.
    let distance = teller.last_reason.map_or(usize::MAX, |last| passage.first().saturating_sub(last));
    let recall = (distance > 1).then(|| recall(teller, passage)).flatten();
    let reason =
        recall.or_else(|| (distance > PURPOSE_DISTANCE).then(|| purpose(teller, passage, sentence))?)?;
    teller.last_reason = Some(passage.event);
    Some(reason)
}

/// "Hoping to clear her name,", if the text has not yet said so.
fn purpose(teller: &mut Teller<'_>, passage: &Passage, sentence: &Phrase) -> Option<Phrase> {
    // In a game the only wants that are told are the player's, who has chosen for reasons of their own.
    let subject = teller.subject(passage.event).filter(|_| teller.game.is_none())?;
    // An act that meets the want by itself needs no explaining.
    let is_means = !teller.intention(passage.event)?.plan.is_empty();
    let chance = if is_means { 0.7 } else { passage.journey.map_or(0.0, |_| 0.25) };
    if teller.is_voiced(passage.event) || !teller.chooser.chance(chance) {
        return None;
    }
    let why = teller.why(passage.event)?;
    let is_awkward = |(id, _)| id != subject && (sentence.refers_to(id) || !teller.realiser.has_named(id));
    if why.mentions().any(is_awkward) {
        return None;
    }
    teller.voice(passage.event);
    Some(Phrase::default().text(teller.chooser.stock(&PURPOSE)).then(&why).text(","))
}
