//! Mention detection: finds the common nouns and the names in a text, and the context of each, by rules on
//! capitals and on the lexicon's parts of speech.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::grammar::WordClass;
use super::lexicon::LexicalFeature;
use super::tokens::{Sentence, SentenceRole, TokenisedText, WordId};
use crate::story::learn::category::{Distribution, PLACE};

const MAX_NAME_WORDS: usize = 5;
/// How many words may stand between a determiner and its noun.
const MAX_MODIFIERS: usize = 3;

/// A word that is to be classified. Its uses as a name and as a common noun are two lexemes.
pub struct Lexeme {
    pub word: WordId,
    pub is_name: bool,
    pub count: usize,
    /// Its other spellings, such as the plural.
    pub forms: Vec<WordId>,
    /// How often it stands in each context.
    pub contexts: FxHashMap<MentionContext, u32>,
    /// The log odds that fixed rules give each category, summed over its mentions.
    pub cues: Distribution,
}

/// A feature of the words around a mention. Each mention has three: what its phrase comes after, its
/// determiner, and what it comes before.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum MentionContext {
    /// The phrase follows this function word or verb.
    After(WordId),
    AfterSomeOtherWord,
    /// The `WordClass` of the determiner, or 0 if there is none.
    Determined(u8),
    /// The mention is followed by this function word or verb of speech.
    Before(WordId),
    BeforeVerb,
    BeforeSomeOtherWord,
    /// The mention ends in `'s`.
    Possessing,
}

pub struct Mention {
    pub sentence: usize,
    /// A common noun, or a whole name with its titles.
    pub tokens: Range<usize>,
    /// The index of the lexeme of the noun, or of the name's last word.
    pub lexeme: usize,
    pub is_name: bool,
    pub determiner: Option<WordClass>,
    /// The token before the whole phrase, which is usually the verb or preposition that governs it.
    pub governor: Option<usize>,
}

#[derive(Default)]
pub struct Mentions {
    pub lexemes: Vec<Lexeme>,
    pub all: Vec<Mention>,
    ids: FxHashMap<(WordId, bool), usize>,
}

impl Mentions {
    pub fn of(text: &TokenisedText<'_>) -> Self {
        let mut mentions = Self::default();
        for (number, sentence) in text.sentences.iter().enumerate() {
            let scanner = SentenceScanner { text, sentence };
            let mut index = sentence.tokens.start;
            while index < sentence.tokens.end {
                let name = scanner.name_at(index);
                let tokens = name.clone().unwrap_or(index..index + 1);
                let (determiner, governor) = scanner.determiner_and_governor(index);
                index = tokens.end;
                if name.is_some() || scanner.is_head_noun(tokens.start, determiner) {
                    mentions.add(
                        &scanner,
                        Mention {
                            sentence: number,
                            tokens,
                            lexeme: 0,
                            is_name: name.is_some(),
                            determiner,
                            governor,
                        },
                    );
                }
            }
        }
        mentions
    }

    /// Records a mention, and counts it for the lexeme of each of its words.
    fn add(&mut self, scanner: &SentenceScanner<'_>, mut mention: Mention) {
        let text = scanner.text;
        let (contexts, cues) = (scanner.contexts(&mention), scanner.cues(&mention));
        let last = mention.tokens.end - 1;
        for index in mention.tokens.clone().filter(|&index| {
            let word = text.at(index);
            // The Flemish Quarter is a place, but "Flemish" is not.
            let is_nationality =
                word.modifier_share > 0.3 && word.entry.is_some_and(|entry| entry.proper.is_some());
            index == last || word.title.is_none() && word.spelling.len() > 2 && !is_nationality
        }) {
            let is_name = mention.is_name && !(index == last && scanner.is_kind_of_place(&mention));
            let form = text.tokens[index].word();
            let word = if is_name { form } else { text.words[form].noun };
            mention.lexeme = *self.ids.entry((word, is_name)).or_insert(self.lexemes.len());
            if mention.lexeme == self.lexemes.len() {
                self.lexemes.push(Lexeme {
                    word,
                    is_name,
                    count: 0,
                    forms: Vec::new(),
                    contexts: FxHashMap::default(),
                    cues: [0.0; 4],
                });
            }
            let lexeme = &mut self.lexemes[mention.lexeme];
            lexeme.count += 1;
            lexeme.forms.extend((form != word && !lexeme.forms.contains(&form)).then_some(form));
            contexts.iter().for_each(|&context| *lexeme.contexts.entry(context).or_default() += 1);
            (0..4).for_each(|category| lexeme.cues[category] += cues[category]);
        }
        self.all.push(mention);
    }
}

/// Applies the rules to one sentence. Every index is that of a token in the whole text.
struct SentenceScanner<'a> {
    text: &'a TokenisedText<'a>,
    sentence: &'a Sentence<'a>,
}

impl SentenceScanner<'_> {
    fn within(&self, index: usize) -> Option<usize> {
        self.sentence.tokens.contains(&index).then_some(index)
    }

    /// Whether the token has a capital, and is a word that the books mostly write with one.
    fn is_name_word(&self, index: usize) -> bool {
        let (token, word) = (self.text.tokens[index], self.text.at(index));
        let is_unknown = word.entry.is_none_or(|entry| entry.common.is_none())
            && !word.is_inflected_verb
            && word.modifier_share < 0.5;
        let is_usual = word.capitalised > word.lower_case
            || word.lower_case == 0 && is_unknown && self.sentence.role == SentenceRole::Speaker;
        token.is_capitalised
            && word.class == WordClass::Open
            && is_usual
            && word.title.is_none()
            && word.spelling.len() > 2
    }

    /// The name that starts at `first`, if any: titles and capitalised words, such as `Mr. Sherlock Holmes`
    /// or `Baker Street`.
    fn name_at(&self, first: usize) -> Option<Range<usize>> {
        let text = self.text;
        let is_capitalised =
            |index: usize| text.tokens[index].is_capitalised && text.at(index).class == WordClass::Open;
        let is_titled = text.at(first).title.is_some() && is_capitalised(first);
        if !is_titled
            && !self.is_name_word(first)
            && (!is_capitalised(first) || text.tokens[first].is_opening)
        {
            return None;
        }
        let goes_on = |&index: &usize| {
            let (before, word) = (index - 1, text.at(index));
            let fits = self.is_name_word(index)
                || !text.tokens[index].is_opening
                    && (text.at(before).title.is_some() || word.noun_share > 0.5 || word.entry.is_none());
            is_capitalised(index) && fits && !text.tokens[before].is_possessive
        };
        let end = first
            + 1
            + (first + 1..self.sentence.tokens.end).take(MAX_NAME_WORDS - 1).take_while(goes_on).count();
        let has_name = (first..end).any(|index| self.is_name_word(index)) || is_titled && end > first + 1;
        let last = text.at(end - 1);
        let is_determined =
            self.determiner_and_governor(first).0.is_some_and(|class| class != WordClass::Quantifier)
                || self.sentence.role == SentenceRole::Speaker && last.lower_case > 0;
        // "The Captain" is a common noun, in spite of its capital.
        let is_role = end == first + 1
            && is_determined
            && last.entry.is_some_and(|entry| {
                entry.common.is_some()
                    && (entry.proper.is_none()
                        || last.lower_case > 0
                        || last.noun_share > 0.0 && last.capitalised < 3)
            });
        // "French" is an adjective or a language, in spite of its capital.
        let is_modifier = end == first + 1
            && last.modifier_share > 0.3
            && (self.modifies_next(first)
                || !is_determined
                    && last.lower_case == 0
                    && last.entry.is_some_and(|entry| entry.proper.is_some()));
        (has_name && !is_role && !is_modifier && (last.title.is_none() || end > first + 1))
            .then_some(first..end)
    }

    /// Whether a name ends in a common noun for a place, as `Baker Street` does.
    fn is_kind_of_place(&self, mention: &Mention) -> bool {
        let last = self.text.at(mention.tokens.end - 1);
        let is_place = last.entry.is_some_and(|entry| {
            entry.has(LexicalFeature::Setting)
                && entry.common.is_some_and(|probabilities| probabilities[PLACE] > 0.25)
        });
        mention.tokens.len() > 1 && is_place && self.text.at(mention.tokens.start).title.is_none()
    }

    fn modifies_next(&self, index: usize) -> bool {
        let next = self.within(index + 1).map(|next| self.text.at(next));
        let is_modifier = self.text.at(index).modifier_share > 0.3;
        !self.text.tokens[index].is_possessive
            && next.is_some_and(|next| {
                next.class == WordClass::Open
                    && !next.is_inflected_verb
                    && (next.noun_share > 0.6 || is_modifier)
            })
    }

    /// Whether the token is a common noun and the last of its phrase. Straight after a determiner or an
    /// adjective, a word that is seldom a noun will do.
    fn is_head_noun(&self, index: usize, determiner: Option<WordClass>) -> bool {
        let word = self.text.at(index);
        let is_noun = word.class == WordClass::Open
            && word.spelling.len() > 2
            && word.entry.is_some_and(|entry| entry.common.is_some());
        let is_direct = self.within(index.wrapping_sub(1)).is_some_and(|before| {
            self.text.at(before).class.is_determiner() || self.text.at(before).modifier_share > 0.5
        });
        let least = if determiner.is_some() && is_direct || self.sentence.role == SentenceRole::Speaker {
            0.02
        } else {
            0.75
        };
        is_noun && word.noun_share > least && word.modifier_share < 0.8 && !self.modifies_next(index)
    }

    /// The determiner of the phrase that ends at `index`, and the token before that phrase.
    fn determiner_and_governor(&self, index: usize) -> (Option<WordClass>, Option<usize>) {
        for before in (self.sentence.tokens.start..index).rev().take(MAX_MODIFIERS + 1) {
            let word = self.text.at(before);
            match word.class {
                _ if self.text.tokens[before].is_possessive && word.class == WordClass::Open => {
                    return (Some(WordClass::Possessive), None);
                }
                class if class.is_determiner() => return (Some(class), self.within(before.wrapping_sub(1))),
                WordClass::Open
                    if word.modifier_share > 0.4
                        || word.noun_share > 0.7 && !word.is_inflected_verb && before + 1 == index => {}
                _ => return (None, Some(before)),
            }
        }
        (None, None)
    }

    fn contexts(&self, mention: &Mention) -> [MentionContext; 3] {
        let (text, last) = (self.text, mention.tokens.end - 1);
        let is_informative =
            |index: &usize| text.at(*index).class.is_function() || text.at(*index).is_inflected_verb;
        let after =
            mention.governor.filter(is_informative).map_or(MentionContext::AfterSomeOtherWord, |index| {
                MentionContext::After(text.tokens[index].word())
            });
        let before = match self.within(last + 1) {
            _ if text.tokens[last].is_possessive => MentionContext::Possessing,
            Some(next) if text.at(next).class.is_function() || text.at(next).is_speech => {
                MentionContext::Before(text.tokens[next].word())
            }
            Some(next) if text.at(next).is_inflected_verb => MentionContext::BeforeVerb,
            _ => MentionContext::BeforeSomeOtherWord,
        };
        [after, MentionContext::Determined(mention.determiner.map_or(0, |class| class as u8)), before]
    }

    /// Log odds for person, item, place and other, from rules that hold in any English book.
    fn cues(&self, mention: &Mention) -> Distribution {
        let (text, last) = (self.text, mention.tokens.end - 1);
        let (governor, next) =
            (mention.governor.map(|index| text.at(index)), self.within(last + 1).map(|index| text.at(index)));
        let (before, after) =
            (governor.map_or("", |word| &word.spelling), next.map_or("", |word| &word.spelling));
        let speaks = governor.is_some_and(|word| word.is_speech && word.is_inflected_verb)
            || next.is_some_and(|word| word.is_speech && word.is_inflected_verb);
        let is_name = f64::from(mention.is_name);
        let person = match () {
            () if self.sentence.role == SentenceRole::Speaker
                || mention.is_name && text.at(mention.tokens.start).title.is_some() =>
            {
                5.0
            }
            () if speaks || ["who", "whom", "himself", "herself"].contains(&after) || before == "enter" => {
                4.0
            }
            () if text.tokens[last].is_possessive
                || mention.is_name && text.at(last).modifier_share > 0.2 =>
            {
                2.0
            }
            () if mention.tokens.len() > 1
                || next.is_some_and(|word| word.is_inflected_verb)
                || before == "," && [",", ";"].contains(&after) =>
            {
                is_name
            }
            () => 0.0,
        };
        let place = match before {
            _ if mention.is_name && self.is_kind_of_place(mention) => 6.0,
            _ if self.sentence.role == SentenceRole::Scene => {
                2.0 * f64::from(!text.tokens[last].is_possessive)
            }
            // "In French" names a language.
            _ if text.tokens[last].is_possessive || mention.is_name && text.at(last).modifier_share > 0.2 => {
                0.0
            }
            "in" | "into"
                if mention.determiner.is_some()
                    && text.at(last).entry.is_some_and(|entry| entry.has(LexicalFeature::Setting)) =>
            {
                3.0
            }
            "in" | "near" | "into" | "through" => 3.0 * is_name,
            "at" | "from" => 2.0 * is_name,
            "to" | "of" => 0.5 * is_name,
            _ => 0.0,
        };
        [person, 0.0, place, 0.0]
    }
}
