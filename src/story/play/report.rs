//! Puts into words how a game stands: what the player wants and knows, and how it came out.

use crate::story::model::english::capitalised;
use crate::story::model::event::Event;
use crate::story::model::term::EntityId;
use crate::story::model::trace::Trace;
use crate::story::model::world::World;
use crate::story::mystery::{Note, notebook};
use crate::story::narrator::aside;

/// The verdict on a game.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Outcome {
    pub text: String,
    #[serde(rename = "good")]
    pub is_good: bool,
}

#[derive(Clone, Default)]
pub struct Report {
    pub status: Option<String>,
    pub notebook: Vec<Note>,
    /// What the acts on offer are for, each in words that start with "to".
    pub wants: Vec<String>,
    pub outcome: Option<Outcome>,
}

impl Report {
    /// `acts` has the events of each act on offer. There are none once the game has ended.
    pub fn of(trace: &Trace<'_>, player: EntityId, acts: &[Vec<Event>], seed: u64) -> Self {
        let world = trace.last();
        let mut wants = Vec::new();
        for want in acts.iter().filter_map(|events| want_served(world, events, player, seed)) {
            wants.extend((!wants.contains(&want)).then_some(want));
        }
        let status = aside::words(world, &world.domain.play.status, &[player], Some(player), seed);
        Self {
            status: status.filter(|text| !text.is_empty() && !acts.is_empty()),
            notebook: notebook(trace, player, seed),
            wants,
            outcome: acts.is_empty().then(|| outcome(world, player, seed)).flatten(),
        }
    }
}

fn want_served(world: &World<'_>, events: &[Event], player: EntityId, seed: u64) -> Option<String> {
    let mut after = world.clone();
    let intention = events.iter().filter_map(|event| after.execute(event)).last()?.intention?;
    aside::words(world, &world.domain.wants[intention.want].say, &intention.arguments, Some(player), seed)
}

/// The first of the domain's outcomes that holds of the player.
fn outcome(world: &World<'_>, player: EntityId, seed: u64) -> Option<Outcome> {
    world.domain.play.outcomes.iter().find_map(|rule| {
        let binding =
            world.matches(&[], &rule.goal.params, &rule.goal.when).into_iter().find(|it| it[0] == player)?;
        let text = aside::words(world, &rule.say, &binding, Some(player), seed)?;
        Some(Outcome { text: capitalised(&text), is_good: rule.is_good })
    })
}
