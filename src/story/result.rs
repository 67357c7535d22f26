//! A finished story: what `--json` prints and what the library stores.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Steering;
use super::domain::{Domain, DomainFile};
use super::generate::{self, Request};
use super::proof::Proof;
use super::world::{Chronicle, Event, World};
use crate::input::{InputError, Source, json, printable};

pub const VERSION: u32 = 1;

/// An event by name.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Deed {
    pub action: String,
    pub arguments: Vec<String>,
}

impl Deed {
    pub(super) fn of(domain: &Domain, event: &Event) -> Self {
        Self {
            action: domain.actions[event.action].name.clone(),
            arguments: event.arguments.iter().map(|&id| domain.entities[id].key.clone()).collect(),
        }
    }

    pub(super) fn event(&self, domain: &Domain) -> Result<Event, String> {
        Ok(Event {
            action: domain.action(&self.action)?,
            arguments: self.arguments.iter().map(|key| domain.find(key, None)).collect::<Result<_, _>>()?,
        })
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ToldEvent {
    #[serde(flatten)]
    pub deed: Deed,
    pub believability: f64,
    /// The earlier events that enabled or motivated it, counted from 0.
    pub because: Vec<usize>,
    /// Those of them that gave it a motive.
    pub motives: Vec<usize>,
    /// What it rests on from before the story began.
    pub backstory: Vec<String>,
    /// The rules that made it more or less believable.
    pub factors: Vec<Factor>,
    pub place: String,
    /// The event in a sentence that stands alone.
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Factor {
    pub times: f64,
    pub why: String,
}

/// A paragraph. The opening and the ending tell no events.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scene {
    pub heading: String,
    pub text: String,
    pub events: Range<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GoalResult {
    pub goal: String,
    pub wanted: usize,
    pub met: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Story {
    pub version: u32,
    pub title: String,
    pub seed: u64,
    pub text: String,
    pub score: f64,
    pub goal_fraction: f64,
    pub believability: f64,
    /// `exact` has shown that under these settings no story meets more of the goals, and none that
    /// meets as much is more believable. False if that was shown only for this story's subplots.
    pub proved: bool,
    /// What `exact` has shown, if anything.
    #[serde(default)]
    pub proof: Option<Proof>,
    pub goals: Vec<GoalResult>,
    /// The names of the goals that are not met in full.
    pub unmet: Vec<String>,
    /// Goals that a longer story took up besides.
    pub subplots: Vec<String>,
    pub events: Vec<ToldEvent>,
    pub scenes: Vec<Scene>,
    pub settings: Steering,
    /// Chooses among wordings. It stays when a story is changed from some event on.
    pub prose_seed: u64,
    pub domain: String,
    /// The whole domain, with the one that it extends, so that the story never depends on another
    /// file or release.
    pub domain_text: String,
}

impl Story {
    /// Only the settings, the events and the words are taken from the file. The figures are worked
    /// out again, and a claim of proof is checked, which may take a search.
    pub fn read(source: &Source) -> Result<Self, InputError> {
        Self::checked(json::parse_versioned(source, VERSION)?, source)
    }

    /// For a caller that shows no proof: a claim that would take a search is dropped.
    pub fn read_without_search(source: &Source) -> Result<Self, InputError> {
        Self::checked(Self { proved: false, ..json::parse_versioned(source, VERSION)? }, source)
    }

    fn checked(mut story: Self, source: &Source) -> Result<Self, InputError> {
        let count = story.events.len();
        let scenes_fit = !story.scenes.is_empty()
            && story
                .scenes
                .iter()
                .all(|scene| scene.events.start <= scene.events.end && scene.events.end <= count);
        if !scenes_fit
            || story
                .events
                .iter()
                .enumerate()
                .any(|(index, event)| event.because.iter().any(|&cause| cause >= index))
        {
            return Err(source.error("its scenes or causes refer to events that it does not have"));
        }
        story.domain = printable(&story.domain);
        let file =
            story.domain_file().map_err(|error| source.error(format!("in its `domain_text`, {error}")))?;
        story.recompute(&file).map_err(|cause| source.error(cause))?;
        let scenes = story.scenes.iter_mut().flat_map(|scene| [&mut scene.heading, &mut scene.text]);
        for text in [&mut story.title, &mut story.text].into_iter().chain(scenes) {
            *text = printable(text);
        }
        Ok(story)
    }

    fn recompute(&mut self, file: &DomainFile) -> Result<(), String> {
        let domain = self.settings.applied_to(&file.domain)?;
        let events = self.replayed(&domain)?.happenings.into_iter().map(|it| it.event).collect::<Vec<_>>();
        let subplots = self.subplots.iter().filter_map(|name| domain.goal(name).ok());
        let subplots: Vec<usize> = subplots.filter(|&goal| domain.goals[goal].subplot).collect();
        let request =
            Request { file, steering: &self.settings, seed: self.seed, prose_seed: self.prose_seed };
        let mut checked = generate::tell(&request, &domain, &events, &subplots)?;
        if checked.bears_out_claim_of(self, &domain, &events) {
            checked.mark_proved();
        }
        let Self { title, text, scenes, domain, domain_text, events, .. } = self.clone();
        for (event, stored) in checked.events.iter_mut().zip(events) {
            (event.text, event.backstory) = (stored.text, stored.backstory);
        }
        *self = Self { title, text, scenes, domain, domain_text, ..checked };
        Ok(())
    }

    pub fn domain_file(&self) -> Result<DomainFile, InputError> {
        DomainFile::read(&Source::embedded(&self.domain, &self.domain_text))
    }

    /// The world before each event and after the last, in the domain as it was steered.
    pub fn worlds<'a>(&self, steered: &'a Domain) -> Result<Vec<World<'a>>, String> {
        self.replayed(steered).map(|chronicle| chronicle.worlds)
    }

    fn replayed<'a>(&self, steered: &'a Domain) -> Result<Chronicle<'a>, String> {
        let events =
            self.events.iter().map(|event| event.deed.event(steered)).collect::<Result<Vec<_>, _>>()?;
        Chronicle::play(steered, &events)
            .map_err(|index| format!("event {index} of the story cannot happen in its domain"))
    }

    /// Names each unmet goal, with how far it got.
    pub fn shortfall(&self) -> Option<String> {
        let unmet: Vec<String> = self
            .goals
            .iter()
            .filter(|it| it.met < it.wanted)
            .map(|it| format!("{} ({} of {})", it.goal, it.met, it.wanted))
            .collect();
        (!unmet.is_empty()).then(|| format!("goals not met: {}", unmet.join(", ")))
    }

    /// The settings for a story that is the same up to event `index`, and may not then do the same.
    pub fn branching_at(&self, index: usize, forbid: bool) -> Steering {
        let mut steering = self.settings.clone();
        steering.keep = self.events[..index].iter().map(|event| event.deed.clone()).collect();
        steering.forbid.extend(self.events.get(index).filter(|_| forbid).map(|event| event.deed.clone()));
        steering
    }
}
