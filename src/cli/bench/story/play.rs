//! The `play` part of `bench story`: what happens to players who choose at random.

use std::collections::BTreeSet;
use std::time::Instant;

use anyhow::Result;
use rand::RngExt;

use super::columns::by_domain;
use crate::cli::table::Table;
use crate::random::seeded;
use crate::statistics::median;
use crate::story::Domain;
use crate::story::play::Game;
use crate::story::settings::Settings;

/// The players on each seed.
pub const PLAYERS: u64 = 6;
/// A game that is not over after so many choices counts as endless.
const MAX_CHOICES: usize = 200;

struct Playthrough {
    game: Game,
    /// The milliseconds that each choice took to answer.
    answers: Vec<f64>,
}

/// A row for each measure, and a column for each domain.
pub fn table(domains: &[Domain], settings: &Settings, seeds: &[u64]) -> Result<Table> {
    let column = |domain: &Domain| {
        let players = |&seed: &u64| {
            let start = Game::start(domain, settings, seed, None)?;
            (0..PLAYERS).map(|player| play_at_random(start.clone(), seed, player)).collect()
        };
        Ok(measures(&seeds.iter().map(players).collect::<Result<Vec<_>>>()?))
    };
    Ok(by_domain(domains, &domains.iter().map(column).collect::<Result<Vec<_>>>()?))
}

fn play_at_random(mut game: Game, seed: u64, player: u64) -> Result<Playthrough> {
    let (mut random, mut answers) = (seeded(seed, player), Vec::new());
    while !game.has_ended() && answers.len() < MAX_CHOICES {
        let (choice, started) = (random.random_range(0..game.choices().len()), Instant::now());
        game.choose(choice)?;
        answers.push(started.elapsed().as_secs_f64() * 1000.0);
    }
    Ok(Playthrough { game, answers })
}

/// `seeds` has the playthroughs of each seed.
fn measures(seeds: &[Vec<Playthrough>]) -> Vec<(&'static str, String)> {
    let games = || seeds.iter().flatten().map(|it| &it.game);
    let share = |holds: &dyn Fn(&Game) -> bool| {
        format!("{:.0}%", 100.0 * games().filter(|game| holds(game)).count() as f64 / games().count() as f64)
    };
    let least = |values: &[f64]| values.iter().copied().fold(f64::INFINITY, f64::min).to_string();
    let middle = |values: &[f64]| median(values.iter().copied()).to_string();
    let is_good = |game: &Game| game.outcome().map(|outcome| outcome.is_good);

    let choices: Vec<f64> = games().map(|game| game.turns().len() as f64).collect();
    let plots: Vec<f64> = (seeds.iter())
        .map(|players| players.iter().map(|it| plot(&it.game)).collect::<BTreeSet<_>>().len() as f64)
        .collect();
    let answers = || seeds.iter().flatten().flat_map(|it| it.answers.iter().copied());
    vec![
        ("Games", games().count().to_string()),
        ("Games that end", share(&Game::has_ended)),
        ("Choices: median", middle(&choices)),
        ("Choices: least", least(&choices)),
        ("Different sequences of actions on one seed: median", middle(&plots)),
        ("Different sequences of actions on one seed: least", least(&plots)),
        ("Good outcomes", share(&|game| is_good(game) == Some(true))),
        ("Bad outcomes", share(&|game| is_good(game) == Some(false))),
        ("No verdict", share(&|game| is_good(game).is_none())),
        ("Answer to a choice, in ms: median", format!("{:.1}", median(answers()))),
        ("Answer to a choice, in ms: slowest", format!("{:.0}", answers().fold(0.0, f64::max))),
    ]
}

fn plot(game: &Game) -> Vec<&str> {
    game.story().events.iter().filter(|event| !event.movement).map(|event| event.action()).collect()
}
