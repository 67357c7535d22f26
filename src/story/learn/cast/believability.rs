//! Turns the counts of what each candidate is seen doing into believability factors (thesis 5.8.6).

use super::candidate::{Candidate, Cast};
use crate::story::learn::text::grammar::ActionType;
use crate::story::model::term::EntityKind;

/// Each candidate starts as if seen in each action this many times at the typical rate, so that a few
/// mentions cannot give an extreme factor.
const PSEUDOCOUNT: f64 = 2.0;
const MIN_BELIEVABILITY: f64 = 0.05;
/// An item with the trait has its rate for the action multiplied by the factor. Counts alone would miss
/// these, because books often name a weapon sentences away from the killing.
const TRAIT_BOOSTS: [(ActionType, &str, f64); 4] = [
    (ActionType::Kill, "weapon", 25.0),
    (ActionType::Steal, "valuable", 4.0),
    (ActionType::Steal, "document", 2.0),
    (ActionType::Give, "valuable", 4.0),
];

/// Replaces each candidate's counts with factors, by equation 5.10. It uses rates per mention where the
/// thesis uses counts, which would make the most mentioned actor the likeliest to do everything. A square
/// root keeps a rare pairing possible.
pub fn set_believabilities(cast: &mut Cast) {
    type Table = fn(&mut Candidate) -> &mut [f64; ActionType::COUNT];
    // A detective is mentioned near crimes more than anyone, so searching and arresting count against
    // committing them.
    let lawful = |as_agent: &[f64; ActionType::COUNT]| {
        as_agent[ActionType::Search as usize] + 2.0 * as_agent[ActionType::Arrest as usize]
    };
    let weights: Vec<f64> =
        cast.candidates.iter().map(|candidate| 1.0 / (1.0 + lawful(&candidate.as_agent)).sqrt()).collect();
    let tables: [(EntityKind, &[ActionType], Table); 2] = [
        (EntityKind::Actor, &ActionType::BY_ACTORS, |candidate| &mut candidate.as_agent),
        (EntityKind::Item, &ActionType::WITH_ITEMS, |candidate| &mut candidate.as_instrument),
    ];
    for (kind, actions, table) in tables {
        let kept: Vec<usize> = cast.kept(kind).map(|(index, _)| index).collect();
        let mentions: f64 = kept.iter().map(|&index| cast.candidates[index].mentions as f64).sum();
        for &action in actions {
            let typical = (1.0
                + kept.iter().map(|&index| table(&mut cast.candidates[index])[action as usize]).sum::<f64>())
                / mentions.max(1.0);
            let rate = |candidate: &mut Candidate| {
                let boost = TRAIT_BOOSTS.iter().find(|rule| {
                    kind == EntityKind::Item && rule.0 == action && candidate.traits.contains(&rule.1)
                });
                let rate = (table(candidate)[action as usize] + PSEUDOCOUNT)
                    / (candidate.mentions as f64 + PSEUDOCOUNT / typical);
                boost.map_or(rate, |rule| rate.max(typical) * rule.2)
            };
            let is_crime =
                kind == EntityKind::Actor && matches!(action, ActionType::Kill | ActionType::Steal);
            let rates = cast.candidates.iter_mut().map(rate).zip(&weights);
            let rates: Vec<f64> =
                rates.map(|(rate, weight)| if is_crime { rate * weight } else { rate }).collect();
            let most = kept.iter().map(|&index| rates[index]).fold(f64::MIN_POSITIVE, f64::max);
            for (candidate, rate) in cast.candidates.iter_mut().zip(rates) {
                table(candidate)[action as usize] =
                    ((rate / most).sqrt().clamp(MIN_BELIEVABILITY, 1.0) * 100.0).round() / 100.0;
            }
        }
    }
}
