//! Finds the nouns and names in a text, and what stands round each.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::grammar::Class;
use super::lexicon::Trait;
use super::text::{Role, Sentence, Text, WordId};
use super::{Chances, PLACE};

const LONGEST_NAME: usize = 5;
const MOST_MODIFIERS: usize = 3;

/// A word that is judged. As a name and as a common noun it is two terms.
pub struct Term {
    pub word: WordId,
    pub is_name: bool,
    pub count: usize,
    pub forms: Vec<WordId>,
    /// How often it stands in each context.
    pub contexts: FxHashMap<Context, u32>,
    /// The sum, over its mentions, of what fixed rules say for each category.
    pub cues: Chances,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Context {
    /// The word before the phrase.
    After(WordId),
    AfterSomeOtherWord,
    Determined(u8),
    Before(WordId),
    BeforeVerb,
    BeforeSomeOtherWord,
    Possessing,
}

pub struct Mention {
    pub sentence: usize,
    /// A common noun, or a whole name with its titles.
    pub tokens: Range<usize>,
    /// The noun, or the last word of the name.
    pub term: usize,
    pub is_name: bool,
    pub determiner: Option<Class>,
    /// The token before the whole phrase.
    pub governor: Option<usize>,
}

#[derive(Default)]
pub struct Mentions {
    pub terms: Vec<Term>,
    pub all: Vec<Mention>,
    ids: FxHashMap<(WordId, bool), usize>,
}

impl Mentions {
    pub fn of(text: &Text<'_>) -> Self {
        let mut mentions = Self::default();
        for (number, sentence) in text.sentences.iter().enumerate() {
            let reader = Reader { text, sentence };
            let mut index = sentence.tokens.start;
            while index < sentence.tokens.end {
                let name = reader.name_at(index);
                let tokens = name.clone().unwrap_or(index..index + 1);
                let (determiner, governor) = reader.leading_up_to(index);
                index = tokens.end;
                if name.is_some() || reader.is_head_noun(tokens.start, determiner) {
                    mentions.add(
                        &reader,
                        Mention {
                            sentence: number,
                            tokens,
                            term: 0,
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

    fn add(&mut self, reader: &Reader<'_>, mut mention: Mention) {
        let text = reader.text;
        let (contexts, cues) = (reader.contexts(&mention), reader.cues(&mention));
        let last = mention.tokens.end - 1;
        for index in mention.tokens.clone().filter(|&index| {
            let word = text.at(index);
            // The Flemish Quarter is a place, but "Flemish" is not.
            let is_nationality =
                word.adjectivity > 0.3 && word.entry.is_some_and(|entry| entry.proper.is_some());
            index == last || word.title.is_none() && word.spelling.len() > 2 && !is_nationality
        }) {
            let is_name = mention.is_name && !(index == last && reader.is_kind_of_place(&mention));
            let form = text.tokens[index].word();
            let word = if is_name { form } else { text.words[form].noun };
            mention.term = *self.ids.entry((word, is_name)).or_insert(self.terms.len());
            if mention.term == self.terms.len() {
                self.terms.push(Term {
                    word,
                    is_name,
                    count: 0,
                    forms: Vec::new(),
                    contexts: FxHashMap::default(),
                    cues: [0.0; 4],
                });
            }
            let term = &mut self.terms[mention.term];
            term.count += 1;
            term.forms.extend((form != word && !term.forms.contains(&form)).then_some(form));
            contexts.iter().for_each(|&context| *term.contexts.entry(context).or_default() += 1);
            (0..4).for_each(|category| term.cues[category] += cues[category]);
        }
        self.all.push(mention);
    }
}

struct Reader<'a> {
    text: &'a Text<'a>,
    sentence: &'a Sentence<'a>,
}

impl Reader<'_> {
    fn within(&self, index: usize) -> Option<usize> {
        self.sentence.tokens.contains(&index).then_some(index)
    }

    /// A word that the books mostly write with a capital.
    fn is_name_word(&self, index: usize) -> bool {
        let (token, word) = (self.text.tokens[index], self.text.at(index));
        let is_unknown = word.entry.is_none_or(|entry| entry.common.is_none())
            && !word.is_inflected_verb
            && word.adjectivity < 0.5;
        let is_usual = word.capitalised > word.lower_case
            || word.lower_case == 0 && is_unknown && self.sentence.role == Role::Speaker;
        token.is_capitalised
            && word.class == Class::Open
            && is_usual
            && word.title.is_none()
            && word.spelling.len() > 2
    }

    /// Titles and capitalised words, such as `Mr. Sherlock Holmes` or `Baker Street`.
    fn name_at(&self, first: usize) -> Option<Range<usize>> {
        let text = self.text;
        let is_capitalised =
            |index: usize| text.tokens[index].is_capitalised && text.at(index).class == Class::Open;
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
                    && (text.at(before).title.is_some() || word.nouniness > 0.5 || word.entry.is_none());
            is_capitalised(index) && fits && !text.tokens[before].is_possessive
        };
        let end = first
            + 1
            + (first + 1..self.sentence.tokens.end).take(LONGEST_NAME - 1).take_while(goes_on).count();
        let has_name = (first..end).any(|index| self.is_name_word(index)) || is_titled && end > first + 1;
        let last = text.at(end - 1);
        let is_determined = self.leading_up_to(first).0.is_some_and(|class| class != Class::Quantifier)
            || self.sentence.role == Role::Speaker && last.lower_case > 0;
        let is_role = end == first + 1
            && is_determined
            && last.entry.is_some_and(|entry| {
                entry.common.is_some()
                    && (entry.proper.is_none()
                        || last.lower_case > 0
                        || last.nouniness > 0.0 && last.capitalised < 3)
            });
        let is_modifier = end == first + 1
            && last.adjectivity > 0.3
            && (self.modifies_next(first)
                || !is_determined
                    && last.lower_case == 0
                    && last.entry.is_some_and(|entry| entry.proper.is_some()));
        (has_name && !is_role && !is_modifier && (last.title.is_none() || end > first + 1))
            .then_some(first..end)
    }

    fn is_kind_of_place(&self, mention: &Mention) -> bool {
        let last = self.text.at(mention.tokens.end - 1);
        let is_place = last.entry.is_some_and(|entry| {
            entry.has(Trait::Setting) && entry.common.is_some_and(|chances| chances[PLACE] > 0.25)
        });
        mention.tokens.len() > 1 && is_place && self.text.at(mention.tokens.start).title.is_none()
    }

    fn modifies_next(&self, index: usize) -> bool {
        let next = self.within(index + 1).map(|next| self.text.at(next));
        let is_modifier = self.text.at(index).adjectivity > 0.3;
        !self.text.tokens[index].is_possessive
            && next.is_some_and(|next| {
                next.class == Class::Open && !next.is_inflected_verb && (next.nouniness > 0.6 || is_modifier)
            })
    }

    fn is_head_noun(&self, index: usize, determiner: Option<Class>) -> bool {
        let word = self.text.at(index);
        let is_noun = word.class == Class::Open
            && word.spelling.len() > 2
            && word.entry.is_some_and(|entry| entry.common.is_some());
        let is_direct = self.within(index.wrapping_sub(1)).is_some_and(|before| {
            self.text.at(before).class.is_determiner() || self.text.at(before).adjectivity > 0.5
        });
        let least = if determiner.is_some() && is_direct || self.sentence.role == Role::Speaker {
            0.02
        } else {
            0.75
        };
        is_noun && word.nouniness > least && word.adjectivity < 0.8 && !self.modifies_next(index)
    }

    /// The determiner of the phrase that ends at `index`, and the token before that phrase.
    fn leading_up_to(&self, index: usize) -> (Option<Class>, Option<usize>) {
        for before in (self.sentence.tokens.start..index).rev().take(MOST_MODIFIERS + 1) {
            let word = self.text.at(before);
            match word.class {
                _ if self.text.tokens[before].is_possessive && word.class == Class::Open => {
                    return (Some(Class::Possessive), None);
                }
                class if class.is_determiner() => return (Some(class), self.within(before.wrapping_sub(1))),
                Class::Open
                    if word.adjectivity > 0.4
                        || word.nouniness > 0.7 && !word.is_inflected_verb && before + 1 == index => {}
                _ => return (None, Some(before)),
            }
        }
        (None, None)
    }

    fn contexts(&self, mention: &Mention) -> [Context; 3] {
        let (text, last) = (self.text, mention.tokens.end - 1);
        let is_telling =
            |index: &usize| text.at(*index).class.is_function() || text.at(*index).is_inflected_verb;
        let after = mention
            .governor
            .filter(is_telling)
            .map_or(Context::AfterSomeOtherWord, |index| Context::After(text.tokens[index].word()));
        let before = match self.within(last + 1) {
            _ if text.tokens[last].is_possessive => Context::Possessing,
            Some(next) if text.at(next).class.is_function() || text.at(next).is_speech => {
                Context::Before(text.tokens[next].word())
            }
            Some(next) if text.at(next).is_inflected_verb => Context::BeforeVerb,
            _ => Context::BeforeSomeOtherWord,
        };
        [after, Context::Determined(mention.determiner.map_or(0, |class| class as u8)), before]
    }

    /// Log odds for person, item, place and other, from rules that hold in any English book.
    fn cues(&self, mention: &Mention) -> Chances {
        let (text, last) = (self.text, mention.tokens.end - 1);
        let (governor, next) =
            (mention.governor.map(|index| text.at(index)), self.within(last + 1).map(|index| text.at(index)));
        let (before, after) =
            (governor.map_or("", |word| &word.spelling), next.map_or("", |word| &word.spelling));
        let speaks = governor.is_some_and(|word| word.is_speech && word.is_inflected_verb)
            || next.is_some_and(|word| word.is_speech && word.is_inflected_verb);
        let is_name = f64::from(mention.is_name);
        let person = match () {
            () if self.sentence.role == Role::Speaker
                || mention.is_name && text.at(mention.tokens.start).title.is_some() =>
            {
                5.0
            }
            () if speaks || ["who", "whom", "himself", "herself"].contains(&after) || before == "enter" => {
                4.0
            }
            () if text.tokens[last].is_possessive || mention.is_name && text.at(last).adjectivity > 0.2 => {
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
            _ if self.sentence.role == Role::Scene => 2.0 * f64::from(!text.tokens[last].is_possessive),
            // "In French" names a language.
            _ if text.tokens[last].is_possessive || mention.is_name && text.at(last).adjectivity > 0.2 => 0.0,
            "in" | "into"
                if mention.determiner.is_some()
                    && text.at(last).entry.is_some_and(|entry| entry.has(Trait::Setting)) =>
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
