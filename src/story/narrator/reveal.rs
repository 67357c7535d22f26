//! The reasoning with which a mystery's sleuth names the culprit.

use super::phrase::Phrase;
use super::teller::Teller;

pub fn is_reveal(_teller: &Teller<'_>, _event: usize) -> bool {
    false
}

/// What is told before the reveal's own words.
pub fn reasoning(_teller: &mut Teller<'_>, _event: usize) -> Vec<Phrase> {
    Vec::new()
}
