//! The texts of a draw's entries: making their choices, filling in their slots, and finding the choices that
//! spell a given text.
//!
//! The choices made in a text are its *picks*: the index of the alternative for each choice that is met.

use super::chance::Chance;
use crate::story::model::choice::{Part, Piece, expand};
use crate::story::model::english::with_article;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::situation::{Owner, Reference, ReferenceForm};

/// The most characters in a text of an entry or a pin, both as it is written and once it is filled in.
pub const MAX_TEXT: usize = 1000;

pub type Text = [Piece<Reference>];

/// Makes the choices of a text. They are taken from `given` while it lasts, and are random after that.
pub fn pick(text: &Text, given: &mut dyn Iterator<Item = usize>, chance: Chance) -> Vec<usize> {
    let mut picks = Vec::new();
    expand(text, &mut |alternatives| {
        let weights = alternatives.iter().map(|alternative| alternative.weight).enumerate();
        let index =
            given.next().unwrap_or_else(|| chance.at(picks.len()).order(weights)[0]) % alternatives.len();
        picks.push(index);
        alternatives.get(index)
    });
    picks
}

pub fn has_choices(text: &Text) -> bool {
    text.iter().any(|piece| matches!(piece, Piece::Choice(_)))
}

/// The text with single spaces, and none at its ends.
pub fn tidy(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// A choice for which there is no pick takes its first alternative.
fn write(text: &Text, picks: &[usize], slot: impl Fn(&Reference) -> String) -> String {
    let mut picks = picks.iter().copied();
    let parts = expand(text, &mut |alternatives| alternatives.get(picks.next().unwrap_or(0)));
    let words = parts.into_iter().map(|part| match part {
        Part::Text(words) => words,
        Part::Slot(reference) => slot(&reference),
    });
    tidy(&words.collect::<String>())
}

fn in_braces(reference: &Reference) -> String {
    format!("{{{}}}", reference.source)
}

/// The text with its choices made and its slots left in braces, so that it stays valid if a name changes.
pub fn spell(text: &Text, picks: &[usize]) -> String {
    write(text, picks, in_braces)
}

/// The text with its choices made and its slots filled in.
pub fn fill_in(text: &Text, picks: &[usize], domain: &LiftedDomain, owner: Owner) -> String {
    write(text, picks, |reference| words_of(reference, domain, owner)).chars().take(MAX_TEXT).collect()
}

fn words_of(reference: &Reference, domain: &LiftedDomain, owner: Owner) -> String {
    let id = reference.entity.or(owner);
    let entity = || &domain.entities[id.expect("the reader gives the story's own draws only details")];
    match reference.form {
        ReferenceForm::Name => entity().name.clone(),
        ReferenceForm::Possessive => format!("{}'s", entity().name),
        ReferenceForm::Bare => entity().bare_name.clone(),
        ReferenceForm::In => format!("{} {}", entity().preposition, entity().name),
        ReferenceForm::Pronoun(case) => entity().pronouns.cases()[case].to_owned(),
        ReferenceForm::Detail { detail, with_article: true } => with_article(domain.detail(detail, id)),
        ReferenceForm::Detail { detail, .. } => domain.detail(detail, id).to_owned(),
    }
}

/// Picks with which `spell` gives `wanted`, which is tidy.
pub fn find_picks(text: &Text, wanted: &str, any_case: bool) -> Option<Vec<usize>> {
    let ends = advance(text, wanted, any_case, vec![(wanted, Vec::new())]);
    ends.into_iter().find(|(rest, _)| rest.is_empty()).map(|(_, picks)| picks)
}

/// What is left of the wanted text, and the picks that spell the part before it.
type Match<'a> = (&'a str, Vec<usize>);

/// Continues each match through `text`. Only one is kept for each position, so the work stays polynomial.
fn advance<'a>(text: &Text, wanted: &str, any_case: bool, mut matches: Vec<Match<'a>>) -> Vec<Match<'a>> {
    let after = |words: &str, matches: Vec<Match<'a>>| -> Vec<Match<'a>> {
        let step = |rest: &'a str, letter: char| {
            let mut letters = rest.chars();
            let same =
                |next: char| next == letter || any_case && next.to_lowercase().eq(letter.to_lowercase());
            if letters.next().is_some_and(same) {
                return Some(letters.as_str());
            }
            let before = &wanted[..wanted.len() - rest.len()];
            let is_at_an_edge = before.is_empty() || before.ends_with(' ') || rest.is_empty();
            let is_tidied_away = letter == ' '
                && (is_at_an_edge || rest.starts_with(|next: char| next.is_ascii_punctuation()));
            is_tidied_away.then_some(rest)
        };
        matches
            .into_iter()
            .filter_map(|(rest, picks)| Some((words.chars().try_fold(rest, step)?, picks)))
            .collect()
    };
    for piece in text {
        if matches.is_empty() {
            break;
        }
        matches = match piece {
            Piece::Text(words) => after(words, matches),
            Piece::Slot(reference) => after(&in_braces(reference), matches),
            Piece::Choice(alternatives) => {
                let mut ends = Vec::new();
                for (index, alternative) in alternatives.iter().enumerate() {
                    let picked = |(rest, picks): &Match<'a>| (*rest, [picks.as_slice(), &[index]].concat());
                    ends.extend(advance(
                        &alternative.pieces,
                        wanted,
                        any_case,
                        matches.iter().map(picked).collect(),
                    ));
                }
                ends.sort_by_key(|(rest, _)| rest.len());
                ends.dedup_by_key(|(rest, _)| rest.len());
                ends
            }
        };
    }
    matches
}
