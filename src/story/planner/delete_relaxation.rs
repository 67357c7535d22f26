//! The delete relaxation of a ground task: a literal that has once held is taken to hold for ever. That task
//! is quick to solve, and gives `hybrid` its heuristic and `exact` its lower bound.
//!
//! It is a graph of nodes and operators. A node is a literal or an auxiliary atom. An operator needs some
//! nodes and adds others, at a cost of −ln believability. Two things are compiled into auxiliary nodes:
//!
//! - A believability rule is a precondition of its action. It is reached either for free, by satisfying the
//!   rule, or by an operator that costs the rule's penalty.
//! - A goal with a count is a sequential counter, whose nodes mean "k of the first i instances are met".

use rustc_hash::FxHashMap;

use crate::anytime::Stop;
use crate::story::grounding::aim::Aim;
use crate::story::grounding::state::{DerivedAtom, Literal, negation};
use crate::story::grounding::task::{GroundAction, GroundGoal, GroundTask};
use crate::story::model::intention::Agency;

/// Stands for no operator or no node.
pub const NO_INDEX: u32 = u32::MAX;
/// A goal's counter takes a node for each instance and each count, so it counts no higher than this.
pub const MAX_COUNTED: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OperatorKind {
    /// Takes the ground action with this index.
    Action(u32),
    /// A conditional effect of this ground action.
    ConditionalEffect(u32),
    /// Pays for a believability rule that is not satisfied.
    Penalty,
    /// A free inference: of a derived atom, a satisfied rule or a goal's count.
    Axiom,
}

pub struct Operator {
    pub preconditions: Vec<u32>,
    pub effects: Vec<u32>,
    pub kind: OperatorKind,
}

pub struct DeleteRelaxation {
    pub operators: Vec<Operator>,
    /// The cost of each operator.
    pub costs: Vec<f64>,
    /// For each node, the operators that have it as a precondition.
    pub consumers: Vec<Vec<u32>>,
    /// For each node, the operators that add it.
    pub achievers: Vec<Vec<u32>>,
    /// For each ground action, the operators whose cost it may pay: its own, and its rules' penalties.
    pub operators_of_action: Vec<Vec<u32>>,
    /// For each goal, the nodes that mean it is met once, twice and so on.
    pub goal_counters: Vec<Vec<u32>>,
    /// For each literal, whether some action might bring it about.
    pub is_achievable: Vec<bool>,
    /// The nodes from this number up belong to the goals' counters.
    pub first_count_node: u32,
    /// The nodes below this number are the task's literals.
    pub literals: u32,
    /// A node that holds in every state. It is the precondition of the operators that would have none.
    pub always: u32,
    /// The literals that are a precondition of some operator.
    pub precondition_literals: Vec<Literal>,
    /// Literals that no operator adds, such as being alive, each with the operators that need it. Most
    /// preconditions are of this kind. They are left out of `preconditions`, and tested once per state for
    /// speed.
    pub guards: Vec<(Literal, Vec<u32>)>,
    pub precondition_counts: Vec<u32>,
    /// Every operator's effects in one array, and where each operator's begin, for the inner loop's cache.
    flat_effects: Vec<u32>,
    effects_start: Vec<u32>,
}

struct RelaxationBuilder {
    operators: Vec<(Operator, f64)>,
    nodes: u32,
    always: u32,
    /// A cache of `rule`, so that actions with the same rule share its node.
    rule_nodes: FxHashMap<(Vec<Literal>, bool, u64), (u32, u32)>,
}

impl RelaxationBuilder {
    fn node(&mut self) -> u32 {
        self.nodes += 1;
        self.nodes - 1
    }

    fn operator(
        &mut self,
        mut preconditions: Vec<u32>,
        effects: Vec<u32>,
        kind: OperatorKind,
        cost: f64,
    ) -> u32 {
        preconditions.sort_unstable();
        preconditions.dedup();
        self.operators.push((Operator { preconditions, effects, kind }, cost));
        self.operators.len() as u32 - 1
    }

    /// A node for a rule that is satisfied when all of `when` holds or, if `all` is false, when any of it
    /// fails. Also returns the operator that pays the penalty, or `NO_INDEX` if the rule forbids the action.
    fn rule(&mut self, when: &[Literal], all: bool, penalty: f64) -> (u32, u32) {
        let key = (when.to_vec(), all, penalty.to_bits());
        if let Some(&known) = self.rule_nodes.get(&key) {
            return known;
        }
        let node = self.node();
        let alternatives = if all {
            vec![when.to_vec()]
        } else {
            when.iter().map(|&literal| vec![negation(literal)]).collect()
        };
        for preconditions in alternatives {
            self.operator(preconditions, vec![node], OperatorKind::Axiom, 0.0);
        }
        let penalty_operator = if penalty.is_finite() {
            self.operator(Vec::new(), vec![node], OperatorKind::Penalty, penalty)
        } else {
            NO_INDEX
        };
        self.rule_nodes.insert(key, (node, penalty_operator));
        (node, penalty_operator)
    }

    /// Adds the operators of a ground action, and returns those whose cost it may pay.
    fn action(&mut self, index: u32, action: &GroundAction) -> Vec<u32> {
        let best_case = -action
            .rules
            .iter()
            .fold(action.believability, |product, rule| product * rule.times.max(1.0))
            .ln();
        let (mut preconditions, mut paid) = (action.preconditions.clone(), Vec::new());
        // An automatic action is paid for with the one that sets it off, so it is free here.
        let is_free = action.agency == Agency::Automatic;
        let best_case = if is_free { 0.0 } else { best_case };
        for rule in action.rules.iter().filter(|rule| !is_free || rule.times == 0.0) {
            // Believability is capped at 1. If the best case is above that, the excess offsets part of the
            // penalty.
            let penalty = rule.times.ln().abs() + best_case.min(0.0);
            if penalty > 0.0 {
                let (node, penalty_operator) =
                    self.rule(&rule.when, rule.unless == (rule.times < 1.0), penalty);
                preconditions.push(node);
                paid.extend((penalty_operator != NO_INDEX).then_some(penalty_operator));
            }
        }
        let done = self.node();
        let mut effects = vec![done];
        for effect in &action.effects {
            if effect.when.is_empty() {
                effects.extend(&effect.writes);
            } else {
                self.operator(
                    [effect.when.as_slice(), &[done]].concat(),
                    effect.writes.clone(),
                    OperatorKind::ConditionalEffect(index),
                    0.0,
                );
            }
        }
        paid.push(self.operator(preconditions, effects, OperatorKind::Action(index), best_case.max(0.0)));
        paid
    }

    /// Adds the axioms of a derived atom. It holds if some alternative does, and fails if a literal of each fails.
    fn derived(&mut self, derived: &DerivedAtom) {
        let mut failures = Vec::new();
        for alternative in &derived.alternatives {
            self.operator(alternative.clone(), vec![derived.literal], OperatorKind::Axiom, 0.0);
            failures.push(match alternative.as_slice() {
                [only] => negation(*only),
                several => self.rule(several, false, f64::INFINITY).0,
            });
        }
        self.operator(failures, vec![negation(derived.literal)], OperatorKind::Axiom, 0.0);
    }

    /// Adds a goal's sequential counter, and returns the nodes that mean it is met once, twice and so on.
    fn counter(&mut self, goal: &GroundGoal) -> Vec<u32> {
        let mut count_nodes: Vec<u32> = Vec::new();
        // An upper limit is nothing to work towards.
        for instance in goal.instances.iter().filter(|_| !matches!(goal.aim, Aim::AtMost(..))) {
            let height = (count_nodes.len() + 1).min(goal.wanted).min(MAX_COUNTED);
            let next: Vec<u32> = (0..height).map(|_| self.node()).collect();
            for (count, &node) in next.iter().enumerate() {
                if let Some(&without) = count_nodes.get(count) {
                    self.operator(vec![without], vec![node], OperatorKind::Axiom, 0.0);
                }
                let below = count.checked_sub(1).map(|count| count_nodes[count]);
                for alternative in instance {
                    self.operator(
                        alternative.iter().copied().chain(below).collect(),
                        vec![node],
                        OperatorKind::Axiom,
                        0.0,
                    );
                }
            }
            count_nodes = next;
        }
        count_nodes
    }
}

/// For each node, the operators that have it in the list that `of` returns.
fn index_by(nodes: u32, operators: &[Operator], of: fn(&Operator) -> &[u32]) -> Vec<Vec<u32>> {
    let mut index = vec![Vec::new(); nodes as usize];
    (0..).zip(operators).for_each(|(number, operator)| {
        of(operator).iter().for_each(|&node| index[node as usize].push(number))
    });
    index
}

impl DeleteRelaxation {
    /// Builds the relaxation. Returns `None` if `stop` falls due.
    pub fn of(task: &GroundTask, stop: &Stop) -> Option<Self> {
        let unless_stopped = || (!stop.is_due()).then_some(());
        let literals = 2 * task.bits as u32;
        let mut builder = RelaxationBuilder {
            operators: Vec::new(),
            nodes: literals + 1,
            always: literals,
            rule_nodes: FxHashMap::default(),
        };
        let operators_of_action: Vec<Vec<u32>> = (0..)
            .zip(&task.actions)
            .map(|(index, action)| unless_stopped().map(|()| builder.action(index, action)))
            .collect::<Option<_>>()?;
        task.derived.iter().for_each(|derived| builder.derived(derived));
        let first_count_node = builder.nodes;
        let goal_counters: Vec<Vec<u32>> = task.goals.iter().map(|goal| builder.counter(goal)).collect();

        unless_stopped()?;

        // Backward relevance analysis: only the operators that can lead to a goal are kept.
        let (all_operators, all_costs): (Vec<Operator>, Vec<f64>) = builder.operators.into_iter().unzip();
        let achievers = index_by(builder.nodes, &all_operators, |operator| &operator.effects);
        let (mut useful, mut kept) = (vec![false; builder.nodes as usize], vec![false; all_operators.len()]);
        let mut pending = goal_counters.concat();
        while let Some(node) = pending.pop() {
            if !std::mem::replace(&mut useful[node as usize], true) {
                for &operator in achievers[node as usize]
                    .iter()
                    .filter(|&&operator| !std::mem::replace(&mut kept[operator as usize], true))
                {
                    pending.extend(&all_operators[operator as usize].preconditions);
                }
            }
        }
        let (mut operators, mut costs, mut renumbered) =
            (Vec::new(), Vec::new(), vec![NO_INDEX; all_operators.len()]);
        let mut guards: Vec<Vec<u32>> = vec![Vec::new(); literals as usize];
        for (old, mut operator) in all_operators.into_iter().enumerate().filter(|(old, _)| kept[*old]) {
            operator.effects.retain(|&node| useful[node as usize]);
            let is_guard = |node: u32| node < literals && achievers[node as usize].is_empty();
            for node in operator.preconditions.extract_if(.., |node| is_guard(*node)) {
                guards[node as usize].push(operators.len() as u32);
            }
            operator.preconditions.extend(operator.preconditions.is_empty().then_some(builder.always));
            renumbered[old] = operators.len() as u32;
            operators.push(operator);
            costs.push(all_costs[old]);
        }
        unless_stopped()?;
        let renumber = |paid: &Vec<u32>| {
            paid.iter()
                .map(|&operator| renumbered[operator as usize])
                .filter(|&operator| operator != NO_INDEX)
                .collect()
        };
        let consumers = index_by(builder.nodes, &operators, |operator| &operator.preconditions);
        let ends = operators.iter().scan(0, |end, operator| {
            *end += operator.effects.len() as u32;
            Some(*end)
        });
        Some(Self {
            precondition_literals: (0..literals)
                .filter(|&literal| !consumers[literal as usize].is_empty())
                .collect(),
            consumers,
            guards: (0..).zip(guards).filter(|(_, operators)| !operators.is_empty()).collect(),
            flat_effects: operators.iter().flat_map(|operator| &operator.effects).copied().collect(),
            effects_start: [0].into_iter().chain(ends).collect(),
            achievers: index_by(builder.nodes, &operators, |operator| &operator.effects),
            precondition_counts: operators
                .iter()
                .map(|operator| operator.preconditions.len() as u32)
                .collect(),
            operators_of_action: operators_of_action.iter().map(renumber).collect(),
            operators,
            costs,
            goal_counters,
            is_achievable: task.achievable_literals(),
            first_count_node,
            literals,
            always: builder.always,
        })
    }

    /// The operator that takes a ground action. `None` if the action leads to no goal.
    pub fn operator_of(&self, action: u32) -> Option<u32> {
        let is_own = |operator: &u32| self.operators[*operator as usize].kind == OperatorKind::Action(action);
        self.operators_of_action[action as usize].last().copied().filter(is_own)
    }

    #[inline]
    pub fn effects(&self, operator: u32) -> &[u32] {
        &self.flat_effects[self.effects_start[operator as usize] as usize
            ..self.effects_start[operator as usize + 1] as usize]
    }
}
