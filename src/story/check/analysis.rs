//! Tests every goal and action of a domain, in as many drawn situations as it takes.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::cause::{Cause, CauseSearch, Clauses, Root, Subject};
use super::dealt_traits::{has_its_traits, needs_dealt_traits};
use super::outlook::Outlook;
use super::solvability::{Unsolvable, unsolvable};
use crate::story::grounding::reachability::{Reach, Use};
use crate::story::model::domain::Domain;
use crate::story::model::formula::{Condition, Predicate};
use crate::story::model::intention::Agency;
use crate::story::model::lifted::{Action, LiftedDomain};
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::settings::{Length, Method, Settings};
use crate::story::situation::attempts;

/// While something is in doubt, situations are drawn until there are `MIN_DRAWS`, and then for as long as the
/// work stays within `MAX_WORK`, which is counted in ground effects and takes about a second.
const MIN_DRAWS: usize = 24;
const MAX_DRAWS: usize = 160;
const MAX_WORK: usize = 800_000;
/// How many situations are tested at once. It is fixed, so that every machine gives the same warnings.
const BATCH: usize = 4;
/// In how many situations causes are looked for.
const MAX_EXPLAINED: usize = 48;
/// The most bindings that are tested in looking for causes: in all, and for one subject in one situation.
const MAX_TESTS: usize = 1_000_000;
const MAX_TESTS_OF_ONE: usize = 5_000;

/// Goals, actions, wants and premises are given by their indices.
#[derive(Default)]
pub struct DomainAnalysis {
    /// The most ground actions in one situation.
    pub ground_events: usize,
    /// How many situations were tested. `None` if the domain has only one, so that the findings are certain.
    pub draws: Option<usize>,
    /// The goals that cannot be met and the actions that cannot happen.
    pub blocked: Vec<(Subject, Cause)>,
    /// Actions that can happen, but that nothing needs.
    pub needless_actions: Vec<usize>,
    /// In a domain with wants, the chosen actions that serve none.
    pub aimless_actions: Vec<usize>,
    pub unserved_wants: Vec<usize>,
    /// Premises that no draw gave.
    pub undrawn_premises: Vec<usize>,
    /// Each premise and beat that cannot come about.
    pub blocked_beats: Vec<(usize, usize)>,
    pub unsolvable: Option<Unsolvable>,
}

/// The best that any situation so far says of each goal, action and premise.
struct Tally {
    goals: Vec<bool>,
    actions: Vec<Use>,
    /// For each action, whether it needs dealt traits that no situation has had yet, so that it cannot be judged.
    awaits_traits: Vec<bool>,
    premises: Vec<bool>,
    /// For each premise that has been drawn, whether each of its beats may come about.
    beats: BTreeMap<usize, Vec<bool>>,
}

impl Tally {
    fn add(&mut self, reach: &Reach) {
        self.goals.iter_mut().zip(&reach.goals).for_each(|(ever, now)| *ever |= now);
        self.actions.iter_mut().zip(&reach.actions).for_each(|(ever, &now)| *ever = now.max(*ever));
        for (awaits, action) in self.awaits_traits.iter_mut().zip(&reach.domain.actions) {
            *awaits = *awaits && !has_its_traits(&reach.domain, action);
        }
        if let Some(premise) = reach.domain.premise {
            self.premises[premise] = true;
            let beats = self.beats.entry(premise).or_insert_with(|| reach.beats.clone());
            beats.iter_mut().zip(&reach.beats).for_each(|(ever, now)| *ever |= now);
        }
    }

    /// An action whose believability is 0 is out of reach in every situation, and so leaves no doubt.
    fn has_doubts(&self, domain: &LiftedDomain) -> bool {
        self.goals.iter().chain(&self.premises).chain(self.beats.values().flatten()).any(|&is_seen| !is_seen)
            || self
                .actions
                .iter()
                .zip(&domain.actions)
                .any(|(&its, it)| its != Use::Needed && it.believability > 0.0)
    }
}

fn indices<T>(items: &[T], test: impl Fn(&T) -> bool) -> Vec<usize> {
    (0..items.len()).filter(|&index| test(&items[index])).collect()
}

pub fn analyse(handle: &Domain) -> DomainAnalysis {
    let domain = &*handle.lifted;
    let mut tally = Tally {
        goals: vec![false; domain.goals.len()],
        actions: vec![Use::Impossible; domain.actions.len()],
        awaits_traits: domain.actions.iter().map(|action| needs_dealt_traits(domain, action)).collect(),
        premises: domain.premises.iter().map(|premise| premise.weight == 0.0).collect(),
        beats: BTreeMap::new(),
    };
    let (kinds, likelier) = (attempts(domain), with_likely_backstories(domain));
    let (mut explained, mut ground_events, mut draws, mut work) = (Vec::new(), 0, 0, 0);
    // Each seed tries every premise once, and every other seed makes the backstories likely.
    let situation = |draw: usize| {
        let (seed, attempt) = (draw / kinds.max(1), draw % kinds.max(1));
        let original = if seed % 2 == 0 { &likelier } else { domain };
        Some(Settings::new(Method::Hybrid, Length::Short).drawn(original, seed as u64, attempt).ok()?.0)
    };
    loop {
        let batch = draws..draws + if kinds == 0 { 1 } else { BATCH };
        draws = batch.end;
        let with_players = |draw| {
            let drawn = situation(draw);
            let played =
                drawn.iter().flat_map(|drawn| played_situations(drawn, draw + draw / kinds.max(1), &tally));
            played.collect::<Vec<_>>().into_iter().chain(drawn)
        };
        let situations: Vec<LiftedDomain> = batch.flat_map(with_players).collect();
        for reach in situations.into_par_iter().map(Reach::of).collect::<Vec<_>>() {
            tally.add(&reach);
            (ground_events, work) = (ground_events.max(reach.events), work + reach.work);
            explained.extend((explained.len() < MAX_EXPLAINED).then_some(reach));
        }
        let is_enough = draws >= kinds.max(MIN_DRAWS) && (draws >= MAX_DRAWS || work > MAX_WORK);
        if kinds == 0 || is_enough || !tally.has_doubts(domain) {
            break;
        }
    }

    let goals = indices(&tally.goals, |&is_met| !is_met).into_iter().map(Subject::Goal);
    let impossible = indices(&tally.actions, |&its| its == Use::Impossible).into_iter();
    let actions = impossible.filter(|&action| !tally.awaits_traits[action]).map(Subject::Action);
    let has_wants = !domain.wants.is_empty() && !domain.reasons_are_optional;
    let is_served =
        |want: &usize| domain.actions.iter().flat_map(|it| &it.reasons).any(|it| it.want == *want);
    DomainAnalysis {
        ground_events,
        draws: (kinds > 0).then_some(draws),
        blocked: explain(handle, &explained, goals.chain(actions).collect()),
        needless_actions: indices(&tally.actions, |&its| its == Use::Needless),
        aimless_actions: indices(&domain.actions, |action| {
            let needs_no_want = action.is_travel() || domain.is_for_players(action);
            has_wants && action.agency == Agency::Chosen && action.reasons.is_empty() && !needs_no_want
        }),
        unserved_wants: (0..domain.wants.len()).filter(|want| has_wants && !is_served(want)).collect(),
        undrawn_premises: indices(&tally.premises, |&is_drawn| !is_drawn),
        unsolvable: unsolvable(handle),
        blocked_beats: (tally.beats.iter())
            .flat_map(|(&premise, beats)| {
                indices(beats, |&may| !may).into_iter().map(move |beat| (premise, beat))
            })
            .collect(),
    }
}

/// The situation with its parts played, for as long as an action that may need a player is in doubt.
fn played_situations(drawn: &LiftedDomain, turn: usize, tally: &Tally) -> Vec<LiftedDomain> {
    let Some(name) = &drawn.play.player_trait else { return Vec::new() };
    let is_of_player = |it: &Condition| it.positive && it.predicate == Predicate::Trait(name.clone());
    let may_need_player = |action: &Action| {
        drawn.is_for_players(action) || action.preconditions.iter().any(|it| it.contains(&is_of_player))
    };
    let mut doubtful = drawn.actions.iter().zip(&tally.actions).filter(|(_, its)| **its != Use::Needed);
    let is_first = tally.actions.iter().all(|&its| its == Use::Impossible);
    if !is_first && !doubtful.any(|(action, _)| action.believability > 0.0 && may_need_player(action)) {
        return Vec::new();
    }
    let mut players: Vec<EntityId> =
        drawn.play.parts.iter().flat_map(|part| drawn.actors_for(&part.actors)).collect();
    if drawn.play.parts.is_empty() {
        players.extend(drawn.all(EntityKind::Actor));
    }
    // With everybody a player at once, one analysis covers most of what any part can do. An action that
    // needs somebody else not to be one is found as the parts take turns alone.
    let with_trait = |players: &[EntityId]| {
        let mut played = drawn.clone();
        players.iter().for_each(|&id| played.entities[id].add_trait(name));
        played
    };
    let one = players.get(turn % players.len().max(1)).filter(|_| players.len() > 1);
    [&players[..]].into_iter().chain(one.map(std::slice::from_ref)).map(with_trait).collect()
}

/// The domain with each rare backstory made likely, so that a few draws find what depends on one.
fn with_likely_backstories(domain: &LiftedDomain) -> LiftedDomain {
    let mut domain = domain.clone();
    for backstory in Arc::make_mut(&mut domain.situation).backstories.iter_mut().filter(|it| it.chance > 0.0)
    {
        backstory.chance = backstory.chance.max(0.7);
    }
    domain
}

/// Gives each subject the best of its causes in these situations.
fn explain(domain: &Domain, situations: &[Reach], subjects: Vec<Subject>) -> Vec<(Subject, Cause)> {
    let clauses = Clauses::of(domain);
    let outlooks: Vec<Outlook<'_>> = situations.iter().map(Outlook::new).collect();
    let budget = (MAX_TESTS / (subjects.len() * situations.len()).max(1)).min(MAX_TESTS_OF_ONE);
    let explained = |subject| {
        let mut best = Cause::default();
        for outlook in &outlooks {
            let cause = CauseSearch { outlook, clauses: &clauses, budget }.run(subject);
            best = std::cmp::min_by_key(best, cause, Cause::rank);
            if best.root == Root::Fixed && best.lack == 1 {
                break;
            }
        }
        (subject, best)
    };
    subjects.into_par_iter().map(explained).collect()
}
