//! The reasoning with which a mystery's sleuth names the culprit.

use super::phrase::Phrase;
use super::slots::SlotValues;
use super::teller::Teller;
use crate::story::deduction::{Case, reveal_event};
use crate::story::model::choice::Part;

const QUOTES: [(char, char); 2] = [('"', '"'), ('“', '”')];

pub fn is_reveal(teller: &Teller<'_>, event: usize) -> bool {
    reveal_event(teller.trace) == Some(event)
}

/// What is told before the reveal's own words: its opening, and then why each innocent cannot have done it.
pub fn reasoning(teller: &mut Teller<'_>, event: usize) -> Vec<Phrase> {
    let opening = teller.phrase(&teller.action(event).opening, event, teller.arguments(event));
    let Some(case) = Case::of(teller.trace) else { return opening.into_iter().collect() };
    for ruled_out in case.ruled_out() {
        // The sleuth's words may depend only on what the reader has been told too.
        let mut slots = SlotValues::new(case.told.at(event), &ruled_out.binding);
        slots.introduced.extend(teller.realiser.introduced());
        let phrase = teller.chooser.phrase(&teller.domain.eliminations[ruled_out.rule].say, &slots);
        teller.eliminations.push(phrase.unwrap_or_default());
    }
    let mut phrases: Vec<Phrase> = Vec::new();
    for phrase in opening.into_iter().chain(teller.eliminations.clone()) {
        match phrases.last().and_then(|last| as_one_speech(last, &phrase)) {
            Some(speech) => *phrases.last_mut().expect("it was joined to the last") = speech,
            None => phrases.push(phrase),
        }
    }
    phrases
}

/// Two phrases without the quotation marks between them, if one ends in speech and the next starts with it. Apart,
/// they would read as two speakers.
fn as_one_speech(first: &Phrase, next: &Phrase) -> Option<Phrase> {
    let (Some((Part::Text(end), before)), Some((Part::Text(start), after))) =
        (first.tokens.split_last(), next.tokens.split_first())
    else {
        return None;
    };
    let (end, start) = QUOTES
        .iter()
        .find_map(|(opening, closing)| end.strip_suffix(*closing).zip(start.strip_prefix(*opening)))?;
    let [before, after] =
        [before, after].map(|tokens| Phrase { tokens: tokens.to_vec(), ..Phrase::default() });
    Some(before.text(end).text(" ").text(start).then(&after))
}
