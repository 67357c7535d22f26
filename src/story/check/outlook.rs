//! What may ever hold in one situation, asked in the terms of the lifted domain.

use crate::story::grounding::reachability::Reach;
use crate::story::model::formula::{Condition, Predicate};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::term::{EntityId, EntityKind, Term};
use crate::story::model::world::World;

/// A simple statement that never has the wanted truth value.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Need {
    pub predicate: Predicate,
    pub ids: Vec<EntityId>,
    pub value: bool,
}

/// `Ok` if something may hold. If not, the needs of which any one would bring it nearer.
pub type Prospect = Result<(), Vec<Need>>;

fn any(prospects: impl IntoIterator<Item = Prospect>) -> Prospect {
    let needs: Option<Vec<Vec<Need>>> = prospects.into_iter().map(Result::err).collect();
    needs.map_or(Ok(()), |needs| Err(needs.concat()))
}

fn all(prospects: impl IntoIterator<Item = Prospect>) -> Prospect {
    prospects.into_iter().collect()
}

/// `any` if `is_any`, and otherwise `all`.
fn quantify(is_any: bool, prospects: impl IntoIterator<Item = Prospect>) -> Prospect {
    if is_any { any(prospects) } else { all(prospects) }
}

pub struct Outlook<'a> {
    pub domain: &'a LiftedDomain,
    reach: &'a Reach,
    start: World<'a>,
}

impl<'a> Outlook<'a> {
    pub fn new(reach: &'a Reach) -> Self {
        Self { domain: &reach.domain, reach, start: World::new(&reach.domain) }
    }

    pub fn of_all(&self, conditions: &[Condition], binding: &[EntityId]) -> Prospect {
        all(conditions.iter().map(|condition| self.of(condition, binding, true)))
    }

    /// The prospect that `condition` holds or, if `holds` is false, that it fails.
    fn of(&self, condition: &Condition, binding: &[EntityId], holds: bool) -> Prospect {
        let value = condition.positive == holds;
        let conjunction = |parts: &[Condition], binding: &[EntityId]| {
            quantify(!value, parts.iter().map(|part| self.of(part, binding, value)))
        };
        let at_place = |here| {
            let choices = self.domain.expand(&condition.terms, binding, here);
            quantify(value, choices.into_iter().map(|ids| self.of_simple(&condition.predicate, ids, value)))
        };
        match (&condition.predicate, binding.first()) {
            (Predicate::AnyOf(lists), _) => {
                quantify(value, lists.iter().map(|all| conjunction(all, binding)))
            }
            (Predicate::Exists(of, body), _) => quantify(
                value,
                self.domain.members(of).map(|id| conjunction(body, &[binding, &[id]].concat())),
            ),
            (_, Some(&first)) if condition.terms.contains(&Term::Here) && !self.is_place(first) => any(self
                .places()
                .map(|place| at_place(Some(place)).and_then(|()| self.of_being_at(first, place)))),
            (_, first) => at_place(first.copied()),
        }
    }

    fn is_place(&self, id: EntityId) -> bool {
        self.domain.entities[id].kind == EntityKind::Place
    }

    fn places(&self) -> impl Iterator<Item = EntityId> + use<'a> {
        self.domain.all(EntityKind::Place)
    }

    fn of_being_at(&self, thing: EntityId, place: EntityId) -> Prospect {
        self.of_simple(&Predicate::At, vec![thing, place], true)
    }

    fn of_simple(&self, predicate: &Predicate, ids: Vec<EntityId>, value: bool) -> Prospect {
        if *predicate == Predicate::Together && ids[0] != ids[1] {
            return self.of_meeting(ids[0], ids[1], value);
        }
        let at_start = || self.start.is_true(predicate, &ids) == value;
        let may_hold = self.reach.may_be(predicate, &ids, value).unwrap_or_else(at_start);
        if may_hold { Ok(()) } else { Err(vec![Need { predicate: predicate.clone(), ids, value }]) }
    }

    fn of_meeting(&self, one: EntityId, other: EntityId, value: bool) -> Prospect {
        let at_place =
            |place| match [one, other].map(|id| self.of_simple(&Predicate::At, vec![id, place], value)) {
                // A place that neither can reach is no way to bring them together.
                [Err(_), Err(_)] if value => Err(Vec::new()),
                both => quantify(!value, both),
            };
        quantify(value, self.places().map(at_place))
    }
}
