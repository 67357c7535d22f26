//! From a domain and a reader's wishes to a told story.

use rand::seq::SliceRandom;

use super::domain::{Domain, DomainFile, Goal};
use super::ground::Task;
use super::narrate;
use super::plan::baselines::{self, Order};
use super::plan::{self, Observer, Plot, Relaxation, exact, hybrid, thesis};
use super::tale::{Deed, GoalResult, Story, VERSION};
use super::world::{Chronicle, Event};
use super::{Bias, Length, Method, Steering};
use crate::anytime::{Budget, Meter, Stop};
use crate::random::seeded;
use crate::search::{self, Config};

/// The budgets when the reader sets none: rollouts, and nodes.
const THESIS_ITERATIONS: u64 = 40_000;
const BASELINE_ITERATIONS: u64 = 1_000_000;
const TREES: usize = 2;
const TREE_MEMORY: usize = 200 << 20;
// Random streams of a seed, apart from those of the searches.
const SUBPLOT_STREAM: u64 = u64::MAX;
const CHOICE_STREAM: u64 = u64::MAX - 1;

pub struct Request<'a> {
    pub file: &'a DomainFile,
    pub steering: &'a Steering,
    pub seed: u64,
    pub prose_seed: u64,
}

/// News from a running search.
pub struct Progress<'a> {
    /// The share of the budget that is gone, from 0 to 1.
    pub spent: f64,
    /// Tells the new best story, if that is the news.
    pub new_best: Option<&'a dyn Fn() -> Result<Story, String>>,
}

/// A plot, and figures about the search for benchmarks.
pub struct Generated {
    pub story: Story,
    /// Tree nodes held at once, for the thesis's methods.
    pub peak_nodes: usize,
    /// For `hybrid`, the best score before any cutting, and after.
    pub best_scores: Option<(f64, f64)>,
}

struct Found {
    plot: Plot,
    proved: bool,
    peak_nodes: usize,
    best_scores: Option<(f64, f64)>,
}

pub(super) fn events_of(deeds: &[Deed], domain: &Domain) -> Result<Vec<Event>, String> {
    deeds.iter().map(|deed| deed.event(domain)).collect()
}

/// What is left to plan after the kept events: the domain's default goals, and then `subplots`.
/// `None` if `stop` falls due.
pub(super) fn ground(
    domain: &Domain,
    steering: &Steering,
    subplots: &[usize],
    stop: &Stop,
) -> Result<Option<Task>, String> {
    let (kept, forbidden) = (events_of(&steering.keep, domain)?, events_of(&steering.forbid, domain)?);
    let wishes = domain.default_goals.iter().map(|wish| Ok((domain.goal(&wish.goal)?, wish.count)));
    let goals =
        wishes.chain(subplots.iter().map(|&goal| Ok((goal, 1)))).collect::<Result<Vec<_>, String>>()?;
    Ok(Task::ground(domain, &goals, stop).map(|mut task| {
        task.start_after(&kept);
        task.actions.retain(|action| !forbidden.contains(&action.event));
        task
    }))
}

/// Plans and tells a story on rayon's current pool. A stop request ends it with the best so far,
/// which is only the kept events if the search has not begun.
pub fn generate(
    request: &Request<'_>,
    stop: &Stop,
    mut observe: impl FnMut(Progress<'_>),
) -> Result<Generated, String> {
    let steering = request.steering;
    let stop = steering.time.map_or_else(|| stop.clone(), |limit| stop.within(limit.0));
    let domain = steering.applied_to(&request.file.domain)?;
    let kept = events_of(&steering.keep, &domain)?;
    Chronicle::play(&domain, &kept)
        .map_err(|index| format!("event {index}, which was to be kept, cannot happen with these settings"))?;

    let wishes = domain.default_goals.len();
    let is_subplot =
        |goal: &Goal| goal.subplot && domain.default_goals.iter().all(|wish| wish.goal != goal.name);
    let mut subplots: Vec<usize> =
        (0..domain.goals.len()).filter(|&goal| is_subplot(&domain.goals[goal])).collect();
    // By the prose seed, so that a story keeps its subplots when it is changed part way.
    subplots.shuffle(&mut seeded(request.prose_seed, SUBPLOT_STREAM));
    subplots.truncate(match steering.length {
        Length::Short => 0,
        Length::Medium => 2,
        Length::Long => 4,
    });
    let Some(mut task) = ground(&domain, steering, &subplots, &stop)? else {
        return Ok(Generated {
            story: tell(request, &domain, &kept, &[])?,
            peak_nodes: 0,
            best_scores: None,
        });
    };

    loop {
        let all_events = |plot: &Plot| -> Vec<Event> {
            kept.iter()
                .cloned()
                .chain(plot.actions.iter().map(|&action| task.actions[action as usize].event.clone()))
                .collect()
        };
        let tell = |plot: &Plot| {
            let plot = if steering.method.is_thesis() {
                plot.clone()
            } else {
                plan::arrange(&task, plot.clone(), wishes)
            };
            tell(request, &domain, &all_events(&plot), &subplots)
        };
        let found = find(&task, request, &stop, &mut |spent, plot| match plot {
            Some(plot) => observe(Progress { spent, new_best: Some(&|| tell(plot)) }),
            None => observe(Progress { spent, new_best: None }),
        })?;
        let mut story = tell(&found.plot)?;
        // A subplot must never cost one of the reader's own goals.
        let may_have_cost_a_goal = !story.unmet.is_empty() && !subplots.is_empty();
        if !may_have_cost_a_goal || stop.is_due() {
            if found.proved && !may_have_cost_a_goal {
                story.mark_proved();
            }
            return Ok(Generated { story, peak_nodes: found.peak_nodes, best_scores: found.best_scores });
        }
        subplots.truncate(subplots.len() / 2);
        task.goals.truncate(wishes + subplots.len());
    }
}

fn find(task: &Task, request: &Request<'_>, stop: &Stop, observe: Observer<'_>) -> Result<Found, String> {
    let Request { steering, seed, .. } = *request;
    let budget = |usual: u64| {
        steering
            .time
            .map_or(Budget::Iterations(steering.iterations.unwrap_or(usual)), |limit| Budget::Time(limit.0))
    };
    let bias = match steering.bias {
        Some(Bias::Selection) => search::Bias::Selection,
        Some(Bias::Rollout) => search::Bias::Rollout,
        None if !steering.method.is_thesis() => search::Bias::Rollout,
        Some(Bias::None) | None => search::Bias::None,
    };
    let unproved = |(plot, peak_nodes)| Found { plot, proved: false, peak_nodes, best_scores: None };
    let stopped = || Ok(unproved((Plot::of(task, []), 0)));
    let mut baseline = |order| {
        unproved(baselines::plan(
            task,
            order,
            seed,
            &Meter::start(budget(BASELINE_ITERATIONS), stop),
            observe,
        ))
    };
    Ok(match steering.method {
        Method::Bfs => baseline(Order::Breadth),
        Method::Dfs => baseline(Order::Depth),
        Method::BestFirst => baseline(Order::Best),
        Method::Mcts | Method::Iterative => {
            let budget = budget(THESIS_ITERATIONS);
            let mut config = Config::new(seed, budget).bias(bias).memory(TREE_MEMORY).trees(TREES);
            if steering.method == Method::Iterative {
                let in_all =
                    if let Budget::Iterations(iterations) = budget { iterations } else { THESIS_ITERATIONS };
                config = config.and_then(|config| {
                    config.commit_every((in_all / TREES as u64 / thesis::COMMITMENTS).max(1))
                });
            }
            unproved(thesis::plan(task, &config.map_err(|error| error.to_string())?, stop, observe))
        }
        Method::Hybrid => {
            let Some(relaxation) = Relaxation::of(task, stop) else { return stopped() };
            let harvest = hybrid::propose(
                task,
                &relaxation,
                seed,
                bias,
                &Meter::start(budget(hybrid::usual_iterations(&relaxation)), stop),
                observe,
            );
            let best_scores = Some((harvest.best_uncut.score(), harvest.best.score()));
            Found { best_scores, ..unproved((harvest.choose(task, &mut seeded(seed, CHOICE_STREAM)), 0)) }
        }
        Method::Exact => {
            let Some(relaxation) = Relaxation::of(task, stop) else { return stopped() };
            let first = Meter::start(Budget::Iterations(hybrid::usual_iterations(&relaxation)), stop);
            let known =
                hybrid::propose(task, &relaxation, seed, bias, &first, &mut |_, plot| observe(0.0, plot))
                    .best;
            let meter = Meter::start(budget(exact::usual_iterations(&relaxation)), stop);
            let (plot, proved) = exact::prove(task, &relaxation, known, &meter, observe);
            Found { proved, ..unproved((plan::cut(task, plot), 0)) }
        }
    })
}

/// Replays the events from the domain itself, which gives every figure that the story reports.
pub(super) fn tell(
    request: &Request<'_>,
    domain: &Domain,
    events: &[Event],
    subplots: &[usize],
) -> Result<Story, String> {
    let chronicle = Chronicle::play(domain, events).map_err(|index| {
        format!("the planner's event {index} cannot happen; this is a fault in Treewright")
    })?;
    let count = |goal: usize| chronicle.last().count(&domain.goals[goal]);
    let result = |wish: &super::Wish| {
        Ok(GoalResult { goal: wish.goal.clone(), wanted: wish.count, met: count(domain.goal(&wish.goal)?) })
    };
    let goals = domain.default_goals.iter().map(result).collect::<Result<Vec<_>, String>>()?;
    let goal_fraction = goals.iter().map(|it| it.met.min(it.wanted) as f64 / it.wanted as f64).sum::<f64>()
        / goals.len() as f64;
    let believability: f64 = chronicle.happenings.iter().map(|happening| happening.believability).product();
    let telling = narrate::narrate(&chronicle, request.prose_seed);
    Ok(Story {
        version: VERSION,
        title: telling.title,
        seed: request.seed,
        text: telling.scenes.iter().map(|scene| scene.text.as_str()).collect::<Vec<_>>().join("\n\n"),
        score: goal_fraction * believability,
        goal_fraction,
        believability,
        proved: false,
        proof: None,
        unmet: goals.iter().filter(|it| it.met < it.wanted).map(|it| it.goal.clone()).collect(),
        goals,
        subplots: subplots
            .iter()
            .filter(|&&goal| count(goal) > 0)
            .map(|&goal| domain.goals[goal].name.clone())
            .collect(),
        events: telling.events,
        scenes: telling.scenes,
        settings: request.steering.clone(),
        prose_seed: request.prose_seed,
        domain: request.file.source.name.clone(),
        domain_text: request.file.source.text.clone(),
    })
}
