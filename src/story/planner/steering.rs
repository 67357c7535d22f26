//! Turns a story's settings into what the planner aims at, and what it leans to.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::hybrid::Preferences;
use crate::input::ValueError;
use crate::random::seeded;
use crate::story::grounding::aim::Aim;
use crate::story::model::goal::GoalSpec;
use crate::story::model::intention::Agency;
use crate::story::model::lifted::{Action, LiftedDomain};
use crate::story::settings::{Method, Settings};

// The random streams. The searches take the streams from 0 up.
const SUBPLOT_STREAM: u64 = u64::MAX;
const SLIDER_STREAM: u64 = u64::MAX - 2;
const LEANING_STREAM: u64 = u64::MAX - 3;

/// An action that is less believable than this is rare.
const ORDINARY: f64 = 0.4;
/// A seed multiplies or divides the cost of each action by up to this, in a domain with wants.
const LEANING_FACTOR: f64 = 4.0;
/// The most that this takes off a cost, so that a rare action stays rare.
const MAX_DISCOUNT: f64 = 0.45;
/// What is added to the cost of an action of the last story. It halves for each story further back.
const RECENT_COST: f64 = 0.5;
/// The same in a domain without wants, where only believability keeps a plot sensible.
const RECENT_COST_WITHOUT_WANTS: f64 = 0.1;

/// The weight of an aim for `hybrid`. Any gain on one kind of aim outweighs all the kinds below it.
pub const fn weight(aim: Aim) -> f64 {
    match aim {
        Aim::Goal(..) => 1e8,
        Aim::Closure => 2e5,
        Aim::Happens(_) => 1e4,
        Aim::AtMost(..) => 2e3,
        Aim::Beat(_) | Aim::PremiseGoal(..) => 100.0,
        Aim::Subplot(_) => 1.0,
    }
}

/// What the believabilities that a person has changed mean for one story.
#[derive(Default)]
pub struct Sliders {
    /// The actions that the story is to hold.
    pub raised: Vec<usize>,
    /// The actions that it is to do without, if it can.
    pub lowered: Vec<usize>,
    /// A forbidden killing may come about after all by a trap or a poison, since the goals allow nothing else.
    pub allows_indirect_means: bool,
}

impl Sliders {
    /// An action is raised with a chance that grows from none at its value in `original` to certainty at 1. In
    /// a domain with wants it is also lowered, with a chance that grows to certainty at 0. That begins at its
    /// value in `original`, or at `ORDINARY` for a rare action, which would otherwise turn up wherever it is
    /// the shortest way. Only `hybrid` is steered so: the other methods go by the score alone.
    pub fn of(original: &LiftedDomain, settings: &Settings, seed: u64) -> Result<Self, ValueError> {
        let (mut sliders, mut rng) = (Self::default(), seeded(seed, SLIDER_STREAM));
        let mut values: Vec<f64> = original.actions.iter().map(|action| action.believability).collect();
        for (name, &value) in &settings.believe {
            values[original.action(name)?] = value;
        }
        for (index, action) in
            original.actions.iter().enumerate().filter(|_| settings.method == Method::Hybrid)
        {
            // Each action has its own number, so that moving one slider does not change what another does.
            let (value, usual, threshold) = (values[index], action.believability, rng.random::<f64>());
            let can_be_lowered = !original.wants.is_empty()
                && !action.is_plain_journey()
                && action.agency != Agency::Automatic;
            let is_asked_for = value == 1.0
                && settings.believe.keys().any(|name| original.action(name).is_ok_and(|it| it == index));
            if is_asked_for || value - usual > threshold * (1.0 - usual) {
                sliders.raised.push(index);
            } else if can_be_lowered && value > 0.0 && value < threshold * usual.max(ORDINARY) {
                sliders.lowered.push(index);
            }
        }
        Ok(sliders)
    }
}

/// The indices of the goals that may be taken up as subplots. They follow the prose seed, so that a story keeps
/// its subplots when it is changed part way.
pub fn subplots(domain: &LiftedDomain, settings: &Settings, prose_seed: u64) -> Vec<usize> {
    let is_subplot = |&index: &usize| {
        let goal = &domain.goals[index];
        goal.subplot && domain.default_goals.iter().all(|spec| !spec.goal.eq_ignore_ascii_case(&goal.name))
    };
    let mut subplots: Vec<usize> = (0..domain.goals.len()).filter(is_subplot).collect();
    subplots.shuffle(&mut seeded(prose_seed, SUBPLOT_STREAM));
    if preferred_length(domain, settings).is_none() {
        subplots.truncate(settings.length.subplots());
    }
    subplots
}

/// How many events, journeys aside, are to follow the kept ones.
pub fn preferred_length(domain: &LiftedDomain, settings: &Settings) -> Option<usize> {
    let lengths = domain.lengths.filter(|_| settings.method == Method::Hybrid)?;
    let is_told = |action: &str| domain.action(action).is_ok_and(|index| !domain.actions[index].is_travel());
    let kept = settings.keep.iter().filter(|event| is_told(&event.action)).count();
    Some(lengths[settings.length as usize].saturating_sub(kept))
}

/// The aims, with the required goals first and the subplots last.
pub fn aims(
    domain: &LiftedDomain,
    settings: &Settings,
    raised: &[usize],
    subplots: &[usize],
) -> Result<Vec<Aim>, ValueError> {
    let counted = |specs: &[GoalSpec]| -> Result<Vec<_>, ValueError> {
        specs.iter().map(|spec| Ok((domain.goal(&spec.goal)?, spec.count))).collect()
    };
    let mut aims: Vec<Aim> =
        counted(&domain.default_goals)?.into_iter().map(|(goal, count)| Aim::Goal(goal, count)).collect();
    if !settings.method.is_thesis() && domain.threads.iter().any(|thread| thread.say.is_empty()) {
        aims.push(Aim::Closure);
    }
    aims.extend(raised.iter().map(|&action| Aim::Happens(action)));
    if let Some(premise) = domain.premise.filter(|_| settings.method == Method::Hybrid) {
        let premise = &domain.premises[premise];
        aims.extend((0..premise.beats.len()).map(Aim::Beat));
        let (asked, own) = (counted(&domain.default_goals)?, counted(&premise.goals)?);
        if asked != own {
            // A premise must not turn a story of one death into a story of three.
            aims.extend(asked.into_iter().map(|(goal, count)| Aim::AtMost(goal, count)));
            aims.extend(own.into_iter().map(|(goal, count)| Aim::PremiseGoal(goal, count)));
        }
    }
    aims.extend(subplots.iter().map(|&goal| Aim::Subplot(goal)));
    Ok(aims)
}

/// The product of believabilities alone prefers one plot. So where wants keep every plot sensible, each seed
/// leans to some actions and away from others. Any story leans away from those that were just read.
pub fn preferences(domain: &LiftedDomain, settings: &Settings, seed: u64) -> Preferences {
    let mut rng = seeded(seed, LEANING_STREAM);
    let recent_cost = if domain.wants.is_empty() { RECENT_COST_WITHOUT_WANTS } else { RECENT_COST };
    let cost = |action: &Action| {
        let factor = LEANING_FACTOR.powf(rng.random_range(-1.0..1.0));
        let usual = -action.believability.max(f64::MIN_POSITIVE).ln();
        let leans = !domain.wants.is_empty() && !action.is_travel();
        let leaning = if leans { (usual * (factor - 1.0)).max(-MAX_DISCOUNT) } else { 0.0 };
        let recent =
            settings.avoid.iter().rev().zip(0..).filter(|(plot, _)| plot.actions.contains(&action.name));
        leaning + recent.map(|(_, age)| recent_cost * 0.5_f64.powi(age)).sum::<f64>()
    };
    Preferences {
        costs: domain.actions.iter().map(cost).collect(),
        length: preferred_length(domain, settings),
    }
}
