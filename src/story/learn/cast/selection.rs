//! Ranks the referents of the books as actors, items and places, and works out the name, pronouns,
//! preposition and traits of each.

use super::believability::set_believabilities;
use super::candidate::{Candidate, Cast, MIN_CAST, PRONOUN_NAMES};
use super::cooccurrence::{UsageCounts, count_usage};
use crate::input::single_line;
use crate::story::learn::category::{Distribution, PERSON};
use crate::story::learn::text::coreference::{NameVariant, Referent, referents};
use crate::story::learn::text::grammar::{self, Gender, WordClass};
use crate::story::learn::text::lexicon::LexicalFeature;
use crate::story::learn::text::mentions::{Mention, Mentions};
use crate::story::learn::text::tokens::{SentenceRole, TokenisedText, WordId};
use crate::story::model::term::EntityKind;

/// How many of each kind are put in the cast.
const KEPT: usize = 10;
/// How many of each kind are offered for review.
const OFFERED: usize = 25;
const MIN_MENTIONS: usize = 2;

/// Answers questions about how the books use one referent.
struct ReferentProfile<'a> {
    text: &'a TokenisedText<'a>,
    mentions: &'a Mentions,
    referent: &'a Referent,
}

impl ReferentProfile<'_> {
    fn all(&self) -> impl Iterator<Item = &Mention> {
        self.referent.mentions().map(|index| &self.mentions.all[index])
    }

    /// The share of its mentions of which `holds` is true.
    fn share(&self, holds: impl Fn(&Mention) -> bool) -> f64 {
        self.all().filter(|mention| holds(mention)).count() as f64 / self.referent.count() as f64
    }

    fn governor(&self, mention: &Mention) -> &str {
        mention.governor.map_or("", |index| &self.text.at(index).spelling)
    }

    /// Its noun, or the last word of its name.
    fn head(&self) -> WordId {
        self.mentions.lexemes[self.referent.lexeme].word
    }

    fn has(&self, feature: LexicalFeature) -> bool {
        !self.referent.is_name && self.text.words[self.head()].entry.is_some_and(|entry| entry.has(feature))
    }

    fn is_plural(&self, mention: &Mention) -> bool {
        !mention.is_name && self.text.tokens[mention.tokens.start].word() != self.head()
    }

    /// How well it would serve in a story as one of this kind: its mentions, weighted by the probability of
    /// the kind, by how the books use it, and by what the lexicon says that it is. The books' usage counts
    /// only if `trusts_usage`.
    fn suitability(&self, kind: EntityKind, probability: f64, trusts_usage: bool) -> f64 {
        let (is_name, text) = (self.referent.is_name, self.text);
        let usage = match kind {
            _ if !trusts_usage => 1.0,
            // "The king" is somebody; "a king" and "his wife" are nobody in particular.
            EntityKind::Actor if is_name => 1.0,
            EntityKind::Actor => {
                0.7 * self.share(|mention| {
                    mention.determiner == Some(WordClass::Definite) && !self.is_plural(mention)
                        || text.sentences[mention.sentence].role == SentenceRole::Speaker
                })
            }
            EntityKind::Item => {
                0.15 + self.share(|mention| {
                    mention.governor.is_some_and(|index| text.at(index).is_handling)
                        || self.governor(mention) == "with"
                })
            }
            EntityKind::Place => {
                0.02 + self.share(|mention| {
                    ["in", "at", "into", "to", "from", "through", "across", "upon", "on"]
                        .contains(&self.governor(mention))
                        || text.sentences[mention.sentence].role == SentenceRole::Scene
                })
            }
        };
        let fitness = match kind {
            _ if !is_name && grammar::is_generic(text.spelling(self.head())) => 0.02,
            EntityKind::Actor => {
                if self.has(LexicalFeature::Unmarriageable) {
                    0.5
                } else {
                    1.0
                }
            }
            EntityKind::Item if is_name || self.has(LexicalFeature::Bulky) => 0.03,
            EntityKind::Item if self.has(LexicalFeature::Weapon) => 4.0,
            EntityKind::Item if self.has(LexicalFeature::Valuable) => 3.0,
            EntityKind::Item => {
                if self.has(LexicalFeature::Portable) || self.has(LexicalFeature::Document) {
                    1.0
                } else {
                    0.05
                }
            }
            EntityKind::Place => {
                if is_name {
                    1.5
                } else if self.has(LexicalFeature::Setting) {
                    1.0
                } else {
                    0.03
                }
            }
        };
        self.referent.count() as f64 * probability.powi(3) * usage * fitness
    }

    /// A variant of its name, with capitals if the books mostly give it them.
    fn written(&self, variant: &NameVariant) -> String {
        let is_capitalised = self.referent.is_name
            || self.share(|mention| self.text.tokens[mention.tokens.start].is_capitalised) > 0.6;
        let word = |&word: &WordId| {
            if is_capitalised {
                as_name(self.text.spelling(word))
            } else {
                self.text.spelling(word).to_owned()
            }
        };
        variant.titles.iter().chain(&variant.words).map(word).collect::<Vec<_>>().join(" ")
    }

    /// The sentence about it that is nearest to 90 bytes long, with a penalty for quotation marks.
    fn example(&self) -> String {
        let sentences = self.all().map(|mention| &self.text.sentences[mention.sentence]);
        let best = sentences.min_by_key(|sentence| {
            sentence.text.len().abs_diff(90) + 40 * sentence.text.matches(['"', '“', '”']).count()
        });
        let text = best
            .map_or("", |sentence| sentence.text)
            .trim_start_matches(['”', '’', '"', '\'', ']'])
            .replace('_', "");
        single_line(&text.split_whitespace().collect::<Vec<_>>().join(" "))
    }

    /// Goes by a title, else by the noun's own gender, else by the pronouns that follow it and the name's
    /// ending.
    fn guess_pronouns(&self, usage_counts: &UsageCounts) -> &'static str {
        let by_word = [(LexicalFeature::Male, Gender::Male), (LexicalFeature::Female, Gender::Female)]
            .into_iter()
            .find(|pair| self.has(pair.0))
            .map(|pair| pair.1);
        let by_title = self.referent.variants.iter().find_map(|variant| variant.gender(self.text));
        let name =
            if self.referent.is_name { self.text.spelling(self.referent.variants[0].words[0]) } else { "" };
        let [male, female] = usage_counts.genders;
        let male =
            male + if ["o", "us", "ius"].iter().any(|ending| name.ends_with(ending)) { 4.0 } else { 0.0 };
        let female = female + if name.ends_with('a') { 4.0 } else { 0.0 };
        // Books say "he" more often than "she", so it takes a clearer majority to decide for "he".
        let by_use = (male > 1.0 && male > 1.5 * female)
            .then_some(Gender::Male)
            .or((female > 1.0 && female > male).then_some(Gender::Female));
        by_title.or(by_word).or(by_use).map_or("they", |gender| PRONOUN_NAMES[gender as usize])
    }

    fn candidate(
        &self,
        kind: EntityKind,
        probabilities: Distribution,
        usage_counts: UsageCounts,
    ) -> Candidate {
        let variants = &self.referent.variants;
        let typical = variants.iter().max_by_key(|variant| variant.mentions.len()).unwrap_or(&variants[0]);
        let full = variants
            .iter()
            .filter(|variant| variant.words.len() == variants[0].words.len())
            .max_by_key(|variant| variant.mentions.len())
            .unwrap_or(typical);
        let is_plural = self.share(|mention| self.is_plural(mention)) > 0.7 && kind == EntityKind::Item;
        let plural = self.mentions.lexemes[self.referent.lexeme]
            .forms
            .first()
            .filter(|_| is_plural)
            .map(|&variant| self.text.spelling(variant).to_owned());
        let word = plural.unwrap_or_else(|| self.written(typical));
        let traits = [
            (LexicalFeature::Weapon, "weapon"),
            (LexicalFeature::Blade, "blade"),
            (LexicalFeature::Firearm, "firearm"),
            (LexicalFeature::Poison, "poison"),
            (LexicalFeature::Valuable, "valuable"),
            (LexicalFeature::Document, "document"),
            (LexicalFeature::Unmarriageable, "unweddable"),
        ];
        let uses = |words: &[&str]| self.share(|mention| words.contains(&self.governor(mention)));
        let prepositions = [
            ("in", uses(&["in", "into"]) + 1e-3),
            ("at", uses(&["at"])),
            ("on", uses(&["on", "upon"])),
            ("by", uses(&["by", "beside"]) / 2.0 + f64::from(self.has(LexicalFeature::Water))),
        ];
        Candidate {
            kind,
            is_kept: false,
            full_name: if self.referent.is_name && full.mentions.len() * 25 > self.referent.count() {
                self.written(full)
            } else {
                word.clone()
            },
            word,
            is_name: self.referent.is_name
                && self.share(|mention| mention.determiner == Some(WordClass::Definite)) < 0.5,
            is_mass_noun: is_plural
                || self.referent.count() > 8
                    && self.share(|mention| mention.determiner.is_none() && !self.is_plural(mention)) > 0.3
                    && self.share(|mention| mention.determiner == Some(WordClass::Indefinite)) < 0.05,
            aliases: variants.iter().map(|variant| self.written(variant)).collect(),
            pronouns: self.guess_pronouns(&usage_counts),
            preposition: prepositions
                .into_iter()
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .map_or("in", |best| best.0),
            traits: traits
                .into_iter()
                .filter(|pair| self.has(pair.0) && (pair.1 == "unweddable") == (kind == EntityKind::Actor))
                .map(|pair| pair.1)
                .collect(),
            probabilities,
            mentions: self.referent.count(),
            example: self.example(),
            as_agent: usage_counts.as_agent,
            as_instrument: usage_counts.as_instrument,
            cooccurrences: usage_counts.cooccurrences,
        }
    }
}

/// Capitalises the word, and each part of it after a hyphen or an apostrophe.
fn as_name(word: &str) -> String {
    let mut is_first = true;
    let letters = word.chars().map(|letter| {
        let cased = if is_first { letter.to_uppercase().to_string() } else { letter.to_string() };
        is_first = matches!(letter, '-' | '\'');
        cased
    });
    letters.collect()
}

/// Chooses the candidates of each kind, and keeps the best in the cast.
pub fn select_cast(
    text: &TokenisedText<'_>,
    mentions: &Mentions,
    probabilities: &[Distribution],
    trusts_usage: bool,
) -> Cast {
    let referents = referents(text, mentions, probabilities);
    let profile = |referent| ReferentProfile { text, mentions, referent };
    let probabilities_of = |referent: &Referent| {
        let is_titled = trusts_usage
            && referent.variants.iter().any(|variant| !variant.titles.is_empty())
            && probabilities[referent.lexeme][PERSON] <= 0.5;
        if is_titled { [0.9, 0.0, 0.05, 0.05] } else { probabilities[referent.lexeme] }
    };
    let mut chosen: Vec<(EntityKind, &Referent)> = Vec::new();
    for (kind, _) in MIN_CAST {
        let fitting = referents.iter().filter(|referent| {
            referent.count() >= MIN_MENTIONS && probabilities_of(referent)[kind as usize] > 0.5
        });
        let mut ranked: Vec<(f64, &Referent)> = fitting
            .map(|referent| {
                (
                    profile(referent).suitability(
                        kind,
                        probabilities_of(referent)[kind as usize],
                        trusts_usage,
                    ),
                    referent,
                )
            })
            .collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        // Each further weapon is discounted, so that the items are not all weapons.
        let weapons = ranked.iter_mut().filter(|(_, referent)| {
            kind == EntityKind::Item && profile(referent).has(LexicalFeature::Weapon)
        });
        weapons.zip(0..).for_each(|((suitability, _), rank)| *suitability *= 0.55_f64.powi(rank));
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        chosen.extend(ranked.into_iter().take(OFFERED).map(|(_, referent)| (kind, referent)));
    }
    let (usage_counts, actions) =
        count_usage(text, mentions, probabilities, &chosen.iter().map(|pair| pair.1).collect::<Vec<_>>());
    let candidates = chosen.iter().zip(usage_counts).map(|(&(kind, referent), usage_counts)| {
        profile(referent).candidate(kind, probabilities_of(referent), usage_counts)
    });
    let mut cast = Cast { candidates: candidates.collect(), action_counts: actions, ..Cast::default() };
    for index in 0..cast.candidates.len() {
        let Candidate { kind, word, .. } = &cast.candidates[index];
        let is_new =
            !cast.candidates.iter().any(|other| other.is_kept && other.word.eq_ignore_ascii_case(word));
        cast.candidates[index].is_kept = is_new && cast.kept(*kind).count() < KEPT;
    }
    set_believabilities(&mut cast);
    cast
}
