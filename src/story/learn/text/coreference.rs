//! Coreference of names: groups the mentions of one person, thing or place, such as `Holmes`, `Mr. Holmes`
//! and `Sherlock Holmes`.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::grammar::Gender;
use super::mentions::Mentions;
use super::tokens::{TokenisedText, WordId};
use crate::story::learn::category::{Distribution, PERSON};

/// One way of naming somebody or something, and the mentions that use it.
pub struct NameVariant {
    pub titles: Vec<WordId>,
    pub words: Vec<WordId>,
    pub mentions: Vec<usize>,
}

impl NameVariant {
    pub fn gender(&self, text: &TokenisedText<'_>) -> Option<Gender> {
        self.titles.iter().find_map(|&title| text.words[title].title.flatten())
    }

    /// Whether it has a title that a woman takes with her husband's name. `Mrs. Hudson` and `Lady Macbeth`
    /// are not the `Hudson` or `Macbeth` of the same book.
    fn has_married_title(&self, text: &TokenisedText<'_>) -> bool {
        let is_own = |&title: &WordId| {
            ["miss", "princess", "queen", "aunt"].contains(&text.spelling(title))
                && (self.words.len() > 1 || text.spelling(title) != "miss")
        };
        self.gender(text) == Some(Gender::Female) && !self.titles.iter().any(is_own)
    }

    /// Whether this could be short for `full`: the same name, or its first or last word.
    fn is_short_for(&self, full: &Self, text: &TokenisedText<'_>) -> bool {
        let genders = self.gender(text).zip(full.gender(text));
        let is_part = full.words.starts_with(&self.words) || full.words.ends_with(&self.words);
        is_part
            && genders.is_none_or(|(one, other)| one == other)
            && self.has_married_title(text) == full.has_married_title(text)
    }
}

/// One person, thing or place, with all the variants of its name, the fullest first.
pub struct Referent {
    pub variants: Vec<NameVariant>,
    pub is_name: bool,
    /// The lexeme whose classification gives its category.
    pub lexeme: usize,
}

impl Referent {
    pub fn mentions(&self) -> impl Iterator<Item = usize> {
        self.variants.iter().flat_map(|variant| variant.mentions.iter().copied())
    }

    pub fn count(&self) -> usize {
        self.variants.iter().map(|variant| variant.mentions.len()).sum()
    }
}

/// Groups all mentions. The longest names are taken first, and each shorter one joins the most mentioned
/// person whose name it could be short for.
pub fn referents(
    text: &TokenisedText<'_>,
    mentions: &Mentions,
    probabilities: &[Distribution],
) -> Vec<Referent> {
    let mut by_phrase: BTreeMap<(bool, Vec<WordId>), Vec<usize>> = BTreeMap::new();
    for (index, mention) in mentions.all.iter().enumerate() {
        let name = || text.tokens[mention.tokens.clone()].iter().map(|token| token.word()).collect();
        by_phrase
            .entry((
                mention.is_name,
                if mention.is_name { name() } else { vec![mentions.lexemes[mention.lexeme].word] },
            ))
            .or_default()
            .push(index);
    }
    let variant = |((is_name, mut titles), mentions): ((bool, Vec<WordId>), Vec<usize>)| {
        let count =
            titles[..titles.len() - 1].iter().take_while(|&&word| text.words[word].title.is_some()).count();
        (is_name, NameVariant { words: titles.split_off(count), titles, mentions })
    };
    let mut variants: Vec<(bool, NameVariant)> = by_phrase.into_iter().map(variant).collect();
    variants.sort_by_key(|(_, variant)| std::cmp::Reverse((variant.words.len(), variant.mentions.len())));

    let mut referents: Vec<Referent> = Vec::new();
    let mut people_by_word: FxHashMap<WordId, Vec<usize>> = FxHashMap::default();
    for (is_name, variant) in variants {
        let lexeme = mentions.all[variant.mentions[0]].lexeme;
        let is_person = is_name && (!variant.titles.is_empty() || probabilities[lexeme][PERSON] > 0.5);
        let namesakes =
            people_by_word.get(&variant.words[0]).filter(|_| is_person).into_iter().flatten().copied();
        let fitting = namesakes.filter(|&referent| {
            referents[referent].variants.iter().all(|full| {
                variant.is_short_for(full, text) || full.words.len() == 1 && full.words != variant.words
            })
        });
        // A short name does not join a full name that is more than thirty times rarer.
        match fitting.max_by_key(|&referent| referents[referent].count()).filter(|&referent| {
            referents[referent].count() * 30 >= variant.mentions.len()
                || referents[referent].variants[0].words == variant.words
        }) {
            Some(referent) => referents[referent].variants.push(variant),
            None => {
                variant
                    .words
                    .iter()
                    .filter(|_| is_person)
                    .for_each(|&word| people_by_word.entry(word).or_default().push(referents.len()));
                referents.push(Referent { variants: vec![variant], is_name, lexeme });
            }
        }
    }
    referents
}
