//! Gathers the mentions of one person, thing or place: `Holmes`, `Mr. Holmes` and `Sherlock Holmes`.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::grammar::Gender;
use super::mentions::Mentions;
use super::text::{Text, WordId};
use super::{Chances, PERSON};

/// One way of naming somebody or something, and the mentions that use it.
pub struct Form {
    pub titles: Vec<WordId>,
    pub words: Vec<WordId>,
    pub mentions: Vec<usize>,
}

impl Form {
    pub fn gender(&self, text: &Text<'_>) -> Option<Gender> {
        self.titles.iter().find_map(|&title| text.words[title].title.flatten())
    }

    /// `Mrs. Hudson` and `Lady Macbeth` are not the `Hudson` or `Macbeth` of the same book.
    fn is_wifely(&self, text: &Text<'_>) -> bool {
        let is_own = |&title: &WordId| {
            ["miss", "princess", "queen", "aunt"].contains(&text.spelling(title))
                && (self.words.len() > 1 || text.spelling(title) != "miss")
        };
        self.gender(text) == Some(Gender::Female) && !self.titles.iter().any(is_own)
    }

    /// Whether this could be short for `full`: the same name, or its first or last word.
    fn is_short_for(&self, full: &Self, text: &Text<'_>) -> bool {
        let genders = self.gender(text).zip(full.gender(text));
        let is_part = full.words.starts_with(&self.words) || full.words.ends_with(&self.words);
        is_part
            && genders.is_none_or(|(one, other)| one == other)
            && self.is_wifely(text) == full.is_wifely(text)
    }
}

/// All the forms of one figure, the fullest first.
pub struct Figure {
    pub forms: Vec<Form>,
    pub is_name: bool,
    /// The term that its category is read from.
    pub term: usize,
}

impl Figure {
    pub fn mentions(&self) -> impl Iterator<Item = usize> {
        self.forms.iter().flat_map(|form| form.mentions.iter().copied())
    }

    pub fn count(&self) -> usize {
        self.forms.iter().map(|form| form.mentions.len()).sum()
    }
}

pub fn figures(text: &Text<'_>, mentions: &Mentions, chances: &[Chances]) -> Vec<Figure> {
    let mut by_phrase: BTreeMap<(bool, Vec<WordId>), Vec<usize>> = BTreeMap::new();
    for (index, mention) in mentions.all.iter().enumerate() {
        let name = || text.tokens[mention.tokens.clone()].iter().map(|token| token.word()).collect();
        by_phrase
            .entry((
                mention.is_name,
                if mention.is_name { name() } else { vec![mentions.terms[mention.term].word] },
            ))
            .or_default()
            .push(index);
    }
    let form = |((is_name, mut titles), mentions): ((bool, Vec<WordId>), Vec<usize>)| {
        let count =
            titles[..titles.len() - 1].iter().take_while(|&&word| text.words[word].title.is_some()).count();
        (is_name, Form { words: titles.split_off(count), titles, mentions })
    };
    let mut forms: Vec<(bool, Form)> = by_phrase.into_iter().map(form).collect();
    forms.sort_by_key(|(_, form)| std::cmp::Reverse((form.words.len(), form.mentions.len())));

    let mut figures: Vec<Figure> = Vec::new();
    let mut people_by_word: FxHashMap<WordId, Vec<usize>> = FxHashMap::default();
    for (is_name, form) in forms {
        let term = mentions.all[form.mentions[0]].term;
        let is_person = is_name && (!form.titles.is_empty() || chances[term][PERSON] > 0.5);
        let namesakes =
            people_by_word.get(&form.words[0]).filter(|_| is_person).into_iter().flatten().copied();
        let fitting = namesakes.filter(|&figure| {
            figures[figure].forms.iter().all(|full| {
                form.is_short_for(full, text) || full.words.len() == 1 && full.words != form.words
            })
        });
        // A rare full name does not claim every mention of a common short one.
        match fitting.max_by_key(|&figure| figures[figure].count()).filter(|&figure| {
            figures[figure].count() * 30 >= form.mentions.len()
                || figures[figure].forms[0].words == form.words
        }) {
            Some(figure) => figures[figure].forms.push(form),
            None => {
                form.words
                    .iter()
                    .filter(|_| is_person)
                    .for_each(|&word| people_by_word.entry(word).or_default().push(figures.len()));
                figures.push(Figure { forms: vec![form], is_name, term });
            }
        }
    }
    figures
}
