//! Ranks the figures of the books as actors, items and places, and works out how to speak of each.

use super::grammar::{self, Act, Class, Gender};
use super::habits::{self, Habits};
use super::lexicon::Trait;
use super::mentions::{Mention, Mentions};
use super::names::{Figure, Form, figures};
use super::text::{Role, Text, WordId};
use super::{Chances, PERSON};
use crate::input::{head, single_line};
use crate::story::domain::Kind;

/// Of each kind: how many are in the cast at first, and how many are offered for review.
const KEPT: usize = 10;
const OFFERED: usize = 25;
const LEAST_MENTIONS: usize = 2;
const LEAST_CAST: [(Kind, usize); 3] = [(Kind::Actor, 3), (Kind::Item, 1), (Kind::Place, 2)];
pub const PRONOUNS: [&str; 4] = ["he", "she", "they", "it"];

#[derive(Clone, PartialEq)]
pub struct Candidate {
    pub kind: Kind,
    pub is_kept: bool,
    /// `Holmes`, `revolver` or `Baker Street`, with no article.
    pub word: String,
    /// `Sherlock Holmes`, for the first mention.
    pub full_name: String,
    /// It takes no article.
    pub is_name: bool,
    /// It is never `a` something: gold, or ducats.
    pub is_uncounted: bool,
    pub aliases: Vec<String>,
    pub pronouns: &'static str,
    pub preposition: &'static str,
    pub traits: Vec<&'static str>,
    pub chances: Chances,
    pub mentions: usize,
    pub example: String,
    /// From 0 to 1, for each act: as the one who does it, and as the item that it is done with.
    pub doing: [f64; Act::COUNT],
    pub serving: [f64; Act::COUNT],
    /// How often it is mentioned near each other candidate.
    pub company: Vec<f64>,
}

impl Candidate {
    pub fn confidence(&self) -> f64 {
        self.chances[self.kind as usize]
    }

    pub fn believability(&self, act: Act) -> f64 {
        (if self.kind == Kind::Actor { self.doing } else { self.serving })[act as usize]
    }

    pub fn set_believability(&mut self, act: Act, value: f64) {
        let table = if self.kind == Kind::Actor { &mut self.doing } else { &mut self.serving };
        table[act as usize] = (value.clamp(0.0, 1.0) * 100.0).round() / 100.0;
    }

    /// A capital makes an actor or a place a name, unless `the` comes before it. A blank changes nothing.
    pub fn rename(&mut self, typed: &str) {
        let typed = single_line(head(typed, 80));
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
    pub sources: Vec<String>,
    /// The best of each kind first.
    pub candidates: Vec<Candidate>,
    /// How often each act's verbs occur.
    pub acts: [f64; Act::COUNT],
}

impl Cast {
    pub fn kept(&self, kind: Kind) -> impl Iterator<Item = (usize, &Candidate)> + Clone {
        self.candidates
            .iter()
            .enumerate()
            .filter(move |(_, candidate)| candidate.is_kept && candidate.kind == kind)
    }

    /// Takes back the best of those who were dropped, until there are enough for a story.
    pub fn keep_enough(&mut self) {
        for (kind, least) in LEAST_CAST {
            let missing = least.saturating_sub(self.kept(kind).count());
            let dropped = self.candidates.iter_mut().filter(|it| it.kind == kind && !it.is_kept);
            dropped.take(missing).for_each(|candidate| candidate.is_kept = true);
        }
    }

    /// Whether there are enough for a story.
    pub fn check(&self) -> Result<(), String> {
        let short = LEAST_CAST.into_iter().find(|&(kind, least)| self.kept(kind).count() < least);
        short.map_or(Ok(()), |(kind, _)| {
            Err(format!(
                "a story needs three actors, an item and two places, and there are too few {}s",
                kind.name()
            ))
        })
    }
}

struct Portrait<'a> {
    text: &'a Text<'a>,
    mentions: &'a Mentions,
    figure: &'a Figure,
}

impl Portrait<'_> {
    fn all(&self) -> impl Iterator<Item = &Mention> {
        self.figure.mentions().map(|index| &self.mentions.all[index])
    }

    fn share(&self, holds: impl Fn(&Mention) -> bool) -> f64 {
        self.all().filter(|mention| holds(mention)).count() as f64 / self.figure.count() as f64
    }

    fn governor(&self, mention: &Mention) -> &str {
        mention.governor.map_or("", |index| &self.text.at(index).spelling)
    }

    fn head(&self) -> WordId {
        self.mentions.terms[self.figure.term].word
    }

    fn has(&self, quality: Trait) -> bool {
        !self.figure.is_name && self.text.words[self.head()].entry.is_some_and(|entry| entry.has(quality))
    }

    fn is_plural(&self, mention: &Mention) -> bool {
        !mention.is_name && self.text.tokens[mention.tokens.start].word() != self.head()
    }

    /// How well it would serve in a story as one of this kind. The usage of the books counts only if `trusts_usage`.
    fn merit(&self, kind: Kind, chance: f64, trusts_usage: bool) -> f64 {
        let (is_name, text) = (self.figure.is_name, self.text);
        let usage = match kind {
            _ if !trusts_usage => 1.0,
            // "The king" is somebody; "a king" and "his wife" are nobody in particular.
            Kind::Actor if is_name => 1.0,
            Kind::Actor => {
                0.7 * self.share(|mention| {
                    mention.determiner == Some(Class::Definite) && !self.is_plural(mention)
                        || text.sentences[mention.sentence].role == Role::Speaker
                })
            }
            Kind::Item => {
                0.15 + self.share(|mention| {
                    mention.governor.is_some_and(|index| text.at(index).is_handling)
                        || self.governor(mention) == "with"
                })
            }
            Kind::Place => {
                0.02 + self.share(|mention| {
                    ["in", "at", "into", "to", "from", "through", "across", "upon", "on"]
                        .contains(&self.governor(mention))
                        || text.sentences[mention.sentence].role == Role::Scene
                })
            }
        };
        let fitness = match kind {
            _ if !is_name && grammar::is_generic(text.spelling(self.head())) => 0.02,
            Kind::Actor => {
                if self.has(Trait::Unweddable) {
                    0.5
                } else {
                    1.0
                }
            }
            Kind::Item if is_name || self.has(Trait::Bulky) => 0.03,
            Kind::Item if self.has(Trait::Weapon) => 4.0,
            Kind::Item if self.has(Trait::Valuable) => 3.0,
            Kind::Item => {
                if self.has(Trait::Portable) || self.has(Trait::Document) {
                    1.0
                } else {
                    0.05
                }
            }
            Kind::Place => {
                if is_name {
                    1.5
                } else if self.has(Trait::Setting) {
                    1.0
                } else {
                    0.03
                }
            }
        };
        self.figure.count() as f64 * chance.powi(3) * usage * fitness
    }

    fn written(&self, form: &Form) -> String {
        let is_capitalised = self.figure.is_name
            || self.share(|mention| self.text.tokens[mention.tokens.start].is_capitalised) > 0.6;
        let word = |&word: &WordId| {
            if is_capitalised {
                as_name(self.text.spelling(word))
            } else {
                self.text.spelling(word).to_owned()
            }
        };
        form.titles.iter().chain(&form.words).map(word).collect::<Vec<_>>().join(" ")
    }

    /// The middling sentence that is nearest to a comfortable length.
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

    fn pronouns(&self, habits: &Habits) -> &'static str {
        let by_word = [(Trait::Male, Gender::Male), (Trait::Female, Gender::Female)]
            .into_iter()
            .find(|pair| self.has(pair.0))
            .map(|pair| pair.1);
        let by_title = self.figure.forms.iter().find_map(|form| form.gender(self.text));
        let name = if self.figure.is_name { self.text.spelling(self.figure.forms[0].words[0]) } else { "" };
        let [male, female] = habits.genders;
        let male =
            male + if ["o", "us", "ius"].iter().any(|ending| name.ends_with(ending)) { 4.0 } else { 0.0 };
        let female = female + if name.ends_with('a') { 4.0 } else { 0.0 };
        // Books say "he" more often than "she", so a stray one says less.
        let by_use = (male > 1.0 && male > 1.5 * female)
            .then_some(Gender::Male)
            .or((female > 1.0 && female > male).then_some(Gender::Female));
        by_title.or(by_word).or(by_use).map_or("they", |gender| PRONOUNS[gender as usize])
    }

    fn candidate(&self, kind: Kind, chances: Chances, habits: Habits) -> Candidate {
        let forms = &self.figure.forms;
        let usual = forms.iter().max_by_key(|form| form.mentions.len()).unwrap_or(&forms[0]);
        let full = forms
            .iter()
            .filter(|form| form.words.len() == forms[0].words.len())
            .max_by_key(|form| form.mentions.len())
            .unwrap_or(usual);
        let is_plural = self.share(|mention| self.is_plural(mention)) > 0.7 && kind == Kind::Item;
        let plural = self.mentions.terms[self.figure.term]
            .forms
            .first()
            .filter(|_| is_plural)
            .map(|&form| self.text.spelling(form).to_owned());
        let word = plural.unwrap_or_else(|| self.written(usual));
        let traits = [
            (Trait::Weapon, "weapon"),
            (Trait::Blade, "blade"),
            (Trait::Firearm, "firearm"),
            (Trait::Poison, "poison"),
            (Trait::Valuable, "valuable"),
            (Trait::Document, "document"),
            (Trait::Unweddable, "unweddable"),
        ];
        let uses = |words: &[&str]| self.share(|mention| words.contains(&self.governor(mention)));
        let prepositions = [
            ("in", uses(&["in", "into"]) + 1e-3),
            ("at", uses(&["at"])),
            ("on", uses(&["on", "upon"])),
            ("by", uses(&["by", "beside"]) / 2.0 + f64::from(self.has(Trait::Water))),
        ];
        Candidate {
            kind,
            is_kept: false,
            full_name: if self.figure.is_name && full.mentions.len() * 25 > self.figure.count() {
                self.written(full)
            } else {
                word.clone()
            },
            word,
            is_name: self.figure.is_name
                && self.share(|mention| mention.determiner == Some(Class::Definite)) < 0.5,
            is_uncounted: is_plural
                || self.figure.count() > 8
                    && self.share(|mention| mention.determiner.is_none() && !self.is_plural(mention)) > 0.3
                    && self.share(|mention| mention.determiner == Some(Class::Indefinite)) < 0.05,
            aliases: forms.iter().map(|form| self.written(form)).collect(),
            pronouns: self.pronouns(&habits),
            preposition: prepositions
                .into_iter()
                .max_by(|a, b| a.1.total_cmp(&b.1))
                .map_or("in", |best| best.0),
            traits: traits
                .into_iter()
                .filter(|pair| self.has(pair.0) && (pair.1 == "unweddable") == (kind == Kind::Actor))
                .map(|pair| pair.1)
                .collect(),
            chances,
            mentions: self.figure.count(),
            example: self.example(),
            doing: habits.doing,
            serving: habits.serving,
            company: habits.company,
        }
    }
}

fn as_name(word: &str) -> String {
    let mut is_first = true;
    let letters = word.chars().map(|letter| {
        let cased = if is_first { letter.to_uppercase().to_string() } else { letter.to_string() };
        is_first = matches!(letter, '-' | '\'');
        cased
    });
    letters.collect()
}

pub fn choose(text: &Text<'_>, mentions: &Mentions, chances: &[Chances], trusts_usage: bool) -> Cast {
    let figures = figures(text, mentions, chances);
    let portrait = |figure| Portrait { text, mentions, figure };
    let chances_of = |figure: &Figure| {
        let is_titled = trusts_usage
            && figure.forms.iter().any(|form| !form.titles.is_empty())
            && chances[figure.term][PERSON] <= 0.5;
        if is_titled { [0.9, 0.0, 0.05, 0.05] } else { chances[figure.term] }
    };
    let mut chosen: Vec<(Kind, &Figure)> = Vec::new();
    for (kind, _) in LEAST_CAST {
        let fitting = figures
            .iter()
            .filter(|figure| figure.count() >= LEAST_MENTIONS && chances_of(figure)[kind as usize] > 0.5);
        let mut ranked: Vec<(f64, &Figure)> = fitting
            .map(|figure| {
                (portrait(figure).merit(kind, chances_of(figure)[kind as usize], trusts_usage), figure)
            })
            .collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        // One weapon is much like another, so each counts for less than the last.
        let weapons =
            ranked.iter_mut().filter(|(_, figure)| kind == Kind::Item && portrait(figure).has(Trait::Weapon));
        weapons.zip(0..).for_each(|((merit, _), rank)| *merit *= 0.55_f64.powi(rank));
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        chosen.extend(ranked.into_iter().take(OFFERED).map(|(_, figure)| (kind, figure)));
    }
    let (habits, acts) =
        habits::observe(text, mentions, chances, &chosen.iter().map(|pair| pair.1).collect::<Vec<_>>());
    let candidates = chosen
        .iter()
        .zip(habits)
        .map(|(&(kind, figure), habits)| portrait(figure).candidate(kind, chances_of(figure), habits));
    let mut cast = Cast { candidates: candidates.collect(), acts, ..Cast::default() };
    for index in 0..cast.candidates.len() {
        let Candidate { kind, word, .. } = &cast.candidates[index];
        let is_new =
            !cast.candidates.iter().any(|other| other.is_kept && other.word.eq_ignore_ascii_case(word));
        cast.candidates[index].is_kept = is_new && cast.kept(*kind).count() < KEPT;
    }
    habits::make_believabilities(&mut cast);
    cast
}
