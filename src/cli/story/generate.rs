//! `treewright story generate` and `regenerate`, which apply the flags to a request, run it and keep the
//! story.

use std::io::{IsTerminal, stdout};

use anyhow::{Result, ensure};

use super::branches;
use super::steering::SteeringOptions;
use crate::anytime::Stop;
use crate::cli::Session;
use crate::cli::destination::{Destination, OutOptions, Writable};
use crate::cli::generation::{Report, deliver, run_with_bar};
use crate::cli::options::BudgetOptions;
use crate::cli::output::{self, Completion};
use crate::input::ValueError;
use crate::random::random_seed;
use crate::story::branching::MAX_WAYS;
use crate::story::formats::export;
use crate::story::model::lifted::LiftedDomain;
use crate::story::settings::{Bias, Settings};
use crate::story::{Domain, Method, Request, Story};
use crate::wording::{self, Worded};

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    steering: SteeringOptions,
    /// Tell only what this actor saw or learned, or tell all [default: all, but a mystery's sleuth]
    #[arg(long, value_name = "ACTOR|all")]
    view: Option<String>,
    /// Write a gamebook with at least this many ways through, up to 1000, to --out FILE.twee, .ink or .json
    #[arg(
        long,
        value_name = "N",
        value_parser = clap::value_parser!(u64).range(1..=MAX_WAYS),
        conflicts_with_all = ["view", "method", "bias", "time", "iterations"]
    )]
    branches: Option<u64>,
    /// With --branches, the reader's part: a part of the domain, or an actor [default: the domain's first]
    #[arg(long = "as", value_name = "ACTOR")]
    part: Option<String>,
    /// hybrid, exact, mcts, iterative, bfs, dfs or best-first [default: hybrid]
    #[arg(long)]
    method: Option<Method>,
    /// none, selection or rollout [default: rollout for hybrid, otherwise none]
    #[arg(long)]
    bias: Option<Bias>,
    #[command(flatten)]
    budget: BudgetOptions,
    #[command(flatten)]
    out: OutOptions,
}

impl Options {
    fn applied_to(&self, settings: Settings, domain: &LiftedDomain) -> Result<Settings, ValueError> {
        let mut settings = self.steering.applied_to(settings, domain)?;
        let changes_method = self.method.is_some_and(|method| method != settings.method);
        // A change of method drops the stored budget, because each method counts iterations differently.
        if self.budget.budget().is_some() || changes_method {
            (settings.time, settings.iterations) = (self.budget.time, self.budget.iterations);
        }
        Ok(Settings {
            method: self.method.unwrap_or(settings.method),
            bias: self.bias.or(settings.bias),
            view: self.view.clone().or(settings.view),
            ..settings
        })
    }

    /// The side that is asked for, if nothing is given that could change the plot of `story`.
    fn only_another_view(&self, story: &Story) -> Option<&str> {
        let is_same_plot = self.steering.is_only_seed(story.seed)
            && (self.method, self.bias, &self.part) == (None, None, &None)
            && self.budget.budget().is_none();
        self.view.as_deref().filter(|_| is_same_plot)
    }
}

/// Tells another story with the domain and settings of `story`. With `from` it keeps the draw and the events
/// before that one. Otherwise it avoids the plot of `story`, unless the story's own seed asks for it again.
pub fn regenerate(
    story: &Story,
    from: Option<usize>,
    forbid: bool,
    options: &Options,
    session: &Session,
) -> Result<Completion> {
    let count = story.events.len();
    ensure!(from.is_none_or(|index| index < count), "--from: the story has {count} events, counted from 0");
    if let Some(view) = options.only_another_view(story).filter(|_| from.is_none()) {
        let destination = options.out.destination(session.json)?;
        let retold = story.retold_in(&story.stored_domain()?, view)?;
        return keep(&retold, destination.as_ref(), &Stop::default(), session);
    }
    let is_repeat = from.is_none() && options.steering.seed == Some(story.seed);
    let settings = match from {
        Some(index) => story.branching_at(index, forbid),
        None if is_repeat => story.settings.clone(),
        None => story.next_settings(),
    };
    let prose_seed = (is_repeat || !settings.keep.is_empty()).then_some(story.prose_seed);
    run(&story.stored_domain()?, settings, prose_seed, options, session)
}

/// Tells a story with `defaults` and the flags. `prose_seed` is that of the story whose events are kept, if
/// any.
pub fn run(
    domain: &Domain,
    defaults: Settings,
    prose_seed: Option<u64>,
    options: &Options,
    session: &Session,
) -> Result<Completion> {
    let settings =
        options.applied_to(defaults, &domain.lifted).map_err(|cause| domain.source.error(cause))?;
    let seed = options.steering.seed.unwrap_or_else(random_seed);
    if let Some(ways) = options.branches {
        let request = branches::Request { domain, settings, seed, part: options.part.as_deref(), ways };
        return branches::run(&request, &options.out, session);
    }
    ensure!(
        options.part.is_none(),
        "--as names the reader's part in a gamebook; add --branches N, or use --view or `story play --as`"
    );
    let destination = options.out.destination(session.json)?;
    let request =
        Request::new(domain.clone()).settings(settings).seed(seed).prose_seed(prose_seed.unwrap_or(seed));
    let stop = output::stop_on_interrupt()?;
    let story = run_with_bar(&request, &stop).map_err(|error| domain.source.error(error.worded()))?;
    wording::story::missing_actions(&story).into_iter().for_each(output::warn);
    keep(&story, destination.as_ref(), &stop, session)
}

fn keep(
    story: &Story,
    destination: Option<&Destination<Story>>,
    stop: &Stop,
    session: &Session,
) -> Result<Completion> {
    let shortfalls = [
        wording::story::unmet_goals,
        wording::story::open_threads,
        wording::story::unfair_mystery,
        wording::story::missing_proof,
    ];
    let report = Report {
        json: story,
        summary: summary(story),
        reopen: "To read it scene by scene: treewright story read",
        shortfalls: shortfalls.into_iter().filter_map(|shortfall| shortfall(story)).collect(),
    };
    deliver(story, destination, || session.store.save_story(story), report, stop, session)
}

fn summary(story: &Story) -> String {
    // A terminal scrolls to the end, where a mystery's solution would be the first thing seen.
    let text = match export::text_before_reveal(story).filter(|_| stdout().is_terminal()) {
        Some(puzzle) => puzzle + "\n* * *\n\nThe solution is held back here. The saved story has it.\n",
        None => story.written_as(Story::DEFAULT),
    };
    let proved = story.proof.as_ref().map_or(String::new(), |proof| format!(", proved {}", proof.claim));
    let score = wording::story::score(story.score);
    format!("{text}\nSeed {}; score {score}{proved}.", story.seed)
}
