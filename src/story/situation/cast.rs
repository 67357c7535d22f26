//! Chooses which of a domain's actors are in one story.

use std::collections::{BTreeMap, BTreeSet};

use super::chance::Chance;
use super::pins::{CastPin, Pinned};
use crate::story::model::formula::{Condition, Param};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::situation::Pins;
use crate::story::model::term::{EntityId, EntityKind, Term};

/// How many actors a cast has beyond the largest count of a goal.
const SPARE_ACTORS: usize = 4;
/// A large count grows a cast no further than this, so that the domain can still be grounded.
const MAX_GROWN_CAST: usize = 16;

/// What a story's settings ask of the draw.
#[derive(Default)]
pub struct Demands {
    pub pins: Pins,
    /// The actors whose starts are set.
    pub placed: Vec<EntityId>,
    /// The actors who are left out.
    pub left_out: Vec<EntityId>,
    /// The entities that take part in the kept events.
    pub kept: Vec<EntityId>,
    /// The actions whose believability is raised.
    pub raised: Vec<usize>,
    /// The premises to try last, with the very last at the end.
    pub avoid: Vec<usize>,
}

/// The entities that some conditions name outright.
pub fn named_in<'a>(conditions: impl IntoIterator<Item = &'a Condition>) -> Vec<EntityId> {
    let (mut named, mut unread) = (Vec::new(), Vec::from_iter(conditions));
    while let Some(condition) = unread.pop() {
        named.extend(
            condition
                .terms
                .iter()
                .filter_map(|term| if let Term::Entity(id) = term { Some(*id) } else { None }),
        );
        unread.extend(condition.parts());
    }
    named
}

/// Marks as absent every actor outside the cast, which holds `needed` whatever its size. Returns false, and
/// does nothing, if neither the domain nor a pin limits the cast.
pub fn choose_cast(
    domain: &mut LiftedDomain,
    demands: &Demands,
    pinned: &Pinned,
    needed: &[EntityId],
    chance: Chance,
) -> bool {
    let largest_count = domain.default_goals.iter().map(|spec| spec.count).max().unwrap_or(0);
    let (size, listed) = match (&pinned.cast, domain.situation.cast) {
        (Some(CastPin::Actors(actors)), _) => (0, actors.as_slice()),
        (Some(CastPin::Size(size)), _) => (*size, &[][..]),
        (None, Some(size)) => (size.max((largest_count + SPARE_ACTORS).min(MAX_GROWN_CAST)), &[][..]),
        (None, None) => return false,
    };
    let available = chance.shuffle(domain.all(EntityKind::Actor).filter(|&id| !domain.entities[id].absent));
    let among = |ids: &mut dyn Iterator<Item = EntityId>| -> BTreeSet<EntityId> {
        ids.filter(|id| available.contains(id)).collect()
    };
    let mut cast =
        among(&mut needed.iter().chain(listed).copied().chain(always_needed(domain, demands, pinned)));
    // Pins for more actors than there is room for only say what each is like, if they are drawn.
    let described = among(&mut pinned.described(domain));
    if described.len() <= size {
        cast.extend(described);
    }
    if size > 0 {
        for name in wanted_traits(domain, demands, chance.of("traits")) {
            let has_it = |id: &&EntityId| domain.entities[**id].traits.iter().any(|own| own == name);
            if cast.len() < size && !cast.iter().any(|id| has_it(&id)) {
                cast.extend(available.iter().find(has_it));
            }
        }
    }
    for &id in &available {
        if cast.len() < size {
            cast.insert(id);
        }
        domain.entities[id].absent = !cast.contains(&id);
    }
    true
}

/// The entities that the domain, the settings, the pins and the goals need, whichever premise is drawn.
pub fn always_needed(domain: &LiftedDomain, demands: &Demands, pinned: &Pinned) -> Vec<EntityId> {
    let goals = domain.default_goals.iter().filter_map(|spec| domain.goal(&spec.goal).ok());
    let mut needed = named_in(goals.flat_map(|goal| &domain.goals[goal].when));
    needed.extend(domain.situation.always.iter().chain(&demands.placed).chain(&demands.kept));
    needed.extend(pinned.bound());
    needed
}

/// The traits that are the types of actors. Those of goals and raised actions come first, and the others the
/// more often first the more actions use them.
fn wanted_traits<'a>(domain: &'a LiftedDomain, demands: &Demands, chance: Chance) -> Vec<&'a str> {
    let traits = |params: &'a [Param]| {
        let actors = params.iter().filter(|param| param.of.kind == EntityKind::Actor);
        actors.filter_map(|param| param.of.with_trait.as_deref())
    };
    let mut uses: BTreeMap<&str, f64> = BTreeMap::new();
    for action in domain.actions.iter().filter(|action| action.believability > 0.0) {
        traits(&action.params).for_each(|name| *uses.entry(name).or_default() += 1.0);
    }
    let names: Vec<&str> = uses.keys().copied().collect();
    let goals = domain.default_goals.iter().filter_map(|spec| domain.goal(&spec.goal).ok());
    let pressing = goals
        .map(|goal| &domain.goals[goal].params)
        .chain(demands.raised.iter().map(|&action| &domain.actions[action].params));
    let others = chance.order(uses.values().map(|uses| uses * uses).enumerate());
    pressing.flat_map(|params| traits(params)).chain(others.into_iter().map(|index| names[index])).collect()
}
