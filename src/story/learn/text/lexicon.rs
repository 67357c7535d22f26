//! The built-in lexicon: what WordNet says of each word, which is the prior for classifying it, and a
//! lemmatiser. `tools/make_prior.rs` writes the table.

use std::io::Read;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::story::learn::category::Distribution;

const TABLE: &[u8] = include_bytes!("../../../../stories/learning/prior.tsv.gz");
/// Inflected endings, each with the ending of the lemma that it replaces.
const NOUN_ENDINGS: [(&str, &str); 7] =
    [("s", ""), ("ses", "s"), ("xes", "x"), ("ches", "ch"), ("shes", "sh"), ("ies", "y"), ("men", "man")];
const VERB_ENDINGS: [(&str, &str); 11] = [
    ("s", ""),
    ("ies", "y"),
    ("es", ""),
    ("ed", "e"),
    ("ed", ""),
    ("ing", "e"),
    ("ing", ""),
    ("eth", "e"),
    ("eth", ""),
    ("est", "e"),
    ("est", ""),
];

/// A property of a noun's main sense. Each variant's value is the letter that marks it in the table.
#[derive(Clone, Copy)]
#[repr(u8)]
pub enum LexicalFeature {
    Weapon = b'w',
    Blade = b'b',
    Firearm = b'g',
    Poison = b't',
    Valuable = b'v',
    Document = b'd',
    Portable = b'p',
    Bulky = b'x',
    /// A place where a scene could be set.
    Setting = b's',
    Water = b'h',
    /// Kin, children, animals, spirits and priests: nobody to be courted.
    Unmarriageable = b'k',
    Female = b'f',
    Male = b'm',
}

#[derive(Clone, Copy, Default)]
pub struct LexiconEntry {
    /// The shares of its uses as a noun, a verb, an adjective and an adverb.
    pub parts: [f64; 4],
    /// The probability of each category as a common noun, if it can be one.
    pub common: Option<Distribution>,
    /// The probability of each category as a name, if it can be one.
    pub proper: Option<Distribution>,
    /// The letters of its features.
    traits: &'static str,
}

impl LexiconEntry {
    pub fn has(&self, feature: LexicalFeature) -> bool {
        self.traits.as_bytes().contains(&(feature as u8))
    }
}

#[derive(Default)]
pub struct Lexicon {
    /// The rest of each word's line, which is read only when the word is met.
    lines: FxHashMap<&'static str, &'static str>,
    irregular_nouns: FxHashMap<&'static str, &'static str>,
    irregular_verbs: FxHashMap<&'static str, &'static str>,
}

/// Parses four percentages. `None` for the `-` that the table has where there are none.
fn shares(field: &str) -> Option<[f64; 4]> {
    let parts: Vec<f64> =
        field.split(' ').filter_map(|part| part.parse::<f64>().ok()).map(|percent| percent / 100.0).collect();
    parts.try_into().ok()
}

impl Lexicon {
    pub fn built_in() -> &'static Self {
        static TEXT: LazyLock<String> = LazyLock::new(|| {
            let mut text = String::new();
            // The table is embedded and the tests read it, so this cannot fail.
            let _ = flate2::read::GzDecoder::new(TABLE).read_to_string(&mut text);
            text
        });
        static LEXICON: LazyLock<Lexicon> = LazyLock::new(|| {
            let mut lexicon = Lexicon::default();
            for (word, rest) in TEXT.lines().filter_map(|line| line.split_once('\t')) {
                match rest.split_once('\t') {
                    Some((lemma, "noun")) => lexicon.irregular_nouns.insert(word, lemma),
                    Some((lemma, "verb")) => lexicon.irregular_verbs.insert(word, lemma),
                    _ => lexicon.lines.insert(word, rest),
                };
            }
            lexicon
        });
        &LEXICON
    }

    pub fn entry(&self, word: &str) -> Option<LexiconEntry> {
        let mut fields = self.lines.get(word)?.split('\t');
        Some(LexiconEntry {
            parts: shares(fields.next()?)?,
            common: shares(fields.next()?),
            proper: shares(fields.next()?),
            traits: fields.next()?,
        })
    }

    /// The first lemma, made by replacing one of `endings`, that the lexicon has and that `fits`.
    fn stem(
        &self,
        word: &str,
        endings: &[(&str, &str)],
        fits: impl Fn(&LexiconEntry) -> bool,
    ) -> Option<String> {
        let stems =
            endings.iter().filter_map(|(ending, base)| Some(format!("{}{base}", word.strip_suffix(ending)?)));
        stems
            .filter(|stem| stem.len() > 2 || ["go", "do"].contains(&&**stem))
            .find(|stem| self.entry(stem).is_some_and(|entry| fits(&entry)))
    }

    /// The singular, if the word is the plural of a common noun.
    pub fn singular(&self, word: &str) -> Option<String> {
        let irregular = self
            .irregular_nouns
            .get(word)
            .map(|&lemma| lemma.to_owned())
            .or((word == "men").then(|| "man".to_owned()));
        let regular = || {
            self.stem(word, &NOUN_ENDINGS, |entry| entry.common.is_some())
                .filter(|_| !word.ends_with("ss") && word != "news")
        };
        irregular.or_else(regular).filter(|lemma| lemma != word)
    }

    /// The infinitive, if the word is an inflected form of a verb.
    pub fn verb_lemma(&self, word: &str) -> Option<String> {
        self.irregular_verbs
            .get(word)
            .map(|&lemma| lemma.to_owned())
            .or_else(|| self.stem(word, &VERB_ENDINGS, |entry| entry.parts[1] > 0.0))
    }
}
