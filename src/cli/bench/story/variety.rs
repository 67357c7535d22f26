//! The `variety` part of `bench story`: how much the stories of consecutive seeds differ, and whether each is
//! complete.

use std::collections::BTreeSet;

use anyhow::Result;

use super::columns::by_domain;
use super::overlap::{mean_jaccard, repeated_shares, words};
use super::timing::{TimedRun, timed};
use crate::cli::table::Table;
use crate::statistics::{mean, median};
use crate::story::model::intention::Agency;
use crate::story::model::lifted::LiftedDomain;
use crate::story::settings::Settings;
use crate::story::situation::PREMISE;
use crate::story::{Domain, Story};

pub const SEEDS: u64 = 30;
/// A story's phrases are looked for in this many stories before it.
const WINDOW: usize = 9;

/// A row for each measure, and a column for each domain.
pub fn table(domains: &[Domain], settings: &Settings, seeds: &[u64]) -> Result<Table> {
    let mut columns = Vec::new();
    for domain in domains {
        let runs = seeds.iter().map(|&seed| timed(domain, settings, seed)).collect::<Result<Vec<_>>>()?;
        columns.push(measures(&domain.lifted, &runs));
    }
    Ok(by_domain(domains, &columns))
}

fn measures(domain: &LiftedDomain, runs: &[TimedRun]) -> Vec<(&'static str, String)> {
    let stories = || runs.iter().map(|run| &run.story);
    let count = |holds: &dyn Fn(&Story) -> bool| stories().filter(|story| holds(story)).count().to_string();
    let most = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);
    let percent = |share: f64| format!("{:.0}%", share * 100.0);

    let actions: Vec<BTreeSet<&str>> = stories()
        .map(|story| {
            story.events.iter().filter(|event| !event.movement).map(|event| event.action()).collect()
        })
        .collect();
    let repeated = repeated_shares(&stories().map(Story::text).collect::<Vec<_>>(), WINDOW);
    let premises: BTreeSet<_> = stories().filter_map(|story| story.situation.get(PREMISE)).collect();
    let lengths: Vec<f64> = stories().map(|story| words(story.text()).count() as f64).collect();
    let seconds: Vec<f64> = runs.iter().map(|run| run.seconds).collect();
    let first_seconds: Vec<f64> = runs.iter().map(|run| run.first_seconds).collect();
    vec![
        ("Different sets of actions", actions.iter().collect::<BTreeSet<_>>().len().to_string()),
        ("Mean Jaccard overlap", format!("{:.2}", mean_jaccard(&actions))),
        ("Phrases in the nine stories before: tenth story", percent(repeated[0])),
        ("Phrases in the nine stories before: mean", percent(mean(&repeated))),
        ("Phrases in the nine stories before: worst", percent(most(&repeated))),
        ("Stories that meet every goal", count(&|story| story.unmet.is_empty())),
        ("Stories with no open thread", count(&|story| story.open_threads.is_empty())),
        ("Stories with a want for every chosen act", count(&|story| has_every_want(story, domain))),
        ("Premises seen", premises.len().to_string()),
        ("Premises in the domain", domain.premises.len().to_string()),
        ("Words: least", format!("{:.0}", lengths.iter().copied().fold(f64::INFINITY, f64::min))),
        ("Words: median", format!("{:.0}", median(lengths.iter().copied()))),
        ("Words: most", format!("{:.0}", most(&lengths))),
        ("Slowest run, in seconds", format!("{:.2}", most(&seconds))),
        ("Longest wait for a first story, in ms", format!("{:.0}", most(&first_seconds) * 1000.0)),
    ]
}

fn has_every_want(story: &Story, domain: &LiftedDomain) -> bool {
    let is_chosen =
        |name: &str| domain.action(name).is_ok_and(|it| domain.actions[it].agency == Agency::Chosen);
    story.events.iter().all(|event| event.serves.is_some() || !is_chosen(event.action()))
}
