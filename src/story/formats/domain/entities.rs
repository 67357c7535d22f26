//! Reads a domain's declarations: its facts, details, traits, places, actors and items.

use std::collections::HashSet;

use super::entries::each_entry;
use super::error::SyntaxError;
use super::facts::read_facts;
use super::formula::check_name;
use super::mistakes::all;
use super::node::{Node, ReadResult, read_each};
use crate::input::look_up;
use crate::story::model::lifted::{Entity, LiftedDomain, Pronouns};
use crate::story::model::situation::{Detail, Field};
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::situation::RESERVED_KEYS;

pub const MAX_ENTITIES: usize = 500;
pub const MAX_DECLARATIONS: usize = 200;
/// Places come first, then actors, because an entity's `at` must name something that has been read.
const SECTIONS: [(&str, EntityKind); 3] =
    [("places", EntityKind::Place), ("actors", EntityKind::Actor), ("items", EntityKind::Item)];
const PRONOUNS: [(&str, Pronouns); 4] =
    [("he", Pronouns::He), ("she", Pronouns::She), ("it", Pronouns::It), ("they", Pronouns::They)];
/// The keys of entities and entries, and the forms of slots, with which a detail would be confused.
const TAKEN_NAMES: &str = "name short a the plural preposition intro traits pronouns absent always draws weight \
    for he him his himself bare in was why";

pub fn read_declarations(root: &Node, domain: &mut LiftedDomain) -> ReadResult<()> {
    read_facts(root, domain)?;
    domain.details =
        each_entry(root, "details", MAX_DECLARATIONS, |name, node| read_detail(name, node, domain));
    domain.drawn_traits = each_entry(root, "traits", MAX_DECLARATIONS, |name, node| {
        Ok((name.to_lowercase(), node.parsed(EntityKind::named)?))
    });
    for (section, kind) in SECTIONS {
        each_entry(root, section, MAX_ENTITIES, |key, node| {
            let is_story_detail = |it: &Detail| it.kind.is_none() && it.name.eq_ignore_ascii_case(key);
            if domain.find(key, None).is_ok() || domain.details.iter().any(is_story_detail) {
                return Err(node.error(format!("`{key}` already names something else")));
            }
            let entity = read_entity(key, kind, node, domain)?;
            domain.entities.push(entity);
            Ok(())
        });
        declare_drawn_traits(root, section, kind, domain);
        if kind != EntityKind::Item && domain.all(kind).next().is_none() && !root.mistakes().any() {
            return Err(root.error(format!("a domain needs at least one of [{section}]")));
        }
    }
    Ok(())
}

/// The table that declares each entity.
pub fn entity_nodes<'a>(root: &'a Node, domain: &LiftedDomain) -> Vec<(EntityId, &'a Node)> {
    let node = |entity: &Entity| {
        let (section, _) = SECTIONS.iter().find(|section| section.1 == entity.kind)?;
        root.get(section)?.get(&entity.key)
    };
    domain.entities.iter().enumerate().filter_map(|(id, entity)| Some((id, node(entity)?))).collect()
}

/// An entity's value under a key, unless that key is also the name of one of its attributes, as it may be in a
/// file of version 1.
pub fn unless_attribute<'a>(
    node: &'a Node,
    key: &str,
    kind: EntityKind,
    domain: &LiftedDomain,
) -> Option<&'a Node> {
    node.get(key).filter(|_| attribute_names(Some(kind), domain).all(|name| !name.eq_ignore_ascii_case(key)))
}

pub fn attribute_names(kind: Option<EntityKind>, domain: &LiftedDomain) -> impl Iterator<Item = &str> {
    let own = domain.attributes.iter().filter(move |attribute| kind.is_some() && attribute.kind == kind);
    own.map(|attribute| attribute.name.as_str())
}

/// The attributes that a table sets, each with its value.
pub fn read_values(node: &Node, kind: EntityKind, domain: &LiftedDomain) -> ReadResult<Vec<(usize, i32)>> {
    let own = domain.attributes.iter().enumerate().filter(|(_, attribute)| attribute.kind == Some(kind));
    own.filter_map(|(index, it)| Some(node.get(&it.name)?.whole(0, it.max).map(|value| (index, value))))
        .collect()
}

pub fn read_traits(node: &Node) -> ReadResult<Vec<String>> {
    read_each(node.list("traits"), |node| node.parsed(|name| check_name(name).map(|()| name.to_lowercase())))
}

pub fn read_pronouns(node: &Node) -> ReadResult<Option<Pronouns>> {
    let index = |text: &str| look_up("pronoun", text, PRONOUNS.map(|(name, _)| name));
    node.get("pronouns").map(|node| Ok(PRONOUNS[node.parsed(index)?].1)).transpose()
}

/// Refuses a name for a draw or a detail that a pin could not be told by.
pub fn check_pin_name(name: &str, node: &Node) -> ReadResult<()> {
    if RESERVED_KEYS.contains(&name.to_lowercase().as_str()) {
        return Err(node.error(SyntaxError::ReservedName(name.to_owned())));
    }
    Ok(())
}

fn read_detail(name: &str, node: &Node, domain: &LiftedDomain) -> ReadResult<Detail> {
    check_pin_name(name, node)?;
    if TAKEN_NAMES.split_whitespace().any(|taken| taken.eq_ignore_ascii_case(name)) {
        return Err(node.error(SyntaxError::ReservedName(name.to_owned())));
    }
    let (kind, value) = if node.is_table() {
        let kind =
            node.allow(&["of", "default"])?.get("of").map(|of| of.parsed(EntityKind::named)).transpose()?;
        (kind, node.require("default")?.text()?)
    } else {
        (None, node.text()?)
    };
    if attribute_names(kind, domain).any(|attribute| attribute.eq_ignore_ascii_case(name)) {
        return Err(node.error(format!("`{name}` already names an attribute")));
    }
    Ok(Detail { name: name.to_owned(), kind, value: value.to_owned() })
}

/// Declares the traits that draws can give the entities of a section, so that formulas may use them. Any mistake
/// in a draw is reported when that is read.
fn declare_drawn_traits(root: &Node, section: &str, kind: EntityKind, domain: &mut LiftedDomain) {
    let lists = root.entries_of(section).iter().flat_map(|(_, entity)| entity.texts("draws"));
    let taken: HashSet<String> = lists.map(str::to_lowercase).collect();
    let draws = root.entries_of("draws").iter().filter(|(name, _)| taken.contains(&name.to_lowercase()));
    let traits = draws.flat_map(|(_, draw)| draw.list("from")).flat_map(|entry| entry.list("traits"));
    for name in traits.filter_map(|name| name.text().ok()) {
        let declared = (name.to_lowercase(), kind);
        if !domain.drawn_traits.contains(&declared) {
            domain.drawn_traits.push(declared);
        }
        if domain.drawn_traits.len() > MAX_DECLARATIONS {
            return root.note(format!(
                "[traits] and the draws have more traits than the limit of {MAX_DECLARATIONS}"
            ));
        }
    }
}

/// The places or holders that an entity may start at.
pub fn read_starts(node: &Node, kind: EntityKind, domain: &LiftedDomain) -> ReadResult<Vec<EntityId>> {
    if kind == EntityKind::Place {
        return Ok(Vec::new());
    }
    let at = node.require("at")?;
    if at.items().is_empty() {
        return Err(at.error("`at` needs at least one place"));
    }
    read_each(at.items(), |start| start.parsed(|name| domain.find_start(kind, name)))
}

fn read_entity(key: &str, kind: EntityKind, node: &Node, domain: &LiftedDomain) -> ReadResult<Entity> {
    let own_keys: &[&str] = match kind {
        EntityKind::Actor => &["pronouns", "at", "absent", "always"],
        EntityKind::Item => &["plural", "at", "absent"],
        EntityKind::Place => &[],
    };
    let fields = Field::all(Some(kind), &domain.details);
    let keys = fields.iter().map(|field| field.0).chain(["traits", "draws"]).chain(own_keys.iter().copied());
    node.allow(&keys.chain(attribute_names(Some(kind), domain)).collect::<Vec<_>>())?;

    let own = |key: &str| unless_attribute(node, key, kind, domain);
    let texts = fields.iter().filter_map(|&(key, field)| Some(own(key)?.text().map(|text| (field, text))));
    let awaits_pronouns =
        node.get("pronouns").is_some_and(|it| it.text().is_ok_and(|it| it.eq_ignore_ascii_case("any")));
    let (texts, plural, pronouns, starts, traits, values, absent) = all!(
        texts.collect::<ReadResult<Vec<_>>>(),
        own("plural").map(|_| node.flag("plural")).transpose(),
        if awaits_pronouns { Ok(None) } else { read_pronouns(node) },
        read_starts(node, kind, domain),
        read_traits(node),
        read_values(node, kind, domain),
        node.flag("absent"),
    )?;
    let mut entity = Entity {
        key: key.to_owned(),
        kind,
        first_mention: String::new(),
        name: String::new(),
        bare_name: String::new(),
        preposition: "at".to_owned(),
        pronouns: pronouns.unwrap_or(if kind == EntityKind::Actor { Pronouns::They } else { Pronouns::It }),
        awaits_pronouns,
        intro: String::new(),
        traits,
        start: starts.first().copied(),
        values: domain.attributes.iter().map(|attribute| attribute.start).collect(),
        details: vec![None; domain.details.len()],
        absent,
    };
    for (field, text) in [(Field::Name, key)].into_iter().chain(texts) {
        entity.describe(field, text.to_owned(), plural);
    }
    values.into_iter().for_each(|(attribute, value)| entity.values[attribute] = value);
    Ok(entity)
}
