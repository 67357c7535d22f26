//! Learns a story domain from books (thesis 5.8).
//!
//! Books become tokens, and tokens mentions of nouns and names. Each word gets a prior over person,
//! item, place and other, which the text then refines. The best of each kind are the cast, and what
//! they are seen doing makes the believabilities.

pub mod book;
mod cast;
mod classify;
mod conceptnet;
mod grammar;
mod habits;
mod lexicon;
mod mentions;
mod names;
mod templates;
#[cfg(test)]
mod tests;
mod text;
mod write;

use std::collections::BTreeMap;
use std::path::Path;

use serde::Serialize;

use self::book::Book;
pub use self::cast::{Candidate, Cast, PRONOUNS};
pub use self::classify::Evidence;
pub use self::grammar::Act;
use self::lexicon::Lexicon;
use self::mentions::Mentions;
use self::text::Text;
use crate::anytime::Stop;
use crate::input::InputError;

/// Fewer words than this, in all the books together, teach nothing.
pub const LEAST_WORDS: usize = 1000;
pub const USUAL_PASSES: usize = 6;

/// The chances of person, item, place and other.
type Chances = [f64; 4];
const PERSON: usize = 0;
const ITEM: usize = 1;
const PLACE: usize = 2;
const OTHER: usize = 3;

fn normalised(parts: Chances) -> Chances {
    let total: f64 = parts.iter().sum();
    if total > 0.0 { parts.map(|part| part / total) } else { [0.25; 4] }
}

/// A word is judged only if its likeliest category has this chance. The prior alone judges every word.
const SURE: f64 = 0.85;

#[derive(Clone, Serialize)]
pub struct Judgement {
    pub word: String,
    pub person: f64,
    pub item: f64,
    pub place: f64,
    pub other: f64,
    pub mentions: usize,
    /// The other spellings that were counted with it, such as plurals.
    pub forms: Vec<String>,
}

pub struct Lesson<'a> {
    pub books: &'a [Book],
    pub title: String,
    pub conceptnet: Option<&'a Path>,
    pub evidence: Evidence,
    pub passes: usize,
    pub seed: u64,
}

pub struct Learned {
    pub cast: Cast,
    /// The most mentioned first.
    pub words: Vec<Judgement>,
    /// The words that the books left in doubt.
    pub unsure: Vec<Judgement>,
    pub word_count: usize,
    pub sentences: usize,
    pub action_sentences: usize,
}

/// `observe` hears the share of the work that is done. A stop ends the reading and the passes early.
pub fn learn(lesson: &Lesson<'_>, stop: &Stop, observe: &mut dyn FnMut(f64)) -> Result<Learned, InputError> {
    let name = if let [book] = lesson.books { &book.name } else { &lesson.title };
    let fault = |cause: String| InputError::new(name, None, cause);
    let lexicon = Lexicon::built_in();
    let text = Text::of(lesson.books, lexicon, stop, &mut |share| observe(0.4 * share));
    let word_count = text.word_count();
    if word_count < LEAST_WORDS && stop.is_requested() {
        return Err(fault("it was stopped before enough had been read".to_owned()));
    }
    if word_count < LEAST_WORDS {
        return Err(fault(format!(
            "it is too short to learn from: {word_count} words, where at least {LEAST_WORDS} are needed"
        )));
    }
    let mentions = Mentions::of(&text);
    observe(0.5);
    let mut priors = classify::priors(&text, &mentions);
    if let Some(path) = lesson.conceptnet {
        conceptnet::replace_priors(path, &text, &mentions, &mut priors, stop)?;
    }
    let sentences = templates::Sentences::of(&text, &mentions);
    let chances = classify::refine(&mentions, &sentences, priors, lesson, stop, &mut |share| {
        observe(0.5 + 0.4 * share)
    });
    let mut cast = cast::choose(&text, &mentions, &chances, lesson.evidence != Evidence::Prior);
    cast.title.clone_from(&lesson.title);
    cast.sources = lesson.books.iter().map(|book| book.title.clone()).collect();
    cast.check().map_err(|cause| fault(format!("too little was found in it: {cause}")))?;
    let is_sure = |word: &Judgement| {
        [word.person, word.item, word.place, word.other].iter().any(|&chance| chance >= SURE)
    };
    let (words, unsure) = judgements(&text, &mentions, &chances)
        .into_iter()
        .partition(|word| is_sure(word) || lesson.evidence != Evidence::All);
    Ok(Learned {
        cast,
        words,
        unsure,
        word_count,
        sentences: text.sentences.len(),
        action_sentences: sentences.count(),
    })
}

/// A word that is both a name and a common noun gets the mean of the two, by their mentions.
fn judgements(text: &Text<'_>, mentions: &Mentions, chances: &[Chances]) -> Vec<Judgement> {
    let mut by_word: BTreeMap<&str, (Chances, usize, Vec<String>)> = BTreeMap::new();
    for (term, chances) in mentions.terms.iter().zip(chances) {
        let (sum, count, forms) = by_word.entry(text.spelling(term.word)).or_default();
        (0..4).for_each(|category| sum[category] += chances[category] * term.count as f64);
        *count += term.count;
        forms.extend(term.forms.iter().map(|&form| text.spelling(form).to_owned()));
    }
    let judgement = |(word, (sum, mentions, forms)): (&str, _)| {
        let [person, item, place, other] = normalised(sum).map(|chance| (chance * 1e4).round() / 1e4);
        Judgement { word: word.to_owned(), person, item, place, other, mentions, forms }
    };
    let mut words: Vec<Judgement> = by_word.into_iter().map(judgement).collect();
    words.sort_by_key(|judgement| std::cmp::Reverse(judgement.mentions));
    words
}
