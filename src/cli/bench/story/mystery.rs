//! The `mystery` part of `bench story`: whether the mysteries of consecutive seeds are fair, and whether a lazy
//! reader could guess them.

use std::collections::BTreeMap;

use anyhow::Result;

use super::timing::{TimedRun, timed};
use crate::cli::table::Table;
use crate::statistics::median;
use crate::story::settings::Settings;
use crate::story::solution::{Flaw, Mystery};
use crate::story::{Domain, Story};

/// How often a suspect is named, and whether they did it.
type Mentions = (usize, bool);

/// A row for each measure.
pub fn table(domain: &Domain, settings: &Settings, seeds: &[u64]) -> Result<Table> {
    let runs = seeds.iter().map(|&seed| timed(domain, settings, seed)).collect::<Result<Vec<TimedRun>>>()?;
    let cases: Vec<(&Story, &Mystery)> =
        runs.iter().filter_map(|run| Some((&run.story, run.story.mystery.as_ref()?))).collect();
    let count = |holds: &dyn Fn(&Story, &Mystery) -> bool| {
        cases.iter().filter(|(story, mystery)| holds(story, mystery)).count().to_string()
    };
    let without = |flaw: Flaw| count(&|_, mystery| !mystery.flaws.contains(&flaw));
    let range = |of: &dyn Fn(&Story, &Mystery) -> usize| {
        let values = || cases.iter().map(|(story, mystery)| of(story, mystery));
        values().min().zip(values().max()).map_or("-".to_owned(), |(least, most)| {
            format!("{least} to {most}, median {:.0}", median(values().map(|it| it as f64)))
        })
    };
    let mut culprits: BTreeMap<&str, usize> = BTreeMap::new();
    cases.iter().for_each(|(_, mystery)| *culprits.entry(&mystery.culprit).or_default() += 1);
    let guesses = |guess: fn(Vec<Mentions>) -> Option<Mentions>| {
        count(&|story, mystery| guess(mentions(story, mystery)).is_some_and(|(_, is_culprit)| is_culprit))
    };

    let mut table = Table::new(&["Measure", domain.name()]);
    for (measure, figure) in [
        ("Stories with a reveal", cases.len().to_string()),
        ("The told facts leave exactly the culprit", without(Flaw::Undecided)),
        ("The first third leaves three suspects", without(Flaw::EarlyClues)),
        ("The reveal is in the last 40%", without(Flaw::EarlyReveal)),
        (
            "Percent of the text before the reveal",
            range(&|story, mystery| 100 * before_reveal(story, mystery).len() / story.text().len()),
        ),
        ("Suspects", range(&|_, mystery| mystery.suspects.len())),
        ("Clues", range(&|_, mystery| mystery.clues.len())),
        ("Most times that one key is the culprit", culprits.values().max().unwrap_or(&0).to_string()),
        // A tie counts as a right guess.
        ("The most mentioned suspect did it", guesses(|all| all.into_iter().max())),
        ("The least mentioned suspect did it", guesses(|all| all.into_iter().min_by_key(|it| (it.0, !it.1)))),
    ] {
        table.add(vec![measure.to_owned(), figure]);
    }
    Ok(table)
}

fn before_reveal(story: &Story, mystery: &Mystery) -> String {
    story.scenes[..mystery.reveal].iter().map(|scene| scene.text.as_str()).collect::<Vec<_>>().join("\n\n")
}

/// How often each suspect is named before the reveal, and whether they did it.
fn mentions(story: &Story, mystery: &Mystery) -> Vec<Mentions> {
    let text = before_reveal(story, mystery);
    let of_suspect = |key: &String| {
        let mut names: Vec<&String> =
            story.cast.iter().filter(|member| member.key == *key).flat_map(|member| &member.names).collect();
        // A short name may be part of a long one, which is therefore counted and taken out first.
        names.sort_by_key(|name| std::cmp::Reverse(name.len()));
        let (mut rest, mut count) = (text.clone(), 0);
        for name in names {
            count += rest.matches(name.as_str()).count();
            rest = rest.replace(name.as_str(), "");
        }
        (count, *key == mystery.culprit)
    };
    mystery.suspects.iter().map(of_suspect).collect()
}
