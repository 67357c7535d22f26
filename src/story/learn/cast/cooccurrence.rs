//! Counts what each candidate is seen doing, and near whom. Believabilities (thesis 5.8.6), starting places
//! and pronouns are derived from these counts.

use crate::story::learn::category::{Distribution, PERSON};
use crate::story::learn::text::coreference::Referent;
use crate::story::learn::text::grammar::{self, ActionType, Gender};
use crate::story::learn::text::lexicon::LexicalFeature;
use crate::story::learn::text::mentions::{Mention, Mentions};
use crate::story::learn::text::tokens::{SentenceRole, TokenisedText};

/// How many tokens a subject may be before its verb.
const SUBJECT_WINDOW: usize = 5;
/// How many tokens an item may be from a verb, to count as used in that action.
const ITEM_WINDOW: usize = 12;
/// How many tokens a pronoun may be after its antecedent.
const PRONOUN_WINDOW: usize = 15;
/// How many tokens apart two candidates may be, to count as mentioned together.
const COOCCURRENCE_WINDOW: usize = 60;

#[derive(Clone, Default)]
pub struct UsageCounts {
    /// For each action, how often the candidate is the subject of one of its verbs.
    pub as_agent: [f64; ActionType::COUNT],
    /// For each action, how often the candidate is mentioned near one of its verbs.
    pub as_instrument: [f64; ActionType::COUNT],
    /// Evidence for each gender.
    pub genders: [f64; 2],
    /// How often it is mentioned near each other candidate.
    pub cooccurrences: Vec<f64>,
}

/// Returns the counts for each of `referents`, and how often each action's verbs occur in all.
pub fn count_usage(
    text: &TokenisedText<'_>,
    mentions: &Mentions,
    probabilities: &[Distribution],
    referents: &[&Referent],
) -> (Vec<UsageCounts>, [f64; ActionType::COUNT]) {
    let mut owners = vec![None; mentions.all.len()];
    referents
        .iter()
        .enumerate()
        .for_each(|(index, referent)| referent.mentions().for_each(|mention| owners[mention] = Some(index)));
    let mut usage_counts =
        vec![
            UsageCounts { cooccurrences: vec![0.0; referents.len()], ..UsageCounts::default() };
            referents.len()
        ];
    let mut actions = [0.0; ActionType::COUNT];
    let mut later = mentions.all.iter().zip(owners.iter().copied()).peekable();
    // The last person mentioned and the last subject, each as a token and the candidate that it is, if any;
    // and the candidate who is speaking, in a play.
    let (mut person, mut subject, mut speaker): (Option<(usize, Option<usize>)>, _, _) = (None, None, None);
    let mut awaits_pronoun = false;
    for index in 0..text.tokens.len() {
        if let Some((mention, owner)) = later.next_if(|(mention, _)| mention.tokens.end == index + 1) {
            if let Some(owner) = owner {
                count_surroundings(text, mention, &mut usage_counts[owner]);
                let near =
                    later.clone().take_while(|(other, _)| other.tokens.start < index + COOCCURRENCE_WINDOW);
                for other in near.filter_map(|(_, other)| other) {
                    usage_counts[owner].cooccurrences[other] += 1.0;
                    usage_counts[other].cooccurrences[owner] += 1.0;
                }
            }
            if text.sentences[mention.sentence].role == SentenceRole::Speaker {
                (speaker, person) = (owner, None);
            } else if probabilities[mention.lexeme][PERSON] > 0.5 && !text.tokens[index].is_possessive {
                (person, subject, awaits_pronoun) = (Some((index, owner)), Some((index, owner)), true);
            }
            continue;
        }
        let (word, within) =
            (text.at(index), |window: usize| move |&(at, _): &(usize, Option<usize>)| index - at <= window);
        let antecedent = person.filter(within(PRONOUN_WINDOW)).and_then(|person| person.1);
        if let Some((gender, owner)) = grammar::pronoun_gender(&word.spelling)
            .filter(|_| std::mem::take(&mut awaits_pronoun))
            .zip(antecedent)
        {
            // "Him" usually means somebody other than the last person named, so it counts for less.
            usage_counts[owner].genders[gender as usize] += if word.spelling == "him" { 0.2 } else { 1.0 };
        }
        match (&*word.spelling, word.action) {
            ("he" | "she", _) => subject = Some((index, antecedent)),
            ("i", _) => subject = Some((index, speaker)),
            // After these words, the next verb is not something that the last subject does: it has another
            // subject, or is passive or negated.
            ("you" | "they" | "we" | "it" | "was" | "were" | "been" | "be" | "not" | "never" | ";", _) => {
                subject = None
            }
            (_, Some(action)) => {
                actions[action as usize] += 1.0;
                subject
                    .filter(within(SUBJECT_WINDOW))
                    .and_then(|subject| subject.1)
                    .into_iter()
                    .for_each(|owner| usage_counts[owner].as_agent[action as usize] += 1.0);
            }
            _ => {}
        }
    }
    (usage_counts, actions)
}

/// Counts the action verbs near a mention, and the evidence of gender in a noun that is next to a name.
fn count_surroundings(text: &TokenisedText<'_>, mention: &Mention, usage_counts: &mut UsageCounts) {
    let (sentence, end) = (&text.sentences[mention.sentence].tokens, mention.tokens.end);
    let near = mention.tokens.start.saturating_sub(ITEM_WINDOW).max(sentence.start)
        ..(end + ITEM_WINDOW).min(sentence.end);
    near.filter(|index| !mention.tokens.contains(index))
        .filter_map(|index| text.at(index).action)
        .for_each(|action| usage_counts.as_instrument[action as usize] += 1.0);

    // A noun in apposition shows the gender, as in "Ophelia, daughter to Polonius" and "my sister Ann".
    let is_apposed = end + 1 < sentence.end && text.at(end).spelling == ",";
    let after =
        (end + 1..sentence.end).take(3).filter(|_| is_apposed).find(|&index| text.at(index).noun_share > 0.5);
    let before = mention.tokens.start.checked_sub(1).filter(|index| sentence.contains(index));
    for entry in [after, before]
        .into_iter()
        .flatten()
        .filter(|&index| mention.is_name && !text.tokens[index].is_possessive)
        .filter_map(|index| text.at(index).entry)
    {
        for (feature, gender) in
            [(LexicalFeature::Male, Gender::Male), (LexicalFeature::Female, Gender::Female)]
        {
            usage_counts.genders[gender as usize] += 2.0 * f64::from(entry.has(feature));
        }
    }
}
