//! The words in which the story screens show a domain's keys, and what a story falls short of.

use crate::input::phrases::first_few;
use crate::input::single_line;
use crate::story::Story;
use crate::story::model::english::capitalised;
use crate::story::model::lifted::LiftedDomain;
use crate::wording;

/// A key such as `call-in-debt` as words.
pub fn plain(key: &str) -> String {
    capitalised(&single_line(&key.replace(['-', '_'], " ")))
}

pub fn action_label(domain: &LiftedDomain, name: &str) -> String {
    domain
        .action(name)
        .map_or_else(|_| plain(name), |it| capitalised(&single_line(&domain.actions[it].label)))
}

pub fn goal_label(domain: &LiftedDomain, name: &str) -> String {
    let about = domain.goal(name).map(|goal| single_line(&domain.goals[goal].about)).unwrap_or_default();
    if about.is_empty() || about == name { plain(name) } else { capitalised(&about) }
}

/// A sentence for each way in which a finished story is less than what was asked for.
pub fn shortfalls(story: &Story, domain: &LiftedDomain) -> Vec<String> {
    // A player is free to miss the goals.
    if story.settings.player.is_some() {
        return Vec::new();
    }
    let unmet = story.goals.iter().filter(|result| result.met < result.wanted);
    let unmet = unmet.map(|it| format!("{} ({} of {})", goal_label(domain, &it.goal), it.met, it.wanted));
    let missing = story.missing_actions().into_iter().map(|name| action_label(domain, name));
    let listed = |lead: &str, items: Vec<String>| {
        (!items.is_empty()).then(|| format!("{lead}: {}.", first_few(items.into_iter())))
    };
    // A thread's words may name what a viewer never learns.
    let threads = wording::story::open_threads(story)
        .map(|text| if story.viewer.is_some() { "something is left unsettled".to_owned() } else { text });
    let [threads, unfair] = [threads, wording::story::unfair_mystery(story)]
        .map(|text| text.map(|text| format!("{}.", capitalised(&text))));
    [
        listed("Goals not met", unmet.collect()),
        listed("No room was found for", missing.collect()),
        threads,
        unfair,
    ]
    .into_iter()
    .flatten()
    .collect()
}
