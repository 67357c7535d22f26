//! Finds the actor from whose side a story is told.

use crate::input::{ValueError, look_up};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::term::{EntityId, EntityKind};

/// The view that tells everything.
pub const ALL: &str = "all";

/// The viewer in a drawn domain, or `None` if everything is told. `view` is the setting.
pub fn viewer(domain: &LiftedDomain, view: Option<&str>) -> Result<Option<EntityId>, ValueError> {
    let Some(name) = view else { return Ok(default_viewer(domain)) };
    match find_actor(domain, name) {
        Ok(Some(id)) if domain.entities[id].absent => Err(unknown(domain, name)),
        found => found,
    }
}

/// The viewer when the settings name none, who is the sleuth of a mystery.
pub fn default_viewer(domain: &LiftedDomain) -> Option<EntityId> {
    domain.actors_for(&domain.mystery.as_ref()?.sleuth).first().copied()
}

/// The actor with this key, or else with this full or short name, whether or not they are in the cast. `None`
/// for `all`.
pub fn find_actor(domain: &LiftedDomain, name: &str) -> Result<Option<EntityId>, ValueError> {
    if look_up("view", name, [ALL]).is_ok() {
        return Ok(None);
    }
    let is_called = |&id: &EntityId| {
        let actor = &domain.entities[id];
        look_up("name", name, [&*actor.first_mention, &actor.name, &actor.bare_name]).is_ok()
    };
    let by_name =
        || domain.all(EntityKind::Actor).filter(is_called).min_by_key(|&id| domain.entities[id].absent);
    let found = domain.find(name, Some(EntityKind::Actor)).ok().or_else(by_name);
    found.map(Some).ok_or_else(|| unknown(domain, name))
}

fn unknown(domain: &LiftedDomain, name: &str) -> ValueError {
    let cast = domain.all(EntityKind::Actor).map(|id| &domain.entities[id]).filter(|actor| !actor.absent);
    let known = cast.map(|actor| actor.key.clone()).chain([ALL.to_owned()]).collect();
    ValueError::UnknownName { what: "member of the cast", name: name.to_owned(), known }
}
