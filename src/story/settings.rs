//! The settings that shape a story, as a request holds them and a saved story records them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::error::Error;
use crate::anytime::Budget;
use crate::input::{TimeLimit, parse_by_name};
use crate::story::model::event::NamedEvent;
use crate::story::model::goal::GoalSpec;
use crate::story::model::lifted::LiftedDomain;
pub use crate::story::model::situation::Pins;
use crate::story::model::term::EntityKind;
use crate::story::situation::{Demands, draw};
use crate::story::view::find_actor;

/// The planner that searches for the plot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// Many short tree searches guided by a planning heuristic. It is quick, and each seed chooses among
    /// plots that are nearly the best. An iteration is a rollout.
    Hybrid,
    /// The thesis's Monte Carlo tree search over every possible event. An iteration is a rollout.
    Mcts,
    /// `Mcts` that commits to one event at a time, and so searches deeper.
    Iterative,
    /// A* search, which proves its plot the best if the budget allows. An iteration is one state evaluated.
    Exact,
    /// Breadth-first search, as a baseline. An iteration is one node added to the tree.
    Bfs,
    /// Depth-first search, as a baseline. An iteration is one node added to the tree.
    Dfs,
    /// Best-first search by score, as a baseline. An iteration is one node added to the tree.
    BestFirst,
}
parse_by_name!(Method, "method");

/// Where a tree search uses its history table of how well each action has done (thesis 5.5.3, 5.5.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Bias {
    None,
    Selection,
    Rollout,
}
parse_by_name!(Bias, "bias");

/// How much a story holds beside its goals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Length {
    /// Only what the goals need.
    Short,
    /// Up to two subplots as well.
    Medium,
    /// Up to four subplots as well.
    Long,
}
parse_by_name!(Length, "length");

impl Length {
    /// How many subplots a story of this length takes up, if the domain has so many.
    pub(crate) fn subplots(self) -> usize {
        match self {
            Self::Short => 0,
            Self::Medium => 2,
            Self::Long => 4,
        }
    }
}

impl Method {
    /// Whether this is one of the searches that the thesis compares.
    pub(crate) fn is_thesis(self) -> bool {
        !matches!(self, Self::Hybrid | Self::Exact)
    }
}

/// What a story that was just read was like, so that the next can differ from it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RecentPlot {
    pub premise: Option<String>,
    /// The names of its actions, journeys aside.
    pub actions: Vec<String>,
}

/// Everything that shapes a story, apart from its domain and its seeds. The field names are stored in JSON.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// If it is empty, the domain's default goals apply.
    pub goals: Vec<GoalSpec>,
    /// Base believabilities that replace the domain's, by the name of the action.
    pub believe: BTreeMap<String, f64>,
    /// Starting places that replace the domain's, by the key of the actor. `None` leaves the actor out.
    pub cast: BTreeMap<String, Option<String>>,
    pub method: Method,
    /// `None` means rollout bias for `hybrid` and `exact`, and no bias for the others.
    pub bias: Option<Bias>,
    pub length: Length,
    pub iterations: Option<u64>,
    pub time: Option<TimeLimit>,
    /// The story opens with these events.
    pub keep: Vec<NamedEvent>,
    /// These events may not happen after the kept ones.
    pub forbid: Vec<NamedEvent>,
    /// The choices that are not left to the seed.
    // This and `avoid` are not written while empty, so that the checksums of stored proofs still match.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub pins: Pins,
    /// The plots to steer away from, with the latest last.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub avoid: Vec<RecentPlot>,
    /// The actor from whose side the story is told, or `all`. `None` leaves that to the domain.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub view: Option<String>,
    /// The key of the actor whom somebody played.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub player: Option<String>,
}

impl Settings {
    pub fn new(method: Method, length: Length) -> Self {
        Self {
            goals: Vec::new(),
            believe: BTreeMap::new(),
            cast: BTreeMap::new(),
            method,
            bias: None,
            length,
            iterations: None,
            time: None,
            keep: Vec::new(),
            forbid: Vec::new(),
            pins: Pins::new(),
            avoid: Vec::new(),
            view: None,
            player: None,
        }
    }

    /// The budget that is set, or else so many iterations.
    pub fn budget_or(&self, iterations: u64) -> Budget {
        Budget::from_settings(self.time, self.iterations).unwrap_or(Budget::Iterations(iterations))
    }

    /// The domain with these settings applied and its situation drawn, and the pins that give it again.
    pub fn drawn(
        &self,
        original: &LiftedDomain,
        seed: u64,
        attempt: usize,
    ) -> Result<(LiftedDomain, Pins), Error> {
        let mut domain = self.applied_to(original)?;
        let mut demands = self.demands(original);
        let mut pins = draw(original, &mut domain, &demands, seed, attempt)?;
        // The viewer is asked for only if the draw left them out, so that a view changes no other draw.
        let viewer = self.view.as_ref().and_then(|view| find_actor(&domain, view).ok()?);
        if let Some(viewer) = viewer.filter(|&id| domain.entities[id].absent) {
            demands.kept.push(viewer);
            domain = self.applied_to(original)?;
            pins = draw(original, &mut domain, &demands, seed, attempt)?;
        }
        if let (Some(player), Some(name)) = (&self.player, &original.play.player_trait) {
            domain.entities[original.find(player, Some(EntityKind::Actor))?].traits.push(name.clone());
        }
        Ok((domain, pins))
    }

    /// What these settings ask of the draw. A name that the domain lacks asks nothing.
    fn demands(&self, domain: &LiftedDomain) -> Demands {
        let actors = |is_placed: bool| {
            let named = self.cast.iter().filter(|(_, place)| place.is_some() == is_placed);
            named.filter_map(|(key, _)| domain.find(key, None).ok()).collect()
        };
        let kept = self.keep.iter().flat_map(|event| &event.arguments).chain(&self.player);
        let raised = self.believe.iter().filter_map(|(name, &believability)| {
            domain.action(name).ok().filter(|&action| believability > domain.actions[action].believability)
        });
        let premise = |key: &String| domain.premises.iter().position(|it| it.key.eq_ignore_ascii_case(key));
        Demands {
            pins: self.pins.clone(),
            placed: actors(true),
            left_out: actors(false),
            kept: kept.filter_map(|key| domain.find(key, None).ok()).collect(),
            raised: raised.collect(),
            avoid: self.avoid.iter().filter_map(|plot| premise(plot.premise.as_ref()?)).collect(),
        }
    }

    /// A copy of the domain with these believabilities and this cast, and with these goals as its defaults.
    fn applied_to(&self, original: &LiftedDomain) -> Result<LiftedDomain, Error> {
        let mut domain = original.clone();
        for (name, &believability) in &self.believe {
            if !(0.0..=1.0).contains(&believability) {
                return Err(Error::BelievabilityOutOfRange { action: name.clone() });
            }
            domain.actions[original.action(name)?].believability = believability;
        }
        for (name, place) in &self.cast {
            let actor = &mut domain.entities[original.find(name, Some(EntityKind::Actor))?];
            actor.absent = place.is_none();
            actor.start = place
                .as_ref()
                .map(|place| original.find(place, Some(EntityKind::Place)))
                .transpose()?
                .or(actor.start);
        }
        let mut goal_specs: Vec<GoalSpec> = Vec::new();
        for spec in if self.goals.is_empty() { &original.default_goals } else { &self.goals } {
            let goal = original.goals[original.goal(&spec.goal)?].name.clone();
            if !(1..=GoalSpec::MAX_COUNT).contains(&spec.count) {
                return Err(Error::GoalCountOutOfRange { goal });
            }
            goal_specs.retain(|earlier| earlier.goal != goal);
            goal_specs.push(GoalSpec { goal, count: spec.count });
        }
        Ok(LiftedDomain { default_goals: goal_specs, ..domain })
    }
}
