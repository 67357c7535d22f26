//! Follows one actor through a plot, and records what they are told and when. What is known after an event
//! never depends on a later one, so a game's earlier turns stay as they were.

use rustc_hash::{FxHashMap, FxHashSet};

use super::discovery::{self, Discovery};
use super::source::Source;
use super::witness::{believes, is_at_hand, knows_backstory, notices_effect};
use crate::story::model::formula::Condition;
use crate::story::model::term::EntityId;
use crate::story::model::trace::Trace;
use crate::story::model::world::{CausalLink, Provenance};

/// A time is the number of events that have happened.
pub struct Knowledge {
    pub viewer: EntityId,
    /// The time by which each source has been told.
    told: FxHashMap<Source, usize>,
    /// The sources that are told at first hand, and not as a discovery.
    first_hand: FxHashSet<Source>,
    /// What the viewer has missed and may yet have news of, in the order of the plot.
    awaited: Vec<Source>,
    /// Each discovery with its time, in order.
    discoveries: Vec<(usize, Discovery)>,
}

impl Knowledge {
    pub fn of(trace: &Trace<'_>, viewer: EntityId) -> Self {
        let (start, domain) = (&trace.worlds[0], trace.last().domain);
        let mut knowledge = Self {
            viewer,
            told: FxHashMap::default(),
            first_hand: FxHashSet::default(),
            awaited: Vec::new(),
            discoveries: Vec::new(),
        };
        for (index, _) in domain.present_backstories() {
            if !knows_backstory(trace, index, start, viewer) {
                knowledge.miss(trace, Source::Backstory(index));
            }
        }
        if domain.premise.is_some() {
            knowledge.recount(trace, 0, 0, 0);
        }
        for event in (0..trace.steps.len()).filter(|&event| trace.worlds[event].out_because(viewer).is_none())
        {
            knowledge.follow(trace, event);
        }
        knowledge
    }

    /// The time by which the viewer has been told of something, at first hand or later. It is 0 for the premise,
    /// and `index + 1` for an event that they witness. `None` if they never are.
    pub fn since(&self, source: Source) -> Option<usize> {
        self.told.get(&source).copied()
    }

    /// Whether something is told as it happens or, for a backstory, as it comes to matter.
    pub fn is_first_hand(&self, source: Source) -> bool {
        self.first_hand.contains(&source)
    }

    /// Whether an event is told as it happens.
    pub fn witnessed(&self, event: usize) -> bool {
        self.is_first_hand(Source::Event(event))
    }

    /// What the viewer learns of earlier things at this time.
    pub fn discoveries(&self, time: usize) -> impl Iterator<Item = &Discovery> {
        self.discoveries.iter().filter(move |(own, _)| *own == time).map(|(_, discovery)| discovery)
    }

    /// Whether the viewer knows, at this time, of whatever made these conditions hold.
    pub fn can_tell(&self, trace: &Trace<'_>, time: usize, when: &[Condition], binding: &[EntityId]) -> bool {
        trace.worlds[time].causal_links(when, binding, false).iter().all(|link| self.knows(trace, time, link))
    }

    /// Whether the viewer knows, at this time, what a link rests on.
    pub fn knows(&self, trace: &Trace<'_>, time: usize, link: &CausalLink) -> bool {
        let (world, source) = (&trace.worlds[time], Source::from(link.origin));
        let is_told = self.since(source).is_some_and(|since| since <= time)
            || matches!(source, Source::Backstory(index) if knows_backstory(trace, index, world, self.viewer));
        let Some((fact, ids)) = &link.fact else { return is_told };
        let was_found = |(since, found): &(usize, Discovery)| {
            *since <= time && ids.first().is_some_and(|&of| *found == Discovery::Finding { fact: *fact, of })
        };
        // Somebody may watch a thing done, and be given words that keep its secret.
        let is_disguised = || {
            let then = if let Provenance::Event(event) = link.origin { event } else { 0 };
            self.is_first_hand(source)
                && source.account(trace, self.viewer).has_own_words(&trace.worlds[then])
        };
        match believes(world, self.viewer, *fact, ids) {
            Some(true) => true,
            Some(false) => is_told && (ids.first() == Some(&self.viewer) || !is_disguised()),
            None => is_told || self.discoveries.iter().any(was_found),
        }
    }

    fn follow(&mut self, trace: &Trace<'_>, event: usize) {
        let (viewer, world, source) = (self.viewer, &trace.worlds[event], Source::Event(event));
        let is_at_hand = is_at_hand(trace, event, viewer);
        let is_witnessed = is_at_hand && !source.account(trace, viewer).is_silenced(world);
        let mut is_mentioned = is_witnessed;
        if is_witnessed {
            for heard in discovery::grounds(trace, event, viewer) {
                self.discover(trace, event, heard);
            }
            for link in &trace.steps[event].causal_links {
                if let Provenance::Backstory(index) = link.origin {
                    self.recount(trace, index, event, event + 1);
                }
            }
            self.witness(source, event + 1);
        } else {
            self.miss(trace, source);
        }
        for effect in Source::effects_of(trace, event) {
            let has_words = effect.account(trace, viewer).has_words(world);
            if notices_effect(trace, effect, viewer, is_at_hand) && (is_witnessed || has_words) {
                self.witness(effect, event + 1);
                is_mentioned = true;
            } else {
                self.miss(trace, effect);
            }
        }

        let has_news = |source: &Source| source.account(trace, viewer).has_news(&trace.worlds[event + 1]);
        let mut found: Vec<Discovery> =
            self.awaited.iter().copied().filter(has_news).map(Discovery::News).collect();
        if !is_mentioned && !found.contains(&Discovery::News(source)) {
            found.extend(discovery::of_missed_event(trace, event, viewer));
        }
        if trace.worlds[event + 1].out_because(viewer).is_none() {
            found.extend(discovery::findings(trace, event, viewer));
        }
        found.into_iter().for_each(|found| self.discover(trace, event + 1, found));
    }

    fn witness(&mut self, source: Source, time: usize) {
        self.told.insert(source, time);
        self.first_hand.insert(source);
        self.awaited.retain(|awaited| *awaited != source);
    }

    fn miss(&mut self, trace: &Trace<'_>, source: Source) {
        if !source.account(trace, self.viewer).sight.news.is_empty() {
            self.awaited.push(source);
        }
    }

    /// Tells a backstory before an event, if the viewer knows it and has not been told it.
    fn recount(&mut self, trace: &Trace<'_>, index: usize, before: usize, time: usize) {
        let (source, world) = (Source::Backstory(index), &trace.worlds[before]);
        if self.since(source).is_none()
            && knows_backstory(trace, index, world, self.viewer)
            && source.account(trace, self.viewer).has_words(world)
        {
            self.witness(source, time);
        }
    }

    /// Records a discovery, unless the viewer knows as much already.
    fn discover(&mut self, trace: &Trace<'_>, time: usize, found: Discovery) {
        let source = match found {
            Discovery::News(source) => Some(source),
            Discovery::Hearsay(event) => Some(Source::Event(event)),
            _ => None,
        };
        let is_known = match found {
            Discovery::Finding { fact, of } | Discovery::Belief { fact, of } => {
                let is_told = |origin| match origin {
                    Provenance::Event(event) => self.since(Source::Event(event)).is_some(),
                    // Whoever is out from the start is no surprise.
                    Provenance::Backstory(_) => matches!(found, Discovery::Finding { .. }),
                };
                trace.worlds[time].origin(fact, &[of]).is_some_and(is_told)
                    || self.discoveries.iter().any(|(_, earlier)| *earlier == found)
            }
            _ => source.is_some_and(|source| self.since(source).is_some()),
        };
        if is_known {
            return;
        }
        if let Some(source) = source {
            self.told.insert(source, time);
            self.awaited.retain(|awaited| *awaited != source);
        }
        if let Some(Source::Event(event)) = source {
            // The event's words are taken to cover the effects that have none of their own.
            let is_covered = |effect: &Source| {
                let account = effect.account(trace, self.viewer);
                account.say.is_empty() && account.sight.is_default()
            };
            for effect in Source::effects_of(trace, event).into_iter().filter(is_covered) {
                self.told.entry(effect).or_insert(time);
            }
        }
        self.discoveries.push((time, found));
    }
}
