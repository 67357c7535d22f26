//! The flags that steer a story, whether it is generated or played.

use anyhow::{Context, Result};

use crate::input::ValueError;
use crate::story::Length;
use crate::story::model::goal::GoalSpec;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::term::EntityKind;
use crate::story::settings::Settings;

#[derive(clap::Args, Default, PartialEq)]
pub struct SteeringOptions {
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
    /// The same seed gives the same story [default: random]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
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

impl SteeringOptions {
    pub fn is_only_seed(&self, seed: u64) -> bool {
        *self == Self { seed: Some(seed), ..Self::default() }
    }

    /// The settings with these flags applied. Names are stored as the domain spells them, so that a later
    /// flag replaces an earlier one.
    pub fn applied_to(&self, mut settings: Settings, domain: &LiftedDomain) -> Result<Settings, ValueError> {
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
        Ok(Settings { length: self.length.unwrap_or(settings.length), ..settings })
    }
}
