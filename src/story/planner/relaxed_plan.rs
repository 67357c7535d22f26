//! Extracts a relaxed plan from an exploration, by following best supporters back from the goals (the FF
//! heuristic of Hoffmann and Nebel).

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::delete_relaxation::{DeleteRelaxation, NO_INDEX, OperatorKind};
use super::relaxed_exploration::RelaxedExploration;
use crate::story::grounding::state::Literal;
use crate::story::grounding::task::GroundTask;

/// What a relaxed plan says of one of its actions.
#[derive(Default)]
pub struct PlannedAction {
    /// Other acts of the plan come first: they give it a precondition, a motive or the condition of an effect
    /// that the plan counts on. Journeys do not count, if journeys need acts.
    pub waits: bool,
    /// The conditions of the conditional effects that the plan counts on.
    pub effect_conditions: Vec<Literal>,
}

pub type RelaxedPlan = BTreeMap<u32, PlannedAction>;

struct Extraction<'a> {
    task: &'a GroundTask,
    relaxation: &'a DeleteRelaxation,
    exploration: &'a RelaxedExploration,
    /// For each operator of the plan, whether an act must be taken before its effects hold.
    takes_an_act: FxHashMap<u32, bool>,
    plan: RelaxedPlan,
}

impl Extraction<'_> {
    /// The operator that reaches a node, unless the node holds already or the operator is in the plan.
    fn missing_supporter(&self, node: u32) -> Option<u32> {
        let index = self.exploration.best_supporter[node as usize];
        (index != NO_INDEX && !self.takes_an_act.contains_key(&index)).then_some(index)
    }

    /// Adds what reaches a node to the plan, each operator after those that it needs. It does not recurse,
    /// since a goal's counter is a chain as long as the goal has instances.
    fn support(&mut self, node: u32) {
        let mut pending: Vec<u32> = self.missing_supporter(node).into_iter().collect();
        while let Some(&index) = pending.last() {
            let preconditions = &self.relaxation.operators[index as usize].preconditions;
            match preconditions.iter().find_map(|&node| self.missing_supporter(node)) {
                Some(earlier) => pending.push(earlier),
                None => {
                    pending.pop();
                    self.add(index);
                }
            }
        }
    }

    fn add(&mut self, index: u32) {
        let operator = &self.relaxation.operators[index as usize];
        let is_effect = matches!(operator.kind, OperatorKind::ConditionalEffect(_));
        let mut waits = false;
        for &precondition in &operator.preconditions {
            // The one precondition of a conditional effect that is no literal stands for its own action.
            let is_own_action = is_effect && precondition >= self.relaxation.literals;
            let supporter = self.exploration.best_supporter[precondition as usize];
            waits |= !is_own_action && self.takes_an_act.get(&supporter) == Some(&true);
        }
        if let OperatorKind::Action(action) | OperatorKind::ConditionalEffect(action) = operator.kind {
            let planned = self.plan.entry(action).or_default();
            planned.waits |= waits;
            let conditions =
                operator.preconditions.iter().filter(|&&it| is_effect && it < self.relaxation.literals);
            planned.effect_conditions.extend(conditions);
            waits |= !(self.task.journeys_need_acts && self.task.actions[action as usize].is_plain_journey);
        }
        self.takes_an_act.insert(index, waits);
    }
}

/// The relaxed plan for as much as was reached of the goals with these indices.
pub fn relaxed_plan(
    task: &GroundTask,
    relaxation: &DeleteRelaxation,
    exploration: &RelaxedExploration,
    goals: &[usize],
) -> RelaxedPlan {
    let mut extraction = Extraction {
        task,
        relaxation,
        exploration,
        takes_an_act: FxHashMap::default(),
        plan: RelaxedPlan::new(),
    };
    for target in goals.iter().filter_map(|&goal| exploration.target(relaxation, goal)) {
        extraction.support(target);
    }
    extraction.plan
}
