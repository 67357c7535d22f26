//! What `story check` says about the parts of a domain that no story can use.

use super::story::flaws;
use crate::story::check::analysis::DomainAnalysis;
use crate::story::check::cause::{Cause, Obstacle, Root, Subject};
use crate::story::check::solvability::{SEEDS, Unsolvable};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::written::WrittenCondition;

/// A longer chain of causes is told by its two ends.
const MAX_LINKS: usize = 4;
/// A longer condition is not given a second time, as it was written.
const MAX_REPEATED: usize = 60;

pub fn domain_warnings(domain: &LiftedDomain, analysis: &DomainAnalysis) -> Vec<String> {
    let action = |index: &usize| &domain.actions[*index].name;
    let in_draws =
        analysis.draws.map_or(String::new(), |draws| format!(" in any of {draws} drawn situations"));
    let blocked = analysis.blocked.iter().map(|(subject, cause)| {
        let (name, cause) = (name_of(domain, *subject), cause_text(domain, cause));
        match subject {
            Subject::Goal(_) => format!("no story can meet the goal `{name}`{in_draws}{cause}"),
            Subject::Action(_) => format!("the action `{name}` can never happen{in_draws}{cause}"),
        }
    });
    let mut warnings: Vec<String> = blocked.collect();
    warnings.extend(
        analysis
            .needless_actions
            .iter()
            .map(action)
            .map(|name| format!("the action `{name}` leads to no goal{in_draws}")),
    );
    warnings.extend(analysis.undrawn_premises.iter().map(|&premise| {
        format!(
            "the premise `{}` is not drawn{in_draws}: no entities fit its roles and its `when`",
            domain.premises[premise].key
        )
    }));
    warnings.extend(analysis.blocked_beats.iter().map(|&(premise, beat)| {
        let (number, key) = (beat + 1, &domain.premises[premise].key);
        format!("beat {number} of the premise `{key}` cannot come about{in_draws}, so stories will prefer other premises")
    }));
    warnings.extend(analysis.aimless_actions.iter().map(action).map(|name| {
        format!(
            "the action `{name}` serves no want; give it `serves`, or `chosen = false` if it just happens"
        )
    }));
    warnings.extend(
        analysis
            .unserved_wants
            .iter()
            .map(|&want| format!("no action serves the want `{}`", domain.wants[want].name)),
    );
    warnings.extend(analysis.unsolvable.iter().map(|unsolvable| match unsolvable {
        Unsolvable::NeverRevealed => format!(
            "the mystery is not solved with the seeds 1 to {SEEDS}: no story has its `reveal`, a sleuth and a culprit"
        ),
        Unsolvable::Unfair(mystery) => {
            format!("the mystery is not fair with the seeds 1 to {SEEDS}: {}", flaws(mystery, &mystery.flaws))
        }
    }));
    warnings
}

fn name_of(domain: &LiftedDomain, subject: Subject) -> &str {
    match subject {
        Subject::Goal(goal) => &domain.goals[goal].name,
        Subject::Action(action) => &domain.actions[action].name,
    }
}

fn cause_text(domain: &LiftedDomain, cause: &Cause) -> String {
    let links = cause.chain.len();
    let mut text = String::new();
    for (index, (subject, obstacle)) in cause.chain.iter().enumerate() {
        let lead_in = match index {
            0 => ": ",
            _ if links > MAX_LINKS && index < links - 2 => continue,
            _ if links > MAX_LINKS && index == links - 2 => "; some steps before that, ",
            _ => "; for that, ",
        };
        let who = if index == 0 { "it".to_owned() } else { format!("`{}`", name_of(domain, *subject)) };
        text.extend([lead_in, &who, " ", &obstacle_text(domain, obstacle)]);
    }
    text + match (cause.chain.last(), cause.root) {
        (Some((_, Obstacle::Condition { .. })), Root::Fixed) => ", which nothing brings about",
        (Some((_, Obstacle::Condition { .. })), Root::Drawn) => {
            ", which nothing brings about in the situation that comes nearest"
        }
        (Some((_, Obstacle::Condition { .. })), Root::NotFound) => {
            ", which only events that are blocked themselves bring about"
        }
        _ => "",
    }
}

fn obstacle_text(domain: &LiftedDomain, obstacle: &Obstacle) -> String {
    match obstacle {
        Obstacle::Condition { text, written, want } => {
            let source = written.as_ref().map_or(String::new(), |written| source_text(written, text));
            let purpose = want.map_or(String::new(), |want| {
                format!("can serve no want of its actor, since to serve `{}` it ", domain.wants[want].name)
            });
            format!("{purpose}needs `{text}`{source}")
        }
        Obstacle::ZeroBelievability => "has a believability of 0".to_owned(),
        Obstacle::Rule(why) => format!("is always forbidden by a rule ({why})"),
        Obstacle::TooFew(of) => format!("has too few of the type `{}` to fill in its parameters", of.name()),
    }
}

/// Where a condition is written, and how, if that differs from `shown` and is short.
fn source_text(WrittenCondition { text, file, line }: &WrittenCondition, shown: &str) -> String {
    let file = file.as_ref().map_or(String::new(), |file| format!("{file}, "));
    if text == shown || text.len() > MAX_REPEATED {
        format!(" ({file}line {line})")
    } else {
        format!(" ({file}line {line}: `{text}`)")
    }
}
