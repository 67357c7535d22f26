//! Finds out whether a domain's mystery can be solved, by telling some of its stories.

use crate::anytime::Run;
use crate::story::model::domain::Domain;
use crate::story::request::Request;
use crate::story::solution::Mystery;

/// The stories of the seeds from 1 to this are tried. Each has been drawn again many times if it is not fair.
pub const SEEDS: u64 = 3;

pub enum Unsolvable {
    /// No story has a reveal with a sleuth and a culprit.
    NeverRevealed,
    /// None is fair, and this is the first.
    Unfair(Box<Mystery>),
}

/// `None` if the domain has no mystery, or if one of its stories is a fair one.
pub fn unsolvable(domain: &Domain) -> Option<Unsolvable> {
    domain.lifted.mystery.as_ref()?;
    let mut first = None;
    for seed in 1..=SEEDS {
        match Request::new(domain.clone()).seed(seed).run().ok().and_then(|story| story.mystery) {
            Some(mystery) if mystery.flaws.is_empty() => return None,
            mystery => first = first.or(mystery),
        }
    }
    Some(first.map_or(Unsolvable::NeverRevealed, |mystery| Unsolvable::Unfair(Box::new(mystery))))
}
