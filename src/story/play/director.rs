//! The director of a game, which plans the rest of the story from wherever the player has taken it. Every plan
//! depends only on the seed and the position, so a game goes the same way after an undo or a restart.

use crate::anytime::Stop;
use crate::story::attempt::Attempt;
use crate::story::error::Error;
use crate::story::grounding::aim::{Aim, Reasons};
use crate::story::grounding::state::State;
use crate::story::grounding::task::{GroundGoal, GroundTask};
use crate::story::model::event::Event;
use crate::story::model::formula::{Condition, Predicate};
use crate::story::model::goal::Goal;
use crate::story::model::intention::Agency;
use crate::story::model::lifted::{Action, LiftedDomain};
use crate::story::model::term::{EntityId, Term};
use crate::story::planner::hybrid::Preferences;
use crate::story::planner::plot::Plot;
use crate::story::planner::replanner::{Query, Replanner};
use crate::story::planner::steering::{self, Sliders};
use crate::story::planner::step::Step;
use crate::story::planner::story_task::StoryTask;
use crate::story::settings::Settings;

/// The rollouts for a plan that is acted on, and for one that only shows that an ending is within reach.
const PLAN_ROLLOUTS: u64 = 6;
const CHECK_ROLLOUTS: u64 = 6;
/// The rollouts of a second try, before the goals are given up.
const THOROUGH_ROLLOUTS: u64 = 24;
/// How much log believability a plan may lose because somebody else acts before the player.
const HASTE_ALLOWANCE: f64 = 0.25;

/// What has happened in a game, and the state that it has led to.
#[derive(Clone)]
pub struct Position {
    pub events: Vec<Event>,
    pub state: State,
}

/// Whose acts a plan may count on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Acting {
    Everybody,
    Others,
}

pub struct Director {
    replanner: Replanner,
    pub player: EntityId,
    /// The position after what happens by itself at the start.
    pub opening: Position,
    /// The ground actions that are the player's to choose.
    own_actions: Vec<u32>,
    lowered_actions: Vec<u32>,
    /// For each of the domain's actions, whether it is a journey.
    is_travel: Vec<bool>,
    preferences: Preferences,
    /// The latest plan in which everybody acts, with its events so far. An offer asks for it a second time.
    last_plan: Option<(Vec<Event>, Vec<Step>)>,
}

/// The goals of the final outcomes, each with the player as its first parameter.
fn final_outcomes(domain: &LiftedDomain, player: EntityId) -> Vec<Goal> {
    let is_player = Condition::new(Predicate::Is, [Term::Param(0), Term::Entity(player)], true);
    let goals = domain.play.outcomes.iter().filter(|it| it.is_final).map(|it| &it.goal);
    goals
        .map(|it| Goal { when: [&it.when[..], std::slice::from_ref(&is_player)].concat(), ..it.clone() })
        .collect()
}

impl Director {
    pub fn new(
        draw: &Attempt,
        settings: &Settings,
        sliders: Sliders,
        player: EntityId,
        reasons: Reasons,
        seed: u64,
    ) -> Result<Self, Error> {
        let mut domain = draw.domain.clone();
        if settings.goals.is_empty() && !domain.play.goals.is_empty() {
            domain.default_goals.clone_from(&domain.play.goals);
        }
        let subplots = steering::subplots(&domain, settings, seed);
        let mut aims = steering::aims(&domain, settings, &sliders.raised, &subplots)?;
        // The player may outdo the goals.
        aims.retain(|aim| !matches!(aim, Aim::AtMost(..)));
        let (story_aims, first_outcome) = (aims.len(), domain.goals.len());
        domain.goals.extend(final_outcomes(&domain, player));
        aims.extend((first_outcome..domain.goals.len()).map(|goal| Aim::Goal(goal, 1)));
        let StoryTask { mut task, opening } =
            StoryTask::ground(&domain, settings, &aims, reasons, &Sliders::default(), &Stop::default())?
                .expect("nobody asks it to stop");
        // The last goal is met by any of the final outcomes.
        let instances = task.goals.drain(story_aims..).flat_map(|goal| goal.instances).flatten().collect();
        let aim = Aim::Goal(first_outcome, 1);
        task.goals.push(GroundGoal { aim, weight: 0.0, wanted: 1, instances: vec![instances] });

        // A rare or lowered action stays open to the player, so it is grounded, and only kept from the others.
        let lowered = (0..).zip(&task.actions).filter(|(_, it)| sliders.lowered.contains(&it.event.action));
        let lowered_actions = lowered.map(|(index, _)| index).collect();
        let own = (0..)
            .zip(&task.actions)
            .filter(|(_, it)| it.agency == Agency::Chosen && it.event.arguments[0] == player);
        Ok(Self {
            own_actions: own.map(|(index, _)| index).collect(),
            opening: Position { events: opening, state: task.start.clone() },
            replanner: Replanner::new(task, seed),
            player,
            lowered_actions,
            is_travel: domain.actions.iter().map(Action::is_travel).collect(),
            preferences: steering::preferences(&domain, settings, seed),
            last_plan: None,
        })
    }

    pub fn task(&self) -> &GroundTask {
        &self.replanner.task
    }

    /// The position after a game's events. The caller has checked that they can happen.
    pub fn position_after(&mut self, events: Vec<Event>) -> Position {
        let task = &mut self.replanner.task;
        task.start.clone_from(&self.opening.state);
        task.start_after(events.get(self.opening.events.len()..).unwrap_or_default());
        Position { events, state: task.start.clone() }
    }

    /// Takes a step, with all that follows from it by itself.
    pub fn take(&self, position: &mut Position, step: Step) {
        let mut taken = Vec::new();
        for action in step.actions() {
            taken.push(action);
            self.task().apply_and_list(&mut position.state, action, &mut taken);
        }
        position.events.extend(taken.into_iter().map(|it| self.task().actions[it as usize].event.clone()));
    }

    pub fn is_own(&self, step: Step) -> bool {
        self.own_actions.binary_search(&step.act).is_ok()
    }

    /// The acts that the player can do now, each with the journeys that it needs.
    pub fn own_steps(&mut self, state: &State) -> Vec<Step> {
        // A player chooses what to do, and not where to walk, even where the others travel freely.
        let task = &mut self.replanner.task;
        let usual = std::mem::replace(&mut task.journeys_need_acts, true);
        let acts = self.own_actions.iter().filter(|&&act| !task.actions[act as usize].is_plain_journey);
        let steps = acts.filter_map(|&act| Step::leading_to(task, state, act, &[])).collect();
        task.journeys_need_acts = usual;
        steps
    }

    fn story_goals(&self) -> &[GroundGoal] {
        &self.task().goals[..self.task().goals.len() - 1]
    }

    fn has_final_outcome(&self, state: &State) -> bool {
        self.task().goals.last().is_some_and(|outcomes| outcomes.share(state) >= 1.0)
    }

    fn meets_goals(&self, state: &State) -> bool {
        self.story_goals().iter().filter(|goal| is_required(goal.aim)).all(|goal| goal.share(state) >= 1.0)
    }

    pub fn is_over(&self, state: &State) -> bool {
        self.has_final_outcome(state) || self.meets_goals(state)
    }

    /// Whether a story could stop here: it is over, or it has met one of its goals and has no thread open.
    fn is_an_ending(&self, state: &State) -> bool {
        let is_met = |goal: &GroundGoal| goal.share(state) >= 1.0;
        self.is_over(state)
            || self.story_goals().iter().any(|goal| matches!(goal.aim, Aim::Goal(..)) && is_met(goal))
                && self.story_goals().iter().filter(|goal| goal.aim == Aim::Closure).all(is_met)
    }

    fn search(&mut self, position: &Position, acting: Acting, target: Target, rollouts: u64) -> Plot {
        let weight = |goal: &GroundGoal| match target {
            Target::WholeStory => steering::weight(goal.aim),
            Target::Goals if is_required(goal.aim) => steering::weight(goal.aim),
            _ => 0.0,
        };
        let outcomes = f64::from(u8::from(target == Target::FinalOutcome));
        let weights: Vec<f64> = self.story_goals().iter().map(weight).chain([outcomes]).collect();
        let told = position.events.iter().filter(|event| !self.is_travel[event.action]).count();
        let length = self
            .preferences
            .length
            .map(|length| length.saturating_sub(told))
            .map(|left| if target == Target::WholeStory { left } else { 0 });
        let is_own = |action: &u32| self.own_actions.binary_search(action).is_ok();
        // What is rare may still happen where the story has no other way to end.
        let is_last_resort = acting == Acting::Everybody && target != Target::WholeStory;
        let mut without: Vec<u32> =
            self.lowered_actions.iter().copied().filter(|it| !is_own(it) && !is_last_resort).collect();
        without.extend(self.own_actions.iter().filter(|_| acting == Acting::Others));
        self.replanner.plan(&Query {
            from: &position.state,
            weights: &weights,
            without: &without,
            preferences: &Preferences { length, ..self.preferences.clone() },
            rollouts,
        })
    }

    fn comes_to_an_ending(&self, plot: &Plot) -> bool {
        self.is_an_ending(&plot.played_out(self.task()).0)
    }

    /// The steps by which the story should go on: to its goals, or else to a final outcome, or else as near to the
    /// goals as it can come.
    pub fn plan(&mut self, position: &Position, acting: Acting) -> Vec<Step> {
        if acting == Acting::Others {
            return self.new_plan(position, acting);
        }
        let known = self.last_plan.take().filter(|(events, _)| *events == position.events);
        let plan = known.map_or_else(|| self.new_plan(position, acting), |(_, plan)| plan);
        self.last_plan = Some((position.events.clone(), plan.clone()));
        plan
    }

    fn new_plan(&mut self, position: &Position, acting: Acting) -> Vec<Step> {
        let whole = self.search(position, acting, Target::WholeStory, PLAN_ROLLOUTS);
        let whole = self.replanner.reordered(whole);
        let mut nearest = whole.clone();
        if whole.actions.is_empty() || !self.comes_to_an_ending(&whole) {
            let rollouts = if acting == Acting::Everybody { THOROUGH_ROLLOUTS } else { PLAN_ROLLOUTS };
            for target in [Target::Goals, Target::FinalOutcome] {
                let plot = self.search(position, acting, target, rollouts);
                if !plot.actions.is_empty() && self.comes_to_an_ending(&plot) {
                    nearest = plot;
                    break;
                }
            }
        }
        self.steps_of(&nearest)
    }

    /// Whether the story can come to an ending after a step. It searches only if none of the known ways still does,
    /// and adds the way that it finds.
    pub fn leaves_an_ending(&mut self, position: &Position, step: Step, known: &mut WaysToEnd) -> bool {
        let mut after = position.clone();
        self.take(&mut after, step);
        let still_ends = |plan: &Vec<Step>| {
            let mut state = after.state.clone();
            for planned in plan.iter().filter(|it| it.act != step.act) {
                if let Some(repaired) =
                    Step::leading_to(self.task(), &state, planned.act, &[]).filter(|_| !self.is_over(&state))
                {
                    repaired.apply(self.task(), &mut state);
                }
            }
            self.is_an_ending(&state)
        };
        if known.plans.iter().any(still_ends) {
            return true;
        }
        for (index, target) in known.targets.into_iter().enumerate() {
            let plot = self.search(&after, Acting::Everybody, target, CHECK_ROLLOUTS);
            if self.comes_to_an_ending(&plot) {
                known.plans.push(self.steps_of(&plot));
                known.targets.swap(0, index);
                return true;
            }
        }
        false
    }

    /// The plan with the first step of somebody else that need not wait for the player at its front.
    pub fn with_another_first(&self, state: &State, plan: &[Step]) -> Option<Vec<Step>> {
        let played = |steps: &[Step]| {
            let (mut state, mut log_believability) = (state.clone(), 0.0);
            let mut taken = Vec::new();
            for step in steps {
                let step =
                    Step::leading_to(self.task(), &state, step.act, &[]).filter(|_| !self.is_over(&state))?;
                log_believability += step.apply(self.task(), &mut state).ln();
                taken.push(step);
            }
            let shares: Vec<f64> = self.task().goals.iter().map(|goal| goal.share(&state)).collect();
            Some((taken, shares, log_believability))
        };
        let (_, shares, log_believability) = played(plan)?;
        (0..plan.len()).filter(|&index| !self.is_own(plan[index])).find_map(|index| {
            let mut moved = plan.to_vec();
            moved[..=index].rotate_right(1);
            let (steps, new_shares, new_log) = played(&moved)?;
            (new_shares == shares && new_log + HASTE_ALLOWANCE >= log_believability).then_some(steps)
        })
    }

    /// Joins each run of journeys to its traveller's act. A journey that leads to no act is a step by itself.
    fn steps_of(&self, plot: &Plot) -> Vec<Step> {
        let task = self.task();
        let mut steps: Vec<Step> = Vec::new();
        for &action in &plot.actions {
            let earlier = steps.last().filter(|last| task.actions[last.act as usize].is_plain_journey);
            let joined = earlier.and_then(|last| Step::of(task, &last.actions().collect::<Vec<_>>(), action));
            steps.truncate(steps.len() - usize::from(joined.is_some()));
            steps.push(joined.unwrap_or(Step::alone(action)));
        }
        steps
    }
}

/// What the tests of one turn's options have found. A way to end after one option often serves after the next.
pub struct WaysToEnd {
    plans: Vec<Vec<Step>>,
    /// The one that was reached last comes first.
    targets: [Target; 2],
}

impl WaysToEnd {
    pub fn new(plan: &[Step]) -> Self {
        Self { plans: vec![plan.to_vec()], targets: [Target::FinalOutcome, Target::Goals] }
    }
}

/// What one search aims at.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    /// The goals, and also the premise's beats and enough subplots.
    WholeStory,
    Goals,
    FinalOutcome,
}

fn is_required(aim: Aim) -> bool {
    matches!(aim, Aim::Goal(..) | Aim::Closure)
}
