//! Reads what a domain is made of: attributes, facts, actors, items and places.

use super::formula::RESERVED;
use super::node::Node;
use super::{Attribute, Domain, Entity, Fact, Id, Kind, Pronouns};
use crate::input::InputError;
use crate::input::look_up;

const MAX_ENTITIES: usize = 500;
const MAX_DECLARATIONS: usize = 200;
const MAX_FACT_ARGUMENTS: usize = 3;
const MAX_ATTRIBUTE: i32 = 100;
const KINDS: [(&str, Kind); 3] = [("actor", Kind::Actor), ("item", Kind::Item), ("place", Kind::Place)];

impl Kind {
    pub const ALL: [Self; 3] = [Self::Actor, Self::Item, Self::Place];

    pub fn named(name: &str) -> Result<Self, String> {
        look_up("kind", name, KINDS.map(|(name, _)| name)).map(|index| KINDS[index].1).map_err(String::from)
    }

    pub fn name(self) -> &'static str {
        KINDS[self as usize].0
    }
}

/// A name must be able to stand in a condition, a template and a flag.
pub fn check_name(name: &str) -> Result<(), String> {
    if name.is_empty() || name.contains(['(', ')', ',', '{', '}', '.', ':', '=', '<', '>']) {
        return Err(format!("`{name}` cannot be a name: it is empty, or holds one of ( ) , {{ }} . : = < >"));
    }
    if RESERVED.contains(&name.to_lowercase().as_str()) {
        return Err(format!("`{name}` is a word of the language; choose another name"));
    }
    Ok(())
}

/// A section's entries, each with a usable name.
pub fn named<'a>(root: &'a Node, key: &str, most: usize) -> Result<&'a [(String, Node)], InputError> {
    let entries = root.section(key)?;
    if let Some((_, extra)) = entries.get(most) {
        return Err(extra.error(format!("there are more {key} than the limit of {most}")));
    }
    entries.iter().try_for_each(|(name, node)| check_name(name).map_err(|cause| node.error(cause)))?;
    Ok(entries)
}

pub fn read_cast(root: &Node, domain: &mut Domain) -> Result<(), InputError> {
    for (name, node) in named(root, "attributes", MAX_DECLARATIONS)? {
        node.allow(&["of", "max"])?;
        let (kind, max) =
            (node.require("of")?.parsed(Kind::named)?, node.require("max")?.whole(1, MAX_ATTRIBUTE)?);
        domain.attributes.push(Attribute { name: name.clone(), kind, max });
    }
    for (name, node) in named(root, "facts", MAX_DECLARATIONS)? {
        domain.facts.push(read_fact(name, node)?);
    }
    // Places, then actors, so that each thing's start is known before it is needed.
    for (section, kind) in [("places", Kind::Place), ("actors", Kind::Actor), ("items", Kind::Item)] {
        for (key, node) in named(root, section, MAX_ENTITIES)? {
            if domain.find(key, None).is_ok() {
                return Err(node.error(format!("`{key}` already names something else")));
            }
            let entity = read_entity(key, kind, node, domain)?;
            domain.entities.push(entity);
        }
        if kind != Kind::Item && domain.all(kind).next().is_none() {
            return Err(root.error(format!("a domain needs at least one of [{section}]")));
        }
    }
    Ok(())
}

fn read_fact(name: &str, node: &Node) -> Result<Fact, InputError> {
    let kinds = if node.is_table() { node.allow(&["of", "out", "mutual"])?.list("of") } else { node.items() };
    let kinds = kinds.iter().map(|kind| kind.parsed(Kind::named)).collect::<Result<Vec<_>, _>>()?;
    let fact = Fact { name: name.to_owned(), kinds, out: node.flag("out")?, mutual: node.flag("mutual")? };
    match fact.kinds.as_slice() {
        kinds if kinds.len() > MAX_FACT_ARGUMENTS => {
            Err(node.error(format!("a fact is about {MAX_FACT_ARGUMENTS} things at most")))
        }
        kinds if fact.out && kinds != [Kind::Actor] => {
            Err(node.error("only a fact of one actor can be `out`"))
        }
        kinds if fact.mutual && !matches!(kinds, [a, b] if a == b) => {
            Err(node.error("only a fact of two things of one kind can be `mutual`"))
        }
        _ => Ok(fact),
    }
}

fn read_entity(key: &str, kind: Kind, node: &Node, domain: &Domain) -> Result<Entity, InputError> {
    let own_keys: &[&str] = match kind {
        Kind::Actor => &["short", "pronouns", "intro", "at", "absent"],
        Kind::Item => &["a", "the", "at", "absent"],
        Kind::Place => &["preposition"],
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
    let (first_name, name) = match kind {
        Kind::Item => {
            let article =
                if given.to_lowercase().starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
            (node.text_or("a", &format!("{article} {given}"))?, node.text_or("the", &format!("the {given}"))?)
        }
        _ => (given.clone(), node.text_or("short", &given)?),
    };
    let pronouns = match node.get("pronouns") {
        Some(node) => {
            node.parsed(|text| look_up("pronoun", text, ["he", "she", "it", "they"]).map_err(String::from))?
        }
        None => {
            if kind == Kind::Actor {
                3
            } else {
                2
            }
        }
    };
    let start = match kind {
        Kind::Place => None,
        Kind::Actor => Some(node.require("at")?.parsed(|name| domain.find(name, Some(Kind::Place)))?),
        Kind::Item => {
            let holders = || {
                domain
                    .entities
                    .iter()
                    .filter(|entity| entity.kind != Kind::Item)
                    .map(|entity| entity.key.as_str())
            };
            Some(
                node.require("at")?
                    .parsed(|name| look_up("place or actor", name, holders()).map_err(String::from))?,
            )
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
        bare_name: if kind == Kind::Item {
            given
        } else {
            name.strip_prefix("the ").unwrap_or(&name).to_owned()
        },
        first_name,
        name,
        preposition: node.text_or("preposition", "at")?,
        pronouns: [Pronouns::He, Pronouns::She, Pronouns::It, Pronouns::They][pronouns],
        intro: node.text_or("intro", "")?,
        traits: node.list("traits").iter().map(|node| node.parsed(read_trait)).collect::<Result<_, _>>()?,
        start,
        values: domain.attributes.iter().map(value).collect::<Result<_, _>>()?,
        absent: node.flag("absent")?,
    })
}

impl Domain {
    /// The entity with this key, of one kind or of any.
    pub fn find(&self, key: &str, kind: Option<Kind>) -> Result<Id, String> {
        let ids: Vec<Id> = (0..self.entities.len())
            .filter(|&id| kind.is_none_or(|kind| self.entities[id].kind == kind))
            .collect();
        look_up(kind.map_or("name", Kind::name), key, ids.iter().map(|&id| self.entities[id].key.as_str()))
            .map(|index| ids[index])
            .map_err(String::from)
    }
}
