//! Runs the planner that the settings name, with its default budget and bias where they give none.

use super::baselines::{self, SearchOrder};
use super::delete_relaxation::DeleteRelaxation;
use super::hybrid::{self, Hybrid, Preferences};
use super::plot::{Plot, PlotObserver};
use super::postprocess::eliminate_actions;
use super::{exact, mcts};
use crate::anytime::{Budget, BudgetMeter, Stop};
use crate::random::seeded;
use crate::search::{self, Config};
use crate::story::grounding::task::GroundTask;
use crate::story::settings::{Bias, Method, Settings};

/// The default budget of `mcts` and `iterative`, in rollouts.
const THESIS_ITERATIONS: u64 = 40_000;
/// The default budget of the baselines, in nodes.
const BASELINE_ITERATIONS: u64 = 1_000_000;
/// Those two are divided by this where journeys need acts, since a branch is then a whole step.
const STEP_COST: u64 = 5;
/// The number of trees is fixed, so that the number of threads does not change the story.
const TREES: usize = 2;
/// The bytes that all trees together may take.
const TREE_MEMORY: usize = 200 << 20;
/// The random stream that chooses among `hybrid`'s plots. Its searches take the streams from 0 up.
const CHOICE_STREAM: u64 = u64::MAX - 1;

/// Figures about a search, for the benchmarks.
#[derive(Clone, Copy, Default)]
#[cfg_attr(not(feature = "app"), allow(dead_code))]
pub struct SearchStatistics {
    /// The most tree nodes held at once, for the thesis's methods.
    pub peak_nodes: usize,
    /// For `hybrid`, the best score before action elimination, and after.
    pub best_scores: Option<(f64, f64)>,
}

pub struct Planned {
    pub plot: Plot,
    /// Whether `exact` has proved that no plot is better.
    pub proved: bool,
    pub statistics: SearchStatistics,
}

/// Finds a plot on rayon's current pool. A stop ends the search with the best plot so far, which may be empty.
/// `earlier` has the actions of a story that was found before, which `exact` starts from if it finds none better.
pub fn plan(
    task: &GroundTask,
    settings: &Settings,
    preferences: &Preferences,
    earlier: &[u32],
    seed: u64,
    stop: &Stop,
    observe: PlotObserver<'_>,
) -> Planned {
    let bias = match settings.bias {
        Some(Bias::Selection) => search::Bias::Selection,
        Some(Bias::Rollout) => search::Bias::Rollout,
        None if !settings.method.is_thesis() => search::Bias::Rollout,
        Some(Bias::None) | None => search::Bias::None,
    };
    let [rollouts, nodes] = [THESIS_ITERATIONS, BASELINE_ITERATIONS]
        .map(|it| if task.journeys_need_acts { it / STEP_COST } else { it });
    let unproved = |(plot, peak_nodes)| Planned {
        plot,
        proved: false,
        statistics: SearchStatistics { peak_nodes, best_scores: None },
    };
    let stopped = || unproved((Plot::of(task, []), 0));
    let mut baseline = |order| {
        unproved(baselines::find_plot(
            task,
            order,
            seed,
            &BudgetMeter::start(settings.budget_or(nodes), stop),
            observe,
        ))
    };
    match settings.method {
        Method::Bfs => baseline(SearchOrder::Breadth),
        Method::Dfs => baseline(SearchOrder::Depth),
        Method::BestFirst => baseline(SearchOrder::Best),
        Method::Mcts | Method::Iterative => {
            let budget = settings.budget_or(rollouts);
            let mut config = Config::new(seed, budget).bias(bias).memory(TREE_MEMORY).trees(TREES);
            if settings.method == Method::Iterative {
                let total = if let Budget::Iterations(iterations) = budget { iterations } else { rollouts };
                config = config.and_then(|config| {
                    config.commit_every((total / TREES as u64 / mcts::COMMITMENTS).max(1))
                });
            }
            let config = config.expect("there are two trees, and at least one iteration between commitments");
            unproved(mcts::find_plot(task, &config, stop, observe))
        }
        Method::Hybrid => {
            let Some(relaxation) = DeleteRelaxation::of(task, stop) else { return stopped() };
            let meter =
                BudgetMeter::start(settings.budget_or(hybrid::default_iterations(task, &relaxation)), stop);
            let pool =
                Hybrid { task, relaxation: &relaxation, preferences, seed, bias }.propose(&meter, observe);
            let best_scores = Some((pool.best_raw.score(), pool.best.plot.score()));
            let plot = pool.choose(task, &mut seeded(seed, CHOICE_STREAM));
            Planned { plot, proved: false, statistics: SearchStatistics { peak_nodes: 0, best_scores } }
        }
        Method::Exact => {
            let Some(relaxation) = DeleteRelaxation::of(task, stop) else { return stopped() };
            let first =
                BudgetMeter::start(Budget::Iterations(hybrid::default_iterations(task, &relaxation)), stop);
            let hybrid =
                Hybrid { task, relaxation: &relaxation, preferences: &Preferences::default(), seed, bias };
            let (found, earlier) = (
                hybrid.propose(&first, &mut |_, plot| observe(0.0, plot)).best.plot,
                eliminate_actions(task, Plot::of(task, earlier.iter().copied())),
            );
            let known = if earlier.beats(&found) { earlier } else { found };
            let meter = BudgetMeter::start(settings.budget_or(exact::default_iterations(&relaxation)), stop);
            let (plot, proved) = exact::prove(task, &relaxation, known, &meter, observe);
            Planned { proved, ..unproved((eliminate_actions(task, plot), 0)) }
        }
    }
}
