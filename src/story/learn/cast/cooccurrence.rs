//! What each candidate is seen doing, and with whom: the counts behind believabilities (thesis 5.8.6),
//! opening places and pronouns.

use super::cast::{Candidate, Cast};
use super::grammar::{self, Act, Gender};
use super::lexicon::Trait;
use super::mentions::{Mention, Mentions};
use super::names::Figure;
use super::text::{Role, Text};
use super::{Chances, PERSON};
use crate::story::domain::Kind;

/// In tokens: how far a subject may be from its verb, an item from a verb, a pronoun from its
/// antecedent, and any two candidates from each other.
const SUBJECT_REACH: usize = 5;
const ITEM_REACH: usize = 12;
const PRONOUN_REACH: usize = 15;
const COMPANY_REACH: usize = 60;
/// The times that a candidate is taken to have done each act, at the usual rate, before any is seen.
const DOUBT: f64 = 2.0;
const LEAST_BELIEVABILITY: f64 = 0.05;
/// Books tell of a killing and its weapon sentences apart, so what a thing is counts as well.
const APT: [(Act, &str, f64); 4] = [
    (Act::Kill, "weapon", 25.0),
    (Act::Steal, "valuable", 4.0),
    (Act::Steal, "document", 2.0),
    (Act::Give, "valuable", 4.0),
];

#[derive(Clone, Default)]
pub struct Habits {
    pub doing: [f64; Act::COUNT],
    pub serving: [f64; Act::COUNT],
    /// Evidence for each gender.
    pub genders: [f64; 2],
    pub company: Vec<f64>,
}

/// The habits of each of `figures`, and how often each act occurs at all.
pub fn observe(
    text: &Text<'_>,
    mentions: &Mentions,
    chances: &[Chances],
    figures: &[&Figure],
) -> (Vec<Habits>, [f64; Act::COUNT]) {
    let mut owners = vec![None; mentions.all.len()];
    figures
        .iter()
        .enumerate()
        .for_each(|(index, figure)| figure.mentions().for_each(|mention| owners[mention] = Some(index)));
    let mut habits = vec![Habits { company: vec![0.0; figures.len()], ..Habits::default() }; figures.len()];
    let mut acts = [0.0; Act::COUNT];
    let mut later = mentions.all.iter().zip(owners.iter().copied()).peekable();
    // The last person mentioned, the last subject and the speaker: a token, and a candidate if it is one.
    let (mut person, mut subject, mut speaker): (Option<(usize, Option<usize>)>, _, _) = (None, None, None);
    let mut awaits_pronoun = false;
    for index in 0..text.tokens.len() {
        if let Some((mention, owner)) = later.next_if(|(mention, _)| mention.tokens.end == index + 1) {
            if let Some(owner) = owner {
                note_surroundings(text, mention, &mut habits[owner]);
                let near = later.clone().take_while(|(other, _)| other.tokens.start < index + COMPANY_REACH);
                for other in near.filter_map(|(_, other)| other) {
                    habits[owner].company[other] += 1.0;
                    habits[other].company[owner] += 1.0;
                }
            }
            if text.sentences[mention.sentence].role == Role::Speaker {
                (speaker, person) = (owner, None);
            } else if chances[mention.term][PERSON] > 0.5 && !text.tokens[index].is_possessive {
                (person, subject, awaits_pronoun) = (Some((index, owner)), Some((index, owner)), true);
            }
            continue;
        }
        let (word, reaches) =
            (text.at(index), |reach: usize| move |&(at, _): &(usize, Option<usize>)| index - at <= reach);
        let antecedent = person.filter(reaches(PRONOUN_REACH)).and_then(|person| person.1);
        if let Some((gender, owner)) = grammar::pronoun_gender(&word.spelling)
            .filter(|_| std::mem::take(&mut awaits_pronoun))
            .zip(antecedent)
        {
            // "Him" is mostly somebody else.
            habits[owner].genders[gender as usize] += if word.spelling == "him" { 0.2 } else { 1.0 };
        }
        match (&*word.spelling, word.act) {
            ("he" | "she", _) => subject = Some((index, antecedent)),
            ("i", _) => subject = Some((index, speaker)),
            // What follows these is not the subject's own doing.
            ("you" | "they" | "we" | "it" | "was" | "were" | "been" | "be" | "not" | "never" | ";", _) => {
                subject = None
            }
            (_, Some(act)) => {
                acts[act as usize] += 1.0;
                subject
                    .filter(reaches(SUBJECT_REACH))
                    .and_then(|subject| subject.1)
                    .into_iter()
                    .for_each(|owner| habits[owner].doing[act as usize] += 1.0);
            }
            _ => {}
        }
    }
    (habits, acts)
}

fn note_surroundings(text: &Text<'_>, mention: &Mention, habits: &mut Habits) {
    let (sentence, end) = (&text.sentences[mention.sentence].tokens, mention.tokens.end);
    let near = mention.tokens.start.saturating_sub(ITEM_REACH).max(sentence.start)
        ..(end + ITEM_REACH).min(sentence.end);
    near.filter(|index| !mention.tokens.contains(index))
        .filter_map(|index| text.at(index).act)
        .for_each(|act| habits.serving[act as usize] += 1.0);

    // "Ophelia, daughter to Polonius" and "my sister Ann".
    let is_apposed = end + 1 < sentence.end && text.at(end).spelling == ",";
    let after =
        (end + 1..sentence.end).take(3).filter(|_| is_apposed).find(|&index| text.at(index).nouniness > 0.5);
    let before = mention.tokens.start.checked_sub(1).filter(|index| sentence.contains(index));
    for entry in [after, before]
        .into_iter()
        .flatten()
        .filter(|&index| mention.is_name && !text.tokens[index].is_possessive)
        .filter_map(|index| text.at(index).entry)
    {
        for (quality, gender) in [(Trait::Male, Gender::Male), (Trait::Female, Gender::Female)] {
            habits.genders[gender as usize] += 2.0 * f64::from(entry.has(quality));
        }
    }
}

/// Equation 5.10, on rates where the thesis takes counts, which would make the most mentioned
/// actor the likeliest to do everything. The root keeps a rare pairing possible.
pub fn make_believabilities(cast: &mut Cast) {
    type Table = fn(&mut Candidate) -> &mut [f64; Act::COUNT];
    // Whoever looks into crimes speaks of them most, so that counts against committing them.
    let lawful = |doing: &[f64; Act::COUNT]| doing[Act::Search as usize] + 2.0 * doing[Act::Arrest as usize];
    let weights: Vec<f64> =
        cast.candidates.iter().map(|candidate| 1.0 / (1.0 + lawful(&candidate.doing)).sqrt()).collect();
    let tables: [(Kind, &[Act], Table); 2] = [
        (Kind::Actor, &Act::BY_ACTORS, |candidate| &mut candidate.doing),
        (Kind::Item, &Act::WITH_ITEMS, |candidate| &mut candidate.serving),
    ];
    for (kind, acts, table) in tables {
        let kept: Vec<usize> = cast.kept(kind).map(|(index, _)| index).collect();
        let mentions: f64 = kept.iter().map(|&index| cast.candidates[index].mentions as f64).sum();
        for &act in acts {
            let usual = (1.0
                + kept.iter().map(|&index| table(&mut cast.candidates[index])[act as usize]).sum::<f64>())
                / mentions.max(1.0);
            let rate = |candidate: &mut Candidate| {
                let apt = APT
                    .iter()
                    .find(|rule| kind == Kind::Item && rule.0 == act && candidate.traits.contains(&rule.1));
                let rate =
                    (table(candidate)[act as usize] + DOUBT) / (candidate.mentions as f64 + DOUBT / usual);
                apt.map_or(rate, |rule| rate.max(usual) * rule.2)
            };
            let is_crime = kind == Kind::Actor && matches!(act, Act::Kill | Act::Steal);
            let rates = cast.candidates.iter_mut().map(rate).zip(&weights);
            let rates: Vec<f64> =
                rates.map(|(rate, weight)| if is_crime { rate * weight } else { rate }).collect();
            let most = kept.iter().map(|&index| rates[index]).fold(f64::MIN_POSITIVE, f64::max);
            for (candidate, rate) in cast.candidates.iter_mut().zip(rates) {
                table(candidate)[act as usize] =
                    ((rate / most).sqrt().clamp(LEAST_BELIEVABILITY, 1.0) * 100.0).round() / 100.0;
            }
        }
    }
}
