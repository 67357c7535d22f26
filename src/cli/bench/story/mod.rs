//! `treewright bench story`, which measures the default planner and repeats the experiments of the thesis's
//! chapter 5. `variety`, `steering`, `mystery` and `play` are the parts of those names, and `overlap` has the
//! measures of the first.

mod columns;
mod mystery;
mod overlap;
mod play;
mod steering;
mod timing;
mod variety;

use std::collections::HashSet;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;

use self::timing::{TimedRun, timed};
use super::{BenchReport, memory};
use crate::cli::Session;
use crate::cli::table::Table;
use crate::input::TimeLimit;
use crate::statistics::{mean, median};
use crate::story::formats::domain::built_in::BUILT_IN_DOMAINS;
use crate::story::model::term::EntityKind;
use crate::story::settings::{Bias, Pins, Settings};
use crate::story::situation::CAST;
use crate::story::{Domain, Length, Method};
use crate::wording::story::score;

const HYBRID_SEEDS: u64 = 20;
/// The domains on which variety and steering are measured, unless one is named.
const VARIED_DOMAINS: [&str; 3] = ["crime", "detective", "fairy-tale"];
const MYSTERY_DOMAIN: &str = "detective";
const EXACT_TIME: TimeLimit = TimeLimit(Duration::from_secs(30));

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Experiment {
    /// The default method on each built-in domain, over 20 seeds
    Hybrid,
    /// How much the stories of 30 seeds differ, in plot and in words
    Variety,
    /// Whether each action is in the story when its believability is set to 1
    Steering,
    /// Whether the mysteries of 30 seeds are fair, and hard to guess
    Mystery,
    /// How games go for players who choose at random, in each built-in domain
    Play,
    /// Figure 5.1: tree search against the baselines
    Methods,
    /// Figure 5.4: selection and rollout bias
    Bias,
    /// Figure 5.5: iterative against plain, on the large domain
    Iterative,
}

#[derive(clap::Args)]
pub struct Arguments {
    /// The experiments to run
    #[arg(long, value_delimiter = ',', default_value = "hybrid,variety,mystery,play,methods,bias,iterative")]
    parts: Vec<Experiment>,
    /// Seeds for each of the thesis's figures, for each action in steering, and for each domain in play
    #[arg(long, default_value_t = 3, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1000))]
    seeds: u64,
    /// The larger budget of the thesis's figures. The smaller is a tenth of it
    #[arg(long, default_value_t = 30_000, value_name = "N", value_parser = clap::value_parser!(u64).range(10..))]
    iterations: u64,
    /// The domain for variety, steering, mystery and play: a name or a file [default: the built-in ones]
    #[arg(long, value_name = "DOMAIN")]
    domain: Option<PathBuf>,
    /// The first seed for variety, steering, mystery and play
    #[arg(long, default_value_t = 1, value_name = "N")]
    first_seed: u64,
    /// The length of the stories for variety, steering, mystery and play: short, medium or long
    #[arg(long, default_value_t = Length::Short)]
    length: Length,
}

impl Arguments {
    /// The domain that was named, or else those of `names`.
    fn domains_or(&self, names: &[&str], session: &Session) -> Result<Vec<Domain>> {
        match &self.domain {
            Some(word) => Ok(vec![session.store.open_domain(word)?]),
            None => names.iter().map(|name| Ok(session.store.listed_domain(name)?)).collect(),
        }
    }

    fn seeds_from_first(&self, count: u64) -> Vec<u64> {
        (0..count).map(|offset| self.first_seed.wrapping_add(offset)).collect()
    }
}

pub fn run(arguments: &Arguments, session: &Session, report: &mut BenchReport) -> Result<()> {
    let plain = |method| (method, Bias::None);
    let Arguments { length, first_seed, .. } = *arguments;
    let settings = Settings::new(Method::Hybrid, length);
    // A domain that cannot be read is reported before any slow part has run.
    let domains = arguments.domains_or(&VARIED_DOMAINS, session)?;
    for part in &arguments.parts {
        let (title, domain, variants) = match part {
            Experiment::Hybrid => {
                report.add(
                    format!("hybrid over {HYBRID_SEEDS} seeds, beside exact on seed 1: short stories"),
                    hybrid(session)?,
                )?;
                continue;
            }
            Experiment::Variety => {
                let seeds = arguments.seeds_from_first(variety::SEEDS);
                report.add(
                    format!("Variety of {} {length} stories, from seed {first_seed}", seeds.len()),
                    variety::table(&domains, &settings, &seeds)?,
                )?;
                continue;
            }
            Experiment::Steering => {
                let seeds = arguments.seeds_from_first(arguments.seeds);
                report.add(
                    format!(
                        "Each action set to 1, in {} {length} stories from seed {first_seed}",
                        seeds.len()
                    ),
                    steering::table(&domains, &settings, &seeds)?,
                )?;
                continue;
            }
            Experiment::Mystery => {
                let seeds = arguments.seeds_from_first(variety::SEEDS);
                let domain = match arguments.domain {
                    Some(_) => domains[0].clone(),
                    None => session.store.listed_domain(MYSTERY_DOMAIN)?,
                };
                report.add(
                    format!("Fairness of {} {length} mysteries, from seed {first_seed}", seeds.len()),
                    mystery::table(&domain, &settings, &seeds)?,
                )?;
                continue;
            }
            Experiment::Play => {
                let domains = arguments.domains_or(&BUILT_IN_DOMAINS.map(|(name, _)| name), session)?;
                let seeds = arguments.seeds_from_first(arguments.seeds);
                report.add(
                    format!(
                        "{} random players on each of {} seeds from {first_seed}",
                        play::PLAYERS,
                        seeds.len()
                    ),
                    play::table(&domains, &settings, &seeds)?,
                )?;
                continue;
            }
            Experiment::Methods => (
                "Figure 5.1",
                "crime",
                [Method::Bfs, Method::Dfs, Method::BestFirst, Method::Mcts].map(plain).to_vec(),
            ),
            Experiment::Bias => {
                ("Figure 5.4", "crime", Bias::ALL.iter().map(|&bias| (Method::Mcts, bias)).collect())
            }
            Experiment::Iterative => {
                ("Figure 5.5", "crime-large", [Method::Mcts, Method::Iterative].map(plain).to_vec())
            }
        };
        // A rollout of the large domain costs some twenty times as much.
        let most =
            if *part == Experiment::Iterative { arguments.iterations / 10 } else { arguments.iterations };
        let table = compare(
            &session.store.listed_domain(domain)?,
            &variants,
            [(most / 10).max(1), most],
            arguments.seeds,
        )?;
        report.add(format!("{title}, on {domain}: means of {} seeds", arguments.seeds), table)?;
    }
    Ok(())
}

/// A row for each budget and variant, with means over the seeds.
fn compare(domain: &Domain, variants: &[(Method, Bias)], budgets: [u64; 2], seeds: u64) -> Result<Table> {
    let mut table =
        Table::new(&["Method", "Bias", "Nodes added", "Score", "Goals met", "Nodes held", "Seconds"]);
    // The thesis has every actor in every story, where a domain would draw a smaller cast.
    let pins = Pins::from([(CAST.to_owned(), domain.lifted.all(EntityKind::Actor).count().to_string())]);
    for budget in budgets {
        for &(method, bias) in variants {
            let settings = Settings {
                bias: Some(bias),
                iterations: Some(budget),
                pins: pins.clone(),
                ..Settings::new(method, Length::Short)
            };
            let runs = (1..=seeds).map(|seed| timed(domain, &settings, seed)).collect::<Result<Vec<_>>>()?;
            let average = |of: fn(&TimedRun) -> f64, decimals: usize| {
                format!("{:.decimals$}", mean(&runs.iter().map(of).collect::<Vec<_>>()))
            };
            let (score, goals) =
                (average(|run| run.story.score, 4), average(|run| run.story.goal_fraction, 2));
            table.add(vec![
                method.to_string(),
                bias.to_string(),
                budget.to_string(),
                score,
                goals,
                average(|run| run.statistics.peak_nodes as f64, 0),
                average(|run| run.seconds, 2),
            ]);
        }
    }
    Ok(table)
}

/// A row for each built-in domain: how `hybrid` does over many seeds, beside the score of `exact`.
fn hybrid(session: &Session) -> Result<Table> {
    let mut table = Table::new(&[
        "Domain",
        "All goals",
        "Different",
        "Most s",
        "First ms",
        "Peak MB",
        "Uncut",
        "Cut",
        "Least chosen",
        "Seed 1",
        "Exact",
        "Proved",
        "Exact s",
    ]);
    for (name, _) in BUILT_IN_DOMAINS {
        let domain = session.store.listed_domain(name)?;
        let runs = (1..=HYBRID_SEEDS)
            .map(|seed| timed(&domain, &Settings::new(Method::Hybrid, Length::Short), seed))
            .collect::<Result<Vec<_>>>()?;
        let (stories, peak) = (runs.iter().map(|run| &run.story), memory());
        let different: HashSet<String> = stories
            .clone()
            .map(|story| format!("{:?}", story.events.iter().map(|event| &event.named).collect::<Vec<_>>()))
            .collect();
        let most = |of: fn(&TimedRun) -> f64| runs.iter().map(of).fold(0.0, f64::max);
        let bests = runs.iter().filter_map(|run| run.statistics.best_scores);
        let exact = timed(
            &domain,
            &Settings { time: Some(EXACT_TIME), ..Settings::new(Method::Exact, Length::Short) },
            1,
        )?;
        table.add(vec![
            name.to_owned(),
            stories.clone().filter(|story| story.unmet.is_empty()).count().to_string(),
            different.len().to_string(),
            format!("{:.2}", most(|run| run.seconds)),
            format!("{:.0}", most(|run| run.first_seconds) * 1000.0),
            peak,
            score(median(bests.clone().map(|scores| scores.0))),
            score(median(bests.map(|scores| scores.1))),
            score(stories.map(|story| story.score).fold(1.0, f64::min)),
            score(runs[0].story.score),
            score(exact.story.score),
            if exact.story.proved { "yes" } else { "no" }.to_owned(),
            format!("{:.1}", exact.seconds),
        ]);
    }
    Ok(table)
}
