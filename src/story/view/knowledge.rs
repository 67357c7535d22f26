//! Follows one actor through a plot, and records what they are told and when. What is known after an event
//! never depends on a later one, so a game's earlier turns stay as they were.

use rustc_hash::{FxHashMap, FxHashSet};

use super::discovery::{self, Discovery};
use super::source::Source;
use super::witness::{believes, is_at_hand, knows_backstory, notices_effect};
use crate::story::model::formula::Condition;
use crate::story::model::term::{EntityId, Term};
use crate::story::model::trace::Trace;
use crate::story::model::world::{CausalLink, Provenance, World};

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
    /// Acts of the viewer, each with a missed event that is told before it because it rests on that.
    grounds: Vec<(usize, usize)>,
    /// The time by which the viewer knows that an actor is out of the story, without having been told how.
    known_out: FxHashMap<EntityId, usize>,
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
            grounds: Vec::new(),
            known_out: FxHashMap::default(),
        };
        for (index, _) in domain.present_backstories() {
            if !knows_backstory(trace, index, start, viewer) {
                knowledge.miss(trace, Source::Backstory(index));
            }
        }
        if domain.premise.is_some() {
            knowledge.recount(trace, 0, 0, 0);
        }
        // Somebody who is out learns nothing, until an event brings them back.
        let is_in = |time: usize| trace.worlds[time].out_because(viewer).is_none();
        for event in (0..trace.steps.len()).filter(|&event| is_in(event) || is_in(event + 1)) {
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
        let is_known_out = || world.domain.facts[*fact].out && self.has_found_out(ids[0], time);
        // Somebody may watch a thing done, and be given words that keep its secret.
        let is_disguised = || {
            let then = if let Provenance::Event(event) = link.origin { event } else { 0 };
            self.is_first_hand(source)
                && source.account(trace, self.viewer).has_own_words(&trace.worlds[then])
        };
        match believes(world, self.viewer, *fact, ids) {
            Some(true) => true,
            Some(false) => is_told && (ids.first() == Some(&self.viewer) || !is_disguised()),
            None => is_told || is_known_out(),
        }
    }

    /// The missed events that are told just before an act of the viewer's.
    pub fn grounds(&self, event: usize) -> Vec<usize> {
        self.grounds.iter().filter(|(act, _)| *act == event).map(|(_, heard)| *heard).collect()
    }

    /// The backstories that the viewer knows and that give them a want at this time.
    pub fn motives(&self, trace: &Trace<'_>, time: usize) -> Vec<usize> {
        let (world, viewer) = (&trace.worlds[time], self.viewer);
        let domain = world.domain;
        let believed = |conditions: &[Condition]| -> Vec<Condition> {
            conditions.iter().map(|condition| domain.believed(condition, &Term::Param(0))).collect()
        };
        let mut links = Vec::new();
        for want in
            domain.wants.iter().filter(|want| domain.members(&want.params[0].of).any(|id| id == viewer))
        {
            let (when, until) = (believed(&want.when), believed(&want.until));
            let unmet = world
                .matches(&[viewer], &want.params[1..], &when)
                .into_iter()
                .filter(|it| !world.holds(&until, it));
            links.extend(unmet.flat_map(|binding| world.causal_links(&when, &binding, true)));
        }
        let is_due = |&index: &usize| {
            world.out_because(viewer).is_none()
                && links.iter().any(|link| link.origin == Provenance::Backstory(index))
                && knows_backstory(trace, index, world, viewer)
        };
        (0..domain.backstories.len()).filter(is_due).collect()
    }

    /// Whether the viewer has found, by this time, that an actor is out of the story.
    pub(super) fn has_found_out(&self, actor: EntityId, time: usize) -> bool {
        self.known_out.get(&actor).is_some_and(|&since| since <= time)
    }

    fn follow(&mut self, trace: &Trace<'_>, event: usize) {
        let (viewer, world, source) = (self.viewer, &trace.worlds[event], Source::Event(event));
        let is_at_hand = is_at_hand(trace, event, viewer);
        let is_witnessed = is_at_hand && !source.account(trace, viewer).is_silenced(world);
        let mut is_mentioned = is_witnessed;
        if is_witnessed {
            for heard in discovery::grounds(trace, event, viewer) {
                if self.learn(trace, Source::Event(heard), event + 1) {
                    self.grounds.push((event, heard));
                }
            }
            self.note_who_is_out(world, &trace.steps[event].event.arguments, event + 1);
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

    /// Words that concern somebody who is out can hardly hide that they are.
    fn note_who_is_out(&mut self, world: &World<'_>, concerned: &[EntityId], time: usize) {
        for &id in concerned.iter().filter(|&&id| world.out_because(id).is_some()) {
            self.known_out.entry(id).or_insert(time);
        }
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
        let is_new = match found {
            Discovery::News(source) => self.learn(trace, source, time),
            Discovery::Hearsay(event) => self.learn(trace, Source::Event(event), time),
            Discovery::Belief { fact, of } => trace.worlds[time]
                .origin(fact, &[of])
                .is_none_or(|origin| self.since(origin.into()).is_none()),
            // Whoever is out from the start is no surprise.
            Discovery::Finding { fact, of } => {
                let origin = trace.worlds[time].origin(fact, &[of]);
                let was_missed =
                    matches!(origin, Some(Provenance::Event(it)) if self.since(Source::Event(it)).is_none());
                let is_new = was_missed && !self.has_found_out(of, time);
                self.known_out.entry(of).or_insert(time);
                is_new
            }
            Discovery::Arrival(_) => true,
        };
        if is_new && let Discovery::News(source) = found {
            self.note_who_is_out(&trace.worlds[time], &source.account(trace, self.viewer).binding, time);
        }
        if is_new {
            self.discoveries.push((time, found));
        }
    }

    /// Records that the viewer is told of something that they missed. Returns false if they already have been.
    fn learn(&mut self, trace: &Trace<'_>, source: Source, time: usize) -> bool {
        if self.since(source).is_some() {
            return false;
        }
        self.told.insert(source, time);
        self.awaited.retain(|awaited| *awaited != source);
        // An event's words are taken to cover the effects that have none of their own.
        let effects =
            if let Source::Event(event) = source { Source::effects_of(trace, event) } else { Vec::new() };
        for effect in effects {
            let account = effect.account(trace, self.viewer);
            if account.say.is_empty() && account.sight.is_default() {
                self.told.entry(effect).or_insert(time);
            }
        }
        true
    }
}
