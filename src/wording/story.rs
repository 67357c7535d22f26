//! What the program says about stories.

use super::Worded;
use crate::story::grounding::reachability::DomainAnalysis;
use crate::story::{Error, Method, Story};

impl Worded for Error {}

/// Names each goal that the story does not meet in full, with how far it got.
pub fn unmet_goals(story: &Story) -> Option<String> {
    let unmet: Vec<String> = story
        .goals
        .iter()
        .filter(|result| result.met < result.wanted)
        .map(|result| format!("{} ({} of {})", result.goal, result.met, result.wanted))
        .collect();
    (!unmet.is_empty()).then(|| format!("goals not met: {}", unmet.join(", ")))
}

/// Says so if `exact` ended without a proof.
pub fn missing_proof(story: &Story) -> Option<String> {
    (story.settings.method == Method::Exact && story.proof.is_none())
        .then(|| "this is the best story found, and is not proved to be the best".to_owned())
}

/// A warning for each goal and action that no story can use.
pub fn domain_warnings(analysis: &DomainAnalysis) -> Vec<String> {
    let unreachable =
        analysis.unreachable_goals.iter().map(|goal| format!("no story can meet the goal `{goal}`"));
    let useless = analysis
        .useless_actions
        .iter()
        .map(|action| format!("the action `{action}` can never happen, or leads to no goal"));
    unreachable.chain(useless).collect()
}
