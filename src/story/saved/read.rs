//! Reads a story's JSON and recomputes its figures by replaying its events.

use crate::input::{InputError, Source, json, printable};
use crate::story::error::Error;
use crate::story::model::domain::Domain;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::trace::Trace;
use crate::story::mystery;
use crate::story::result::Story;
use crate::story::settings::{RecentPlot, Settings};
use crate::story::situation;

/// The most plots that a story is steered away from.
const MAX_AVOIDED: usize = 8;

/// Why a saved story does not fit the domain that is saved with it.
#[derive(Debug, thiserror::Error)]
pub enum ReplayError {
    #[error(transparent)]
    Request(#[from] Error),
    #[error(transparent)]
    Domain(#[from] InputError),
    #[error("event {index} of the story cannot happen in its domain")]
    ImpossibleEvent { index: usize },
}

impl Story {
    /// Reads a story's JSON. Only the settings, the events and the words are taken from it. The figures are
    /// worked out again, and a claim of proof is checked, which may take a search.
    pub(crate) fn from_source(source: &Source) -> Result<Self, InputError> {
        Self::checked(Self::as_written(source)?, source)
    }

    /// The same for a caller that shows no proof. A claim that it would take a search to check is dropped.
    pub(crate) fn from_source_without_search(source: &Source) -> Result<Self, InputError> {
        Self::checked(Self { proved: false, ..Self::as_written(source)? }, source)
    }

    /// The fields as they stand, of which nothing is checked yet.
    pub(in crate::story) fn as_written(source: &Source) -> Result<Self, InputError> {
        json::parse_versioned(source, Self::VERSION).map_err(|error| {
            match json::has_field(&source.text, "passages") {
                true => source
                    .error("it is a gamebook, which is for other programs; Treewright does not read it back"),
                false => error,
            }
        })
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
        let stored =
            story.stored_domain().map_err(|error| source.error(format!("in its `domain_text`, {error}")))?;
        story.recompute(&stored).map_err(|cause| source.error(cause))?;
        let scenes = story.scenes.iter_mut().flat_map(|scene| [&mut scene.heading, &mut scene.text]);
        for text in [&mut story.title, &mut story.text].into_iter().chain(scenes) {
            *text = printable(text);
        }
        Ok(story)
    }

    /// Replaces the figures with those of a replay. The stored words stay, because another release may
    /// narrate the same events differently.
    fn recompute(&mut self, stored: &Domain) -> Result<(), ReplayError> {
        let domain = self.drawn_domain(stored)?;
        let events = self.replayed(&domain)?.steps.into_iter().map(|it| it.event).collect::<Vec<_>>();
        let mut checked = self.reassembled(stored, &domain, &self.settings)?;
        if checked.confirms_proof_of(self, &domain, &events) {
            checked.mark_proved();
        }
        let Self { title, text, scenes, domain, domain_text, events, .. } = self.clone();
        for (event, as_stored) in checked.events.iter_mut().zip(events) {
            (event.text, event.backstory, event.span) = (as_stored.text, as_stored.backstory, as_stored.span);
        }
        checked.mystery = checked.mystery.map(|it| mystery::as_stored(it, &checked.scenes, &scenes));
        *self = Self { title, text, scenes, domain, domain_text, ..checked };
        Ok(())
    }

    /// The domain that is saved inside the story.
    pub(crate) fn stored_domain(&self) -> Result<Domain, InputError> {
        Domain::from_source(&Source::embedded(&self.domain, &self.domain_text))
    }

    /// The settings for another story, which is to differ from this one and those before it.
    pub(crate) fn next_settings(&self) -> Settings {
        let mut actions: Vec<String> = self
            .events
            .iter()
            .filter(|event| !event.movement)
            .map(|event| event.named.action.clone())
            .collect();
        actions.sort_unstable();
        actions.dedup();
        let mut settings = self.settings.clone();
        // A game pins its whole situation, and nobody plays in the next story.
        if settings.player.take().is_some() {
            settings.pins.clear();
        }
        settings.avoid.push(RecentPlot { premise: self.situation.get(situation::PREMISE).cloned(), actions });
        settings.avoid.drain(..settings.avoid.len().saturating_sub(MAX_AVOIDED));
        settings
    }

    pub(crate) fn replayed<'a>(&self, domain: &'a LiftedDomain) -> Result<Trace<'a>, ReplayError> {
        let events = self
            .events
            .iter()
            .map(|event| event.named.resolve(domain))
            .collect::<Result<Vec<_>, _>>()
            .map_err(Error::from)?;
        Trace::execute(domain, &events).map_err(|index| ReplayError::ImpossibleEvent { index })
    }

    /// The settings for a story that keeps the draw and the events before `index`. With `forbid`, the event at `index` may
    /// not happen again.
    pub(crate) fn branching_at(&self, index: usize, forbid: bool) -> Settings {
        let mut settings = self.pinned_settings();
        settings.keep = self.events[..index].iter().map(|event| event.named.clone()).collect();
        settings.forbid.extend(self.events.get(index).filter(|_| forbid).map(|event| event.named.clone()));
        settings
    }
}
