//! Finds the actions that cannot happen in a drawn domain, at a small part of the cost of grounding it. Most of
//! a large domain's actions belong to other premises than the one that was drawn.

use super::aim::Reasons;
use super::atoms::{Atoms, Truth};
use crate::anytime::Stop;
use crate::story::model::formula::{Condition, Param};
use crate::story::model::lifted::{Action, LiftedDomain, Repeats};
use crate::story::model::term::EntityId;

/// Whether the action's conditions may hold for some arguments, given what `atoms` takes to be changeable.
fn may_happen<'a>(
    domain: &LiftedDomain,
    atoms: &mut Atoms<'a>,
    action: &'a Action,
    reasons: Reasons,
) -> bool {
    let mut bindings = |bound: &[EntityId], params: &[Param], repeats, when: &'a [Condition]| {
        let mut may_hold =
            |index: usize, binding: &[EntityId]| atoms.condition(&when[index], binding) != Truth::Never;
        domain.bindings_where(bound, params, repeats, when, &mut may_hold)
    };
    bindings(&[], &action.params, Repeats::Forbidden, &action.preconditions).iter().any(|arguments| {
        reasons == Reasons::Preferred
            || action.reasons.is_empty()
            || action
                .reasons
                .iter()
                .any(|it| !bindings(arguments, &it.params, Repeats::Allowed, &it.when).is_empty())
    })
}

/// Sets the believability of the actions that can never happen to 0. An action counts as possible once its
/// conditions could hold if every fact that the possible actions change could be changed at will.
pub fn forbid_impossible_actions(domain: &mut LiftedDomain, reasons: Reasons, stop: &Stop) {
    let mut is_possible = vec![false; domain.actions.len()];
    loop {
        let mut atoms = Atoms::changed_by(domain, &is_possible);
        let mut has_grown = false;
        for (action, is_possible) in domain.actions.iter().zip(&mut is_possible) {
            if stop.is_due() {
                return;
            }
            if !*is_possible && action.believability > 0.0 && may_happen(domain, &mut atoms, action, reasons)
            {
                (*is_possible, has_grown) = (true, true);
            }
        }
        if !has_grown {
            break;
        }
    }
    for (action, _) in domain.actions.iter_mut().zip(is_possible).filter(|(_, is_possible)| !is_possible) {
        action.believability = 0.0;
    }
}
