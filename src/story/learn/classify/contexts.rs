//! From each word's prior to its chances, by what the books show.
//!
//! Beside the thesis's templates, the words round each mention count. Which contexts go with which
//! category is learned from the books themselves, starting from the prior, and each word is then
//! judged by the contexts that the other words have taught.

use rustc_hash::FxHashMap;

use super::mentions::{Context, Mentions, Term};
use super::templates::Sentences;
use super::text::Text;
use super::{Chances, Lesson, normalised};
use crate::anytime::Stop;
use crate::random::seeded;

/// Added to each of WordNet's shares, so that the books can overrule it.
const DOUBT: f64 = 0.02;
/// WordNet knows few of the people and places that bear any name.
const NAME_DOUBT: f64 = 0.15;
/// The mentions that a context is taken to have had at the usual shares, before any is seen.
const CONTEXT_DOUBT: f64 = 4.0;
/// What the mean evidence of a word's mentions counts for, and the mentions at which it counts half.
const CONTEXT_WEIGHT: f64 = 1.25;
const HALF_TRUST: f64 = 2.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    Prior,
    /// The thesis's method.
    Templates,
    All,
}

pub fn priors(text: &Text<'_>, mentions: &Mentions) -> Vec<Chances> {
    let prior = |term: &Term| {
        let entry = text.words[term.word].entry.unwrap_or_default();
        let (shares, doubt) = if term.is_name { (entry.proper, NAME_DOUBT) } else { (entry.common, DOUBT) };
        normalised(shares.unwrap_or_default().map(|share| share + doubt))
    };
    mentions.terms.iter().map(prior).collect()
}

pub fn refine(
    mentions: &Mentions,
    sentences: &Sentences,
    mut by_templates: Vec<Chances>,
    lesson: &Lesson<'_>,
    stop: &Stop,
    observe: &mut dyn FnMut(f64),
) -> Vec<Chances> {
    let mut rng = seeded(lesson.seed, 0);
    let mut chances = by_templates.clone();
    for pass in (1..=lesson.passes).take_while(|_| lesson.evidence != Evidence::Prior && !stop.is_due()) {
        sentences.update(&mut by_templates, mentions, &mut rng);
        chances = if lesson.evidence == Evidence::All {
            by_contexts(&mentions.terms, &by_templates, &chances)
        } else {
            by_templates.clone()
        };
        observe(pass as f64 / lesson.passes as f64);
    }
    chances
}

/// Frequent words count for less than their mentions, or a few would decide everything.
fn vote(term: &Term, chances: &Chances, mentions: u32) -> Chances {
    chances.map(|chance| chance * f64::from(mentions) / (term.count as f64).sqrt())
}

fn by_contexts(terms: &[Term], priors: &[Chances], chances: &[Chances]) -> Vec<Chances> {
    // Names and common nouns stand in different company, so each have their own tallies.
    let mut tallies: FxHashMap<(bool, Context), Chances> = FxHashMap::default();
    let mut totals = [[1.0; 4]; 2];
    for (term, chances) in terms.iter().zip(chances) {
        for (&context, &count) in &term.contexts {
            let tally = tallies.entry((term.is_name, context)).or_default();
            for (category, share) in vote(term, chances, count).into_iter().enumerate() {
                tally[category] += share;
                totals[usize::from(term.is_name)][category] += share;
            }
        }
    }
    let judge = |((term, prior), chances): ((&Term, &Chances), &Chances)| {
        let usual = normalised(totals[usize::from(term.is_name)]);
        let mut evidence = term.cues;
        for (&context, &count) in &term.contexts {
            let (tally, own) = (tallies[&(term.is_name, context)], vote(term, chances, count));
            let here = normalised([0, 1, 2, 3].map(|category| {
                (tally[category] - own[category]).max(0.0) + CONTEXT_DOUBT * usual[category]
            }));
            (0..4).for_each(|category| {
                evidence[category] += f64::from(count) * (here[category] / usual[category]).ln()
            });
        }
        // The prior says little of a name, so there the books count double.
        let weight = CONTEXT_WEIGHT * if term.is_name { 2.0 } else { 1.0 } / (term.count as f64 + HALF_TRUST);
        // Most names are people's, but a name that is dropped only once is as often a place's.
        let base = if term.is_name && term.count > 1 { usual.map(f64::sqrt) } else { [1.0; 4] };
        normalised(
            [0, 1, 2, 3]
                .map(|category| base[category] * prior[category] * (weight * evidence[category]).exp()),
        )
    };
    terms.iter().zip(priors).zip(chances).map(judge).collect()
}
