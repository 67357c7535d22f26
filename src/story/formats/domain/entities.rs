//! Reads a domain's declarations: its attributes, facts, places, actors and items.

use super::formula::check_name;
use super::node::Node;
use crate::input::{InputError, look_up};
use crate::story::model::lifted::{Attribute, Entity, Fact, LiftedDomain, Pronouns};
use crate::story::model::term::EntityKind;

const MAX_ENTITIES: usize = 500;
const MAX_DECLARATIONS: usize = 200;
const MAX_FACT_ARGUMENTS: usize = 3;
const MAX_ATTRIBUTE: i32 = 100;
const PRONOUNS: [(&str, Pronouns); 4] =
    [("he", Pronouns::He), ("she", Pronouns::She), ("it", Pronouns::It), ("they", Pronouns::They)];

/// The entries of the section `key`. It is an error if there are more than `most`, or if a name is invalid.
pub fn named_entries<'a>(root: &'a Node, key: &str, most: usize) -> Result<&'a [(String, Node)], InputError> {
    let entries = root.section(key)?;
    if let Some((_, extra)) = entries.get(most) {
        return Err(extra.error(format!("there are more {key} than the limit of {most}")));
    }
    entries.iter().try_for_each(|(name, node)| check_name(name).map_err(|cause| node.error(cause)))?;
    Ok(entries)
}

pub fn read_declarations(root: &Node, domain: &mut LiftedDomain) -> Result<(), InputError> {
    for (name, node) in named_entries(root, "attributes", MAX_DECLARATIONS)? {
        node.allow(&["of", "max"])?;
        let (kind, max) =
            (node.require("of")?.parsed(EntityKind::named)?, node.require("max")?.whole(1, MAX_ATTRIBUTE)?);
        domain.attributes.push(Attribute { name: name.clone(), kind, max });
    }
    for (name, node) in named_entries(root, "facts", MAX_DECLARATIONS)? {
        domain.facts.push(read_fact(name, node)?);
    }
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

fn read_fact(name: &str, node: &Node) -> Result<Fact, InputError> {
    let kinds = if node.is_table() { node.allow(&["of", "out", "mutual"])?.list("of") } else { node.items() };
    let kinds = kinds.iter().map(|kind| kind.parsed(EntityKind::named)).collect::<Result<Vec<_>, _>>()?;
    let fact = Fact { name: name.to_owned(), kinds, out: node.flag("out")?, mutual: node.flag("mutual")? };
    match fact.kinds.as_slice() {
        kinds if kinds.len() > MAX_FACT_ARGUMENTS => {
            Err(node.error(format!("a fact is about {MAX_FACT_ARGUMENTS} things at most")))
        }
        kinds if fact.out && kinds != [EntityKind::Actor] => {
            Err(node.error("only a fact of one actor can be `out`"))
        }
        kinds if fact.mutual && !matches!(kinds, [a, b] if a == b) => {
            Err(node.error("only a fact of two things of one kind can be `mutual`"))
        }
        _ => Ok(fact),
    }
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
        .filter(|attribute| attribute.kind == kind)
        .map(|attribute| attribute.name.as_str());
    node.allow(
        &["name", "traits"].into_iter().chain(own_keys.iter().copied()).chain(attributes).collect::<Vec<_>>(),
    )?;

    let given = node.text_or("name", key)?;
    let (first_mention, name) = match kind {
        EntityKind::Item => {
            let article =
                if given.to_lowercase().starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
            (node.text_or("a", &format!("{article} {given}"))?, node.text_or("the", &format!("the {given}"))?)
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
            .filter(|_| attribute.kind == kind)
            .map_or(Ok(0), |node| node.whole(0, attribute.max))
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
        absent: node.flag("absent")?,
    })
}
