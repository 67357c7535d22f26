//! The reasoning with which a mystery's sleuth names the culprit.

use super::phrase::Phrase;
use super::slots::SlotValues;
use super::teller::Teller;
use crate::story::deduction::{Case, reveal_event};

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
    opening.into_iter().chain(teller.eliminations.clone()).collect()
}
