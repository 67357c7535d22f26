//! `treewright bench story`, which measures the default planner and repeats the experiments of the thesis's
//! chapter 5.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use anyhow::Result;

use super::{BenchReport, memory};
use crate::anytime::Stop;
use crate::cli::Session;
use crate::cli::table::Table;
use crate::input::TimeLimit;
use crate::statistics::{mean, median};
use crate::story::formats::domain::built_in::BUILT_IN_DOMAINS;
use crate::story::planner::dispatch::SearchStatistics;
use crate::story::settings::{Bias, Settings};
use crate::story::{Domain, Length, Method, Request, Story};

const HYBRID_SEEDS: u64 = 20;
const EXACT_TIME: TimeLimit = TimeLimit(Duration::from_secs(30));

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Experiment {
    /// The default method on each built-in domain, over 20 seeds
    Hybrid,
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
    #[arg(long, value_delimiter = ',', default_value = "hybrid,methods,bias,iterative")]
    parts: Vec<Experiment>,
    /// Seeds for each of the thesis's figures
    #[arg(long, default_value_t = 3, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=1000))]
    seeds: u64,
    /// The larger budget of the thesis's figures. The smaller is a tenth of it
    #[arg(long, default_value_t = 30_000, value_name = "N", value_parser = clap::value_parser!(u64).range(10..))]
    iterations: u64,
}

struct TimedRun {
    story: Story,
    statistics: SearchStatistics,
    seconds: f64,
    /// The time until the first story was narrated.
    first_seconds: f64,
}

fn timed(domain: &Domain, settings: &Settings, seed: u64) -> Result<TimedRun> {
    let request = Request::new(domain.clone()).settings(settings.clone()).seed(seed);
    let (started, mut first) = (Instant::now(), None);
    let (story, statistics) = request.run_with_statistics(&Stop::default(), &mut |progress| {
        if first.is_none() && progress.new_best().is_some() {
            first = Some(started.elapsed().as_secs_f64());
        }
    })?;
    let seconds = started.elapsed().as_secs_f64();
    Ok(TimedRun { story, statistics, seconds, first_seconds: first.unwrap_or(seconds) })
}

pub fn run(arguments: &Arguments, session: &Session, report: &mut BenchReport) -> Result<()> {
    let plain = |method| (method, Bias::None);
    for part in &arguments.parts {
        let (title, domain, variants) = match part {
            Experiment::Hybrid => {
                report.add(
                    format!(
                        "hybrid over {HYBRID_SEEDS} seeds, beside exact: short stories, with no subplots"
                    ),
                    hybrid(session)?,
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
    for budget in budgets {
        for &(method, bias) in variants {
            let settings = Settings {
                bias: Some(bias),
                iterations: Some(budget),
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
            format!("{:.3}", median(bests.clone().map(|scores| scores.0))),
            format!("{:.3}", median(bests.map(|scores| scores.1))),
            format!("{:.3}", stories.map(|story| story.score).fold(1.0, f64::min)),
            format!("{:.3}", exact.story.score),
            if exact.story.proved { "yes" } else { "no" }.to_owned(),
            format!("{:.1}", exact.seconds),
        ]);
    }
    Ok(table)
}
