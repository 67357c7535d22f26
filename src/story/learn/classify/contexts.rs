//! Refines each word's prior by the contexts of its mentions, in passes of self-training.
//!
//! Each pass runs the thesis's template matching. It then estimates which contexts go with which category
//! from the current classification, and classifies each word again by what the other words say of its
//! contexts, in the manner of naive Bayes.

use rustc_hash::FxHashMap;

use super::template_matching::ActionSentences;
use crate::anytime::Stop;
use crate::random::seeded;
use crate::story::learn::category::{Distribution, normalised};
use crate::story::learn::text::mentions::{Lexeme, MentionContext, Mentions};
use crate::story::learn::text::tokens::TokenisedText;

/// Added to each of WordNet's shares, so that the books can overrule it.
const NOUN_SMOOTHING: f64 = 0.02;
/// The same for names. It is larger, because WordNet knows few of the people and places that bear a name.
const NAME_SMOOTHING: f64 = 0.15;
/// Each context starts with this many mentions at the overall shares, so that a rare one says little.
const CONTEXT_PSEUDOCOUNT: f64 = 4.0;
/// The weight of the mean evidence of a word's mentions against its prior.
const CONTEXT_WEIGHT: f64 = 1.25;
/// A word with this many mentions gets half of that weight, and one with more gets nearer to all of it.
const HALF_WEIGHT_MENTIONS: f64 = 2.0;

/// What the classification may use. The first two are for comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// Only the prior.
    Prior,
    /// The prior and template matching, which is the thesis's method.
    Templates,
    /// Those and the contexts.
    All,
}

/// How `refine` is to run.
#[derive(Clone, Copy)]
pub struct Refinement {
    pub evidence: Evidence,
    pub passes: usize,
    pub seed: u64,
}

/// Each lexeme's prior from the built-in lexicon, smoothed.
pub fn priors(text: &TokenisedText<'_>, mentions: &Mentions) -> Vec<Distribution> {
    let prior = |lexeme: &Lexeme| {
        let entry = text.words[lexeme.word].entry.unwrap_or_default();
        let (shares, smoothing) =
            if lexeme.is_name { (entry.proper, NAME_SMOOTHING) } else { (entry.common, NOUN_SMOOTHING) };
        normalised(shares.unwrap_or_default().map(|share| share + smoothing))
    };
    mentions.lexemes.iter().map(prior).collect()
}

/// Returns each lexeme's distribution. `by_templates` starts as the priors, and `observe` is told the share
/// of the passes that is done.
pub fn refine(
    mentions: &Mentions,
    sentences: &ActionSentences,
    mut by_templates: Vec<Distribution>,
    refinement: Refinement,
    stop: &Stop,
    observe: &mut dyn FnMut(f64),
) -> Vec<Distribution> {
    let mut rng = seeded(refinement.seed, 0);
    let mut probabilities = by_templates.clone();
    for pass in
        (1..=refinement.passes).take_while(|_| refinement.evidence != Evidence::Prior && !stop.is_due())
    {
        sentences.update(&mut by_templates, mentions, &mut rng);
        probabilities = if refinement.evidence == Evidence::All {
            by_contexts(&mentions.lexemes, &by_templates, &probabilities)
        } else {
            by_templates.clone()
        };
        observe(pass as f64 / refinement.passes as f64);
    }
    probabilities
}

/// What a lexeme adds to the tally of a context. It is divided by the root of the lexeme's frequency, or a
/// few common words would decide everything.
fn vote(lexeme: &Lexeme, probabilities: &Distribution, mentions: u32) -> Distribution {
    probabilities.map(|probability| probability * f64::from(mentions) / (lexeme.count as f64).sqrt())
}

/// One pass. A lexeme's own vote is left out of the tallies that classify it, or it would confirm itself.
fn by_contexts(
    lexemes: &[Lexeme],
    priors: &[Distribution],
    probabilities: &[Distribution],
) -> Vec<Distribution> {
    // Names and common nouns occur in different contexts, so each have their own tallies.
    let mut tallies: FxHashMap<(bool, MentionContext), Distribution> = FxHashMap::default();
    let mut totals = [[1.0; 4]; 2];
    for (lexeme, probabilities) in lexemes.iter().zip(probabilities) {
        for (&context, &count) in &lexeme.contexts {
            let tally = tallies.entry((lexeme.is_name, context)).or_default();
            for (category, share) in vote(lexeme, probabilities, count).into_iter().enumerate() {
                tally[category] += share;
                totals[usize::from(lexeme.is_name)][category] += share;
            }
        }
    }
    let classify = |((lexeme, prior), probabilities): ((&Lexeme, &Distribution), &Distribution)| {
        let typical = normalised(totals[usize::from(lexeme.is_name)]);
        let mut evidence = lexeme.cues;
        for (&context, &count) in &lexeme.contexts {
            let (tally, own) = (tallies[&(lexeme.is_name, context)], vote(lexeme, probabilities, count));
            let here = normalised([0, 1, 2, 3].map(|category| {
                (tally[category] - own[category]).max(0.0) + CONTEXT_PSEUDOCOUNT * typical[category]
            }));
            (0..4).for_each(|category| {
                evidence[category] += f64::from(count) * (here[category] / typical[category]).ln()
            });
        }
        // The prior says little of a name, so there the books count double.
        let weight = CONTEXT_WEIGHT * if lexeme.is_name { 2.0 } else { 1.0 }
            / (lexeme.count as f64 + HALF_WEIGHT_MENTIONS);
        // A repeated name leans towards what most names are, which is people. One that occurs only once is as
        // often a place, so it does not.
        let base = if lexeme.is_name && lexeme.count > 1 { typical.map(f64::sqrt) } else { [1.0; 4] };
        normalised(
            [0, 1, 2, 3]
                .map(|category| base[category] * prior[category] * (weight * evidence[category]).exp()),
        )
    };
    lexemes.iter().zip(priors).zip(probabilities).map(classify).collect()
}
