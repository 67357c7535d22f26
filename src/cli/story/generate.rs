//! `treewright story generate` and `regenerate`.

use anyhow::{Error, Result, ensure};

use crate::cli::Session;
use crate::cli::destination::{Kept, OutOptions, Writable};
use crate::cli::options::BudgetOptions;
use crate::cli::output::{self, BAR_STEPS, Done};
use crate::random::random_seed;
use crate::story::domain::{Domain, DomainFile, Kind};
use crate::story::{self, Bias, Length, Method, Request, Steering, Story, Wish};

#[derive(clap::Args)]
pub struct Options {
    /// A goal, with how many times it is to be met. Replaces the default goals
    #[arg(long, value_name = "NAME[=COUNT]")]
    goal: Vec<Wish>,
    /// An action's base believability. 0 forbids it
    #[arg(long, value_name = "ACTION=0..1", value_parser = belief)]
    believe: Vec<(String, f64)>,
    /// Where an actor starts
    #[arg(long, value_name = "ACTOR=PLACE", value_parser = pair)]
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

fn pair(text: &str) -> Result<(String, String), String> {
    text.split_once('=')
        .map(|(name, value)| (name.to_owned(), value.to_owned()))
        .ok_or_else(|| "expected NAME=VALUE".to_owned())
}

fn belief(text: &str) -> Result<(String, f64), String> {
    let (action, value) = pair(text)?;
    let value = value.trim().parse().ok().filter(|value| (0.0..=1.0).contains(value));
    value.map(|value| (action, value)).ok_or_else(|| "a believability is a number from 0 to 1".to_owned())
}

impl Options {
    /// Names are stored as the domain spells them, so that a later flag replaces an earlier one.
    fn laid_on(&self, mut steering: Steering, domain: &Domain) -> Result<Steering, String> {
        for (action, value) in &self.believe {
            steering.believe.insert(domain.actions[domain.action(action)?].name.clone(), *value);
        }
        let moved = self.start.iter().map(|(actor, place)| (actor, Some(place.clone())));
        for (actor, place) in moved.chain(self.without.iter().map(|actor| (actor, None))) {
            steering.cast.insert(domain.entities[domain.find(actor, Some(Kind::Actor))?].key.clone(), place);
        }
        if !self.goal.is_empty() {
            steering.goals.clone_from(&self.goal);
        }
        let changes_method = self.method.is_some_and(|method| method != steering.method);
        // An iteration means something else to each method.
        if self.budget.budget().is_some() || changes_method {
            (steering.time, steering.iterations) = (self.budget.time, self.budget.iterations);
        }
        Ok(Steering {
            method: self.method.unwrap_or(steering.method),
            bias: self.bias.or(steering.bias),
            length: self.length.unwrap_or(steering.length),
            ..steering
        })
    }
}

pub fn again(
    story: &Story,
    from: Option<usize>,
    forbid: bool,
    options: &Options,
    session: &Session,
) -> Result<Done> {
    let count = story.events.len();
    ensure!(from.is_none_or(|index| index < count), "--from: the story has {count} events, counted from 0");
    let steering = from.map_or_else(|| story.settings.clone(), |index| story.branching_at(index, forbid));
    let prose_seed = (!steering.keep.is_empty()).then_some(story.prose_seed);
    run(&story.domain_file()?, steering, prose_seed, options, session)
}

pub fn run(
    file: &DomainFile,
    usual: Steering,
    prose_seed: Option<u64>,
    options: &Options,
    session: &Session,
) -> Result<Done> {
    let in_domain = |cause: String| Error::from(file.source.error(cause));
    let steering = options.laid_on(usual, &file.domain).map_err(in_domain)?;
    let destination = options.out.destination(session.json)?;
    let seed = options.seed.unwrap_or_else(random_seed);
    let request = Request { file, steering: &steering, seed, prose_seed: prose_seed.unwrap_or(seed) };
    let stop = output::stop_on_interrupt()?;
    let bar = output::progress_bar(BAR_STEPS as u64);
    let story =
        story::generate(&request, &stop, |progress| bar.set_position((progress.spent * BAR_STEPS) as u64))
            .map_err(in_domain)?
            .story;
    drop(bar);

    let kept = Kept::keep(&story, destination.as_ref(), || session.store.save_story(&story))?;
    let proved = story.proof.as_ref().map_or(String::new(), |proof| format!(", proved {}", proof.claim));
    let text = format!("{}\nSeed {seed}; score {:.3}{proved}.", story.written_as(Story::USUAL), story.score);
    let printed =
        kept.report(&story, &text, "To read it scene by scene: treewright story read", session.json);
    let unproved = (steering.method == Method::Exact && story.proof.is_none())
        .then(|| "this is the best story found, and is not proved to be the best".to_owned());
    let is_whole = output::warn_of([story.shortfall(), unproved], &stop);
    printed.map(|()| Done::fully_if(is_whole && kept.is_as_asked(destination.is_some())))
}
