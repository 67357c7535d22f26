//! A learned cast, as the review screen edits it and as `write` makes a domain of it.

use crate::input::{single_line, truncate};
use crate::story::learn::category::Distribution;
use crate::story::learn::error::CastError;
use crate::story::learn::text::grammar::ActionType;
use crate::story::model::term::EntityKind;

/// The fewest of each kind that the actions of a learned domain need.
pub const MIN_CAST: [(EntityKind, usize); 3] =
    [(EntityKind::Actor, 3), (EntityKind::Item, 1), (EntityKind::Place, 2)];
pub const PRONOUN_NAMES: [&str; 4] = ["he", "she", "they", "it"];

/// An actor, item or place that was found in the books.
#[derive(Clone, PartialEq)]
pub struct Candidate {
    pub kind: EntityKind,
    /// It is in the cast. The others are only offered for review.
    pub is_kept: bool,
    /// `Holmes`, `revolver` or `Baker Street`, with no article.
    pub word: String,
    /// `Sherlock Holmes`, for the first mention.
    pub full_name: String,
    /// It is a proper name, and so takes no article.
    pub is_name: bool,
    /// It takes "some" instead of "a", as "gold" does, or a plural such as "ducats".
    pub is_mass_noun: bool,
    pub aliases: Vec<String>,
    pub pronouns: &'static str,
    pub preposition: &'static str,
    pub traits: Vec<&'static str>,
    pub probabilities: Distribution,
    pub mentions: usize,
    /// A sentence from the books that mentions it.
    pub example: String,
    /// For each action, a believability factor from 0 to 1 for when this candidate does it. It holds counts
    /// until `set_believabilities` has run.
    pub as_agent: [f64; ActionType::COUNT],
    /// The same for when the action is done with this candidate as its item.
    pub as_instrument: [f64; ActionType::COUNT],
    /// How often it is mentioned near each other candidate.
    pub cooccurrences: Vec<f64>,
}

impl Candidate {
    /// The probability that it is of the kind that it is listed under.
    pub fn confidence(&self) -> f64 {
        self.probabilities[self.kind as usize]
    }

    pub fn believability(&self, action: ActionType) -> f64 {
        (if self.kind == EntityKind::Actor { self.as_agent } else { self.as_instrument })[action as usize]
    }

    pub fn set_believability(&mut self, action: ActionType, value: f64) {
        let table = if self.kind == EntityKind::Actor { &mut self.as_agent } else { &mut self.as_instrument };
        table[action as usize] = (value.clamp(0.0, 1.0) * 100.0).round() / 100.0;
    }

    /// Sets the name as a person typed it. It is a proper name if it has a capital and no `the`. A blank
    /// changes nothing.
    pub fn rename(&mut self, typed: &str) {
        let typed = single_line(truncate(typed, 80));
        let bare = typed.strip_prefix("the ").or(typed.strip_prefix("The "));
        let name = bare.unwrap_or(&typed);
        if !name.is_empty() && name != self.full_name || bare.is_some() {
            self.is_name = bare.is_none() && name.starts_with(char::is_uppercase);
            (self.word, self.full_name) = (name.to_owned(), name.to_owned());
        }
    }
}

#[derive(Clone, Default)]
pub struct Cast {
    pub title: String,
    /// The titles of the books.
    pub sources: Vec<String>,
    /// The best of each kind first.
    pub candidates: Vec<Candidate>,
    /// How often each action's verbs occur.
    pub action_counts: [f64; ActionType::COUNT],
}

impl Cast {
    /// The candidates of a kind that are in the cast, each with its index.
    pub fn kept(&self, kind: EntityKind) -> impl Iterator<Item = (usize, &Candidate)> + Clone {
        self.candidates
            .iter()
            .enumerate()
            .filter(move |(_, candidate)| candidate.is_kept && candidate.kind == kind)
    }

    /// Puts back the best of the dropped candidates, until there are enough for a story.
    pub fn keep_enough(&mut self) {
        for (kind, least) in MIN_CAST {
            let missing = least.saturating_sub(self.kept(kind).count());
            let dropped = self.candidates.iter_mut().filter(|it| it.kind == kind && !it.is_kept);
            dropped.take(missing).for_each(|candidate| candidate.is_kept = true);
        }
    }

    /// Fails if there are too few of some kind for a story.
    pub fn check(&self) -> Result<(), CastError> {
        let short = MIN_CAST.into_iter().find(|&(kind, least)| self.kept(kind).count() < least);
        short.map_or(Ok(()), |(kind, _)| Err(CastError::TooFew(kind)))
    }
}
