//! `treewright story generate` and `regenerate`, which apply the flags to a request, run it and keep the
//! story.

use anyhow::{Context, Result, ensure};

use crate::cli::Session;
use crate::cli::destination::{OutOptions, Writable};
use crate::cli::generation::{Report, deliver, run_with_bar};
use crate::cli::options::BudgetOptions;
use crate::cli::output::{self, Completion};
use crate::input::ValueError;
use crate::random::random_seed;
use crate::story::model::goal_spec::GoalSpec;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::term::EntityKind;
use crate::story::settings::{Bias, Settings};
use crate::story::{Domain, Length, Method, Request, Story};
use crate::wording::{self, Worded};

#[derive(clap::Args)]
pub struct Options {
    /// A goal, with how many times it is to be met. Replaces the default goals
    #[arg(long, value_name = "NAME[=COUNT]")]
    goal: Vec<GoalSpec>,
    /// An action's base believability. 1 brings it into the story, and 0 forbids it
    #[arg(long, value_name = "ACTION=0..1", value_parser = parse_believability)]
    believe: Vec<(String, f64)>,
    /// Fix a choice that the seed would draw, such as premise=NAME. A story's JSON lists them as `situation`
    #[arg(long, value_name = "KEY=VALUE", value_parser = parse_pair)]
    pin: Vec<(String, String)>,
    /// Where an actor starts
    #[arg(long, value_name = "ACTOR=PLACE", value_parser = parse_pair)]
    start: Vec<(String, String)>,
    /// Leave an actor out
    #[arg(long, value_name = "ACTOR")]
    without: Vec<String>,
    /// short, medium or long. A longer story takes up subplots [default: short]
    #[arg(long)]
    length: Option<Length>,
    /// hybrid, exact, mcts, iterative, bfs, dfs or best-first [default: hybrid]
    #[arg(long)]
    method: Option<Method>,
    /// none, selection or rollout [default: rollout for hybrid, otherwise none]
    #[arg(long)]
    bias: Option<Bias>,
    /// The same seed gives the same story [default: random]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    budget: BudgetOptions,
    #[command(flatten)]
    out: OutOptions,
}

fn parse_pair(text: &str) -> Result<(String, String)> {
    text.split_once('=')
        .map(|(name, value)| (name.to_owned(), value.to_owned()))
        .context("expected NAME=VALUE")
}

fn parse_believability(text: &str) -> Result<(String, f64)> {
    let (action, value) = parse_pair(text)?;
    let value = value.trim().parse().ok().filter(|value| (0.0..=1.0).contains(value));
    value.map(|value| (action, value)).context("a believability is a number from 0 to 1")
}

impl Options {
    /// The settings with these flags applied. Names are stored as the domain spells them, so that a later
    /// flag replaces an earlier one.
    fn applied_to(&self, mut settings: Settings, domain: &LiftedDomain) -> Result<Settings, ValueError> {
        for (action, value) in &self.believe {
            settings.believe.insert(domain.actions[domain.action(action)?].name.clone(), *value);
        }
        let moved = self.start.iter().map(|(actor, place)| (actor, Some(place.clone())));
        for (actor, place) in moved.chain(self.without.iter().map(|actor| (actor, None))) {
            settings
                .cast
                .insert(domain.entities[domain.find(actor, Some(EntityKind::Actor))?].key.clone(), place);
        }
        for (key, value) in &self.pin {
            settings.pins.retain(|earlier, _| earlier.to_lowercase() != key.trim().to_lowercase());
            settings.pins.insert(key.trim().to_owned(), value.clone());
        }
        if !self.goal.is_empty() {
            settings.goals.clone_from(&self.goal);
        }
        let changes_method = self.method.is_some_and(|method| method != settings.method);
        // A change of method drops the stored budget, because each method counts iterations differently.
        if self.budget.budget().is_some() || changes_method {
            (settings.time, settings.iterations) = (self.budget.time, self.budget.iterations);
        }
        Ok(Settings {
            method: self.method.unwrap_or(settings.method),
            bias: self.bias.or(settings.bias),
            length: self.length.unwrap_or(settings.length),
            ..settings
        })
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
    let is_repeat = from.is_none() && options.seed == Some(story.seed);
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
    let destination = options.out.destination(session.json)?;
    let seed = options.seed.unwrap_or_else(random_seed);
    let request =
        Request::new(domain.clone()).settings(settings).seed(seed).prose_seed(prose_seed.unwrap_or(seed));
    let stop = output::stop_on_interrupt()?;
    let story = run_with_bar(&request, &stop).map_err(|error| domain.source.error(error.worded()))?;
    wording::story::missing_actions(&story).into_iter().for_each(output::warn);
    let shortfalls = [
        wording::story::unmet_goals,
        wording::story::open_threads,
        wording::story::unfair_mystery,
        wording::story::missing_proof,
    ];
    let report = Report {
        json: &story,
        summary: summary(&story),
        reopen: "To read it scene by scene: treewright story read",
        shortfalls: shortfalls.into_iter().filter_map(|shortfall| shortfall(&story)).collect(),
    };
    deliver(&story, destination.as_ref(), || session.store.save_story(&story), report, &stop, session)
}

fn summary(story: &Story) -> String {
    let proved = story.proof.as_ref().map_or(String::new(), |proof| format!(", proved {}", proof.claim));
    let score = wording::story::score(story.score);
    format!("{}\nSeed {}; score {score}{proved}.", story.written_as(Story::DEFAULT), story.seed)
}
