//! Reads a domain's declarations: its attributes, facts, places, actors and items.

use super::facts::read_facts;
use super::formula::{check_name, named_entries};
use super::node::Node;
use crate::input::{InputError, look_up};
use crate::story::model::english::with_article;
use crate::story::model::lifted::{Attribute, Entity, LiftedDomain, Pronouns};
use crate::story::model::term::EntityKind;

const MAX_ENTITIES: usize = 500;
const PRONOUNS: [(&str, Pronouns); 4] =
    [("he", Pronouns::He), ("she", Pronouns::She), ("it", Pronouns::It), ("they", Pronouns::They)];

pub fn read_declarations(root: &Node, domain: &mut LiftedDomain) -> Result<(), InputError> {
    read_facts(root, domain)?;
    // Places come first, then actors, because an entity's `at` must name something that has been read.
    for (section, kind) in
        [("places", EntityKind::Place), ("actors", EntityKind::Actor), ("items", EntityKind::Item)]
    {
        for (key, node) in named_entries(root, section, MAX_ENTITIES)? {
            if domain.find(key, None).is_ok() {
                return Err(node.error(format!("`{key}` already names something else")));
            }
            let entity = read_entity(key, kind, node, domain)?;
            domain.entities.push(entity);
        }
        if kind != EntityKind::Item && domain.all(kind).next().is_none() {
            return Err(root.error(format!("a domain needs at least one of [{section}]")));
        }
    }
    Ok(())
}

fn read_entity(
    key: &str,
    kind: EntityKind,
    node: &Node,
    domain: &LiftedDomain,
) -> Result<Entity, InputError> {
    let own_keys: &[&str] = match kind {
        EntityKind::Actor => &["short", "pronouns", "intro", "at", "absent"],
        EntityKind::Item => &["a", "the", "at", "absent"],
        EntityKind::Place => &["preposition"],
    };
    let attributes = domain
        .attributes
        .iter()
        .filter(|attribute| attribute.kind == Some(kind))
        .map(|attribute| attribute.name.as_str());
    node.allow(
        &["name", "traits"].into_iter().chain(own_keys.iter().copied()).chain(attributes).collect::<Vec<_>>(),
    )?;

    let given = node.text_or("name", key)?;
    let (first_mention, name) = match kind {
        EntityKind::Item => {
            (node.text_or("a", &with_article(&given))?, node.text_or("the", &format!("the {given}"))?)
        }
        _ => (given.clone(), node.text_or("short", &given)?),
    };
    let pronouns = match node.get("pronouns") {
        Some(node) => {
            PRONOUNS[node.parsed(|text| look_up("pronoun", text, PRONOUNS.map(|(name, _)| name)))?].1
        }
        None if kind == EntityKind::Actor => Pronouns::They,
        None => Pronouns::It,
    };
    let start = match kind {
        EntityKind::Place => None,
        EntityKind::Actor => {
            Some(node.require("at")?.parsed(|name| domain.find(name, Some(EntityKind::Place)))?)
        }
        EntityKind::Item => {
            let holders = || {
                domain
                    .entities
                    .iter()
                    .filter(|entity| entity.kind != EntityKind::Item)
                    .map(|entity| entity.key.as_str())
            };
            Some(node.require("at")?.parsed(|name| look_up("place or actor", name, holders()))?)
        }
    };
    let value = |attribute: &Attribute| {
        node.get(&attribute.name)
            .filter(|_| attribute.kind == Some(kind))
            .map_or(Ok(attribute.start), |node| node.whole(0, attribute.max))
    };
    let read_trait = |name: &str| check_name(name).map(|()| name.to_lowercase());
    Ok(Entity {
        key: key.to_owned(),
        kind,
        bare_name: if kind == EntityKind::Item {
            given
        } else {
            name.strip_prefix("the ").unwrap_or(&name).to_owned()
        },
        first_mention,
        name,
        preposition: node.text_or("preposition", "at")?,
        pronouns,
        intro: node.text_or("intro", "")?,
        traits: node.list("traits").iter().map(|node| node.parsed(read_trait)).collect::<Result<_, _>>()?,
        start,
        values: domain.attributes.iter().map(value).collect::<Result<_, _>>()?,
        details: vec![None; domain.details.len()],
        absent: node.flag("absent")?,
    })
}
