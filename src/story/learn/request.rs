//! The way to ask for a learned cast, and the steps from books to that cast.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use serde::Serialize;

use super::category::{Distribution, normalised};
use super::error::LearnError;
use crate::anytime::{Observer, Progress, Run, Stop};
use crate::input::InputError;
use crate::random::random_seed;
use crate::story::learn::cast::candidate::Cast;
use crate::story::learn::cast::selection::select_cast;
use crate::story::learn::classify::conceptnet;
use crate::story::learn::classify::contexts::{self, Evidence, Refinement};
use crate::story::learn::classify::template_matching::ActionSentences;
use crate::story::learn::text::book::Book;
use crate::story::learn::text::lexicon::Lexicon;
use crate::story::learn::text::mentions::Mentions;
use crate::story::learn::text::tokens::TokenisedText;

/// Books with fewer words than this between them are refused.
const MIN_WORDS: usize = 1000;
/// How many times the classification of the words is refined, unless the request says otherwise.
pub const DEFAULT_PASSES: usize = 6;

/// With `Evidence::All`, a word is reported as unsure unless its likeliest category has this probability.
const MIN_CONFIDENCE: f64 = 0.85;

/// A word with the probability of each category, as `--json` prints it.
#[derive(Clone, Serialize)]
pub struct ClassifiedWord {
    pub word: String,
    pub person: f64,
    pub item: f64,
    pub place: f64,
    pub other: f64,
    pub mentions: usize,
    /// The other spellings that were counted with it, such as plurals.
    pub forms: Vec<String>,
}

/// A request to learn a cast from books.
#[derive(Clone, Debug)]
pub struct Request {
    books: Arc<[Book]>,
    title: String,
    conceptnet: Option<PathBuf>,
    evidence: Evidence,
    passes: usize,
    seed: u64,
}

impl Request {
    /// Learns from all the evidence, with the built-in prior and a random seed. `title` is the domain's.
    pub fn new(books: Arc<[Book]>, title: String) -> Self {
        Self {
            books,
            title,
            conceptnet: None,
            evidence: Evidence::All,
            passes: DEFAULT_PASSES,
            seed: random_seed(),
        }
    }

    /// Takes the prior from this ConceptNet file, if there is one, for the words that it covers.
    #[must_use]
    pub fn conceptnet(self, conceptnet: Option<PathBuf>) -> Self {
        Self { conceptnet, ..self }
    }

    #[must_use]
    pub fn evidence(self, evidence: Evidence) -> Self {
        Self { evidence, ..self }
    }

    /// Sets how many times the classification of the words is refined.
    #[must_use]
    pub fn passes(self, passes: usize) -> Self {
        Self { passes, ..self }
    }

    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}

pub struct LearnedCast {
    pub cast: Cast,
    /// The classified words, the most mentioned first.
    pub words: Vec<ClassifiedWord>,
    /// The words for which no category reached `MIN_CONFIDENCE`.
    pub unsure: Vec<ClassifiedWord>,
    pub word_count: usize,
    pub sentences: usize,
    /// How many sentences have both the verb of an action and a mention.
    pub action_sentences: usize,
}

impl Run for Request {
    type Output = LearnedCast;
    /// Learning reports its progress, but has no cast to show until it ends.
    type Best = LearnedCast;
    type Error = InputError;

    /// A stop ends the reading and the passes early, and the cast is chosen from what is known by then.
    fn run_with(
        &self,
        stop: &Stop,
        observe: &mut Observer<'_, LearnedCast>,
    ) -> Result<LearnedCast, InputError> {
        let mut observe = |spent: f64| observe(Progress::at(spent));
        let name = if let [book] = &*self.books { &book.name } else { &self.title };
        let error = |cause: LearnError| InputError::new(name, None, cause);
        let lexicon = Lexicon::built_in();
        let text = TokenisedText::of(&self.books, lexicon, stop, &mut |share| observe(0.4 * share));
        let word_count = text.word_count();
        if word_count < MIN_WORDS && stop.is_requested() {
            return Err(error(LearnError::Stopped));
        }
        if word_count < MIN_WORDS {
            return Err(error(LearnError::TooShort { words: word_count, needed: MIN_WORDS }));
        }
        let mentions = Mentions::of(&text);
        observe(0.5);
        let mut priors = contexts::priors(&text, &mentions);
        if let Some(path) = &self.conceptnet {
            conceptnet::replace_priors(path, &text, &mentions, &mut priors, stop)?;
        }
        let sentences = ActionSentences::of(&text, &mentions);
        let refinement = Refinement { evidence: self.evidence, passes: self.passes, seed: self.seed };
        let probabilities = contexts::refine(&mentions, &sentences, priors, refinement, stop, &mut |share| {
            observe(0.5 + 0.4 * share)
        });
        let mut cast = select_cast(&text, &mentions, &probabilities, self.evidence != Evidence::Prior);
        cast.title.clone_from(&self.title);
        cast.sources = self.books.iter().map(|book| book.title.clone()).collect();
        cast.check().map_err(|cause| error(LearnError::TooLittleFound(cause)))?;
        let is_sure = |word: &ClassifiedWord| {
            [word.person, word.item, word.place, word.other]
                .iter()
                .any(|&probability| probability >= MIN_CONFIDENCE)
        };
        let (words, unsure) = classified_words(&text, &mentions, &probabilities)
            .into_iter()
            .partition(|word| is_sure(word) || self.evidence != Evidence::All);
        Ok(LearnedCast {
            cast,
            words,
            unsure,
            word_count,
            sentences: text.sentences.len(),
            action_sentences: sentences.count(),
        })
    }
}

/// A word that is both a name and a common noun gets the mean of the two, weighted by their mentions.
fn classified_words(
    text: &TokenisedText<'_>,
    mentions: &Mentions,
    probabilities: &[Distribution],
) -> Vec<ClassifiedWord> {
    let mut by_word: BTreeMap<&str, (Distribution, usize, Vec<String>)> = BTreeMap::new();
    for (lexeme, probabilities) in mentions.lexemes.iter().zip(probabilities) {
        let (sum, count, forms) = by_word.entry(text.spelling(lexeme.word)).or_default();
        (0..4).for_each(|category| sum[category] += probabilities[category] * lexeme.count as f64);
        *count += lexeme.count;
        forms.extend(lexeme.forms.iter().map(|&form| text.spelling(form).to_owned()));
    }
    let classified = |(word, (sum, mentions, forms)): (&str, _)| {
        let [person, item, place, other] =
            normalised(sum).map(|probability| (probability * 1e4).round() / 1e4);
        ClassifiedWord { word: word.to_owned(), person, item, place, other, mentions, forms }
    };
    let mut words: Vec<ClassifiedWord> = by_word.into_iter().map(classified).collect();
    words.sort_by_key(|classified| std::cmp::Reverse(classified.mentions));
    words
}
