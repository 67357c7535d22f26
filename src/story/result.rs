//! A finished story, as library users get it, as `--json` prints it and as the store saves it.

use std::sync::Arc;

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::settings::{Pins, Settings};
use super::solution::Mystery;
use crate::input::json;
use crate::story::model::event::NamedEvent;

/// A plot and its narration, with the domain and the settings that made it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Story {
    pub(crate) version: u32,
    pub(crate) title: String,
    pub(crate) seed: u64,
    pub(crate) text: String,
    pub(crate) score: f64,
    /// The mean, over the goals, of the share of its count that is met.
    pub(crate) goal_fraction: f64,
    /// The product of the events' believabilities.
    pub(crate) believability: f64,
    /// `exact` has shown that under these settings no story meets more of the goals, and none that meets as
    /// much is more believable. It is false if that was shown only for this story's subplots.
    pub(crate) proved: bool,
    /// What `exact` has shown, if anything.
    #[serde(default)]
    pub(crate) proof: Option<Proof>,
    pub(crate) goals: Vec<GoalResult>,
    /// The names of the goals that are not met in full.
    pub(crate) unmet: Vec<String>,
    /// The goals that a medium or long story met beside those that were asked for.
    pub(crate) subplots: Vec<String>,
    /// What the story raised, and neither settled nor acknowledged.
    #[serde(default)]
    pub(crate) open_threads: Vec<String>,
    #[serde(default)]
    pub(crate) cast: Vec<CastMember>,
    /// The key of the actor from whose side it is told. `None` if it tells everything.
    #[serde(default)]
    pub(crate) viewer: Option<String>,
    /// `None` unless the story has a mystery that has been revealed.
    #[serde(default)]
    pub(crate) mystery: Option<Mystery>,
    /// All that the seed drew, in the form of the settings' pins.
    #[serde(default)]
    pub(crate) situation: Pins,
    pub(crate) events: Vec<NarratedEvent>,
    pub(crate) scenes: Vec<Scene>,
    pub(crate) settings: Settings,
    /// The seed that chose the subplots and the templates. It is kept when a story is changed from some event
    /// on, so that the earlier part reads the same.
    pub(crate) prose_seed: u64,
    /// The name of the domain's file.
    pub(crate) domain: String,
    /// The whole domain, with the one that it extends, so that the story never depends on another
    /// file or release.
    pub(crate) domain_text: Arc<str>,
}

impl Story {
    /// The version of the JSON format.
    pub(crate) const VERSION: u32 = 1;

    /// The title, which one of the events or else the domain gave.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The whole story, with a blank line between its scenes.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The paragraphs, from the opening to the ending.
    pub fn scenes(&self) -> &[Scene] {
        &self.scenes
    }

    /// The plot: what happens, in order.
    pub fn events(&self) -> &[NarratedEvent] {
        &self.events
    }

    /// From 0 to 1: the share of the goals that is met, times every event's believability.
    pub fn score(&self) -> f64 {
        self.score
    }

    /// The names of the goals that the story does not meet in full.
    pub fn unmet_goals(&self) -> &[String] {
        &self.unmet
    }

    /// The seed that gives this story again, with the same domain and settings.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The story as `treewright story generate --json` prints it, and as the program can open it.
    pub fn to_json(&self) -> String {
        json::to_text(self)
    }

    /// The first scene of a mystery that a reader may want held back. There is none if the story is told from all
    /// sides or from the culprit's, since it then makes no secret of who did it.
    #[cfg(feature = "app")]
    pub(crate) fn reveal(&self) -> Option<usize> {
        let (mystery, viewer) = self.mystery.as_ref().zip(self.viewer.as_ref())?;
        (*viewer != mystery.culprit && (1..self.scenes.len()).contains(&mystery.reveal))
            .then_some(mystery.reveal)
    }

    /// The actions that were raised to 1 and are not in the story. Only `hybrid` tries to bring them in.
    #[cfg(feature = "app")]
    pub(crate) fn missing_actions(&self) -> Vec<&str> {
        let is_tried = self.settings.method == super::settings::Method::Hybrid;
        let raised = self.settings.believe.iter().filter(|(_, value)| is_tried && **value == 1.0);
        raised
            .map(|(name, _)| name.as_str())
            .filter(|name| self.events.iter().all(|it| it.action() != *name))
            .collect()
    }

    /// Records that `exact` finished its proof for this story's goals and subplots.
    pub(crate) fn mark_proved(&mut self) {
        let goals = if self.unmet.is_empty() { "the goals" } else { "as much of the goals as can be met" };
        let mut claim = format!("the best of the stories that meet {goals}");
        if !self.subplots.is_empty() {
            claim += &format!(" and the subplots that the seed chose ({})", self.subplots.join(", "));
        }
        if !self.settings.keep.is_empty() || !self.settings.forbid.is_empty() {
            claim += ", given the kept and forbidden events";
        }
        self.proved = self.subplots.is_empty();
        self.proof = Some(Proof { claim, checksum: self.checksum() });
    }

    /// A digest of everything that a proof depends on.
    pub(crate) fn checksum(&self) -> String {
        let named_events: Vec<_> = self.events.iter().map(|event| &event.named).collect();
        json::checksum([serde_json::json!([self.domain_text, self.settings, self.subplots, named_events])])
    }
}

/// One event of a story's plot.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NarratedEvent {
    #[serde(flatten)]
    pub(crate) named: NamedEvent,
    pub(crate) believability: f64,
    /// It only takes somebody to another place.
    #[serde(default)]
    pub(crate) movement: bool,
    /// The want of its actor that it serves, in words. `None` if nobody chose it.
    #[serde(default)]
    pub(crate) serves: Option<String>,
    /// The names of the actions that its actor expected to follow, on the way to that want.
    #[serde(default)]
    pub(crate) plan: Vec<String>,
    /// The earlier events that enabled or motivated it, counted from 0.
    pub(crate) because: Vec<usize>,
    /// Those of `because` that made it more believable, rather than possible.
    pub(crate) motives: Vec<usize>,
    /// A sentence for each backstory that it depends on.
    pub(crate) backstory: Vec<String>,
    /// The rules that made it more or less believable.
    pub(crate) factors: Vec<Factor>,
    /// The key of the place where it happened or, for a journey, where it led.
    pub(crate) place: String,
    /// The event in a sentence that stands alone.
    pub(crate) text: String,
    /// The characters of its scene's text that tell it. `None` if that is not known, or it is left untold.
    #[serde(default)]
    pub(crate) span: Option<Range<usize>>,
    /// It is told as it happens. This is false only for what a viewer missed.
    #[serde(default = "is_told_by_default")]
    pub(crate) told: bool,
    /// For an event that the viewer missed, the event after which they are told of it, counted from 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) learned: Option<usize>,
}

/// A story from before there were views tells every event.
fn is_told_by_default() -> bool {
    true
}

impl NarratedEvent {
    /// The name of the domain's action, such as `kill`.
    pub fn action(&self) -> &str {
        &self.named.action
    }

    /// The keys of the actors, items and places that fill the action's parameters.
    pub fn arguments(&self) -> &[String] {
        &self.named.arguments
    }

    /// How believable the event is where it happens, from 0 to 1.
    pub fn believability(&self) -> f64 {
        self.believability
    }

    /// The event in a sentence that stands alone.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// An actor who is in a story.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CastMember {
    pub(crate) key: String,
    /// Every name by which the text calls them.
    pub(crate) names: Vec<String>,
}

/// A believability rule that applied to an event.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Factor {
    pub(crate) times: f64,
    pub(crate) why: String,
}

/// One paragraph of a story. The opening and the ending tell no events.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scene {
    pub(crate) heading: String,
    pub(crate) text: String,
    pub(crate) events: Range<usize>,
}

impl Scene {
    /// The name of the place, or `Opening` or `Ending`.
    pub fn heading(&self) -> &str {
        &self.heading
    }

    /// The paragraph.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The positions in [`Story::events`] of the events that it tells.
    pub fn events(&self) -> Range<usize> {
        self.events.clone()
    }
}

/// How many times a goal was asked for, and how many times the story meets it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GoalResult {
    pub(crate) goal: String,
    pub(crate) wanted: usize,
    pub(crate) met: usize,
}

/// What `exact` has proved of a story. `saved::proof` explains the checksum.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Proof {
    /// What was proved, in words that can follow "proved".
    pub claim: String,
    pub checksum: String,
}
