//! Merges a file over the built-in domain that it extends.

use super::ENTITY_SECTIONS;
use super::clashes::{rename_clashes, traits_of};
use super::draws::{Mentions, has_attribute, keep_backstories, keep_in_cast, keep_names, keep_own_cast};
use super::released::ReleasedKeys;
use super::rename::declared_params;
use crate::input::{is_misspelling, look_up, nearest};
use crate::story::formats::domain::node::{Node, Value};

/// `own` merged over `base`. `earlier` has the keys of the base's versions since `own` was written, oldest first.
pub fn extend(mut base: Node, mut own: Node, earlier: &[ReleasedKeys]) -> Node {
    for released in earlier.iter().rev() {
        rename_clashes(&mut base, &own, released);
        own.remove("version");
    }
    let mut mentions = Mentions::default();
    let version_1 = earlier.first().filter(|released| released.version == 1);
    if let Some(released) = version_1 {
        keep_backstories(&mut base, &own, released);
        keep_own_cast(&mut base, &own, released);
        keep_newer_parts(&base, &mut own, released);
        yield_to_attributes(&mut base, &own);
        mentions = Mentions::of(&own, &base, released);
        // The file's own actions serve no want, and its changes may cut the base's off from theirs.
        base.set("reasons", Value::Text("preferred".to_owned()));
    }
    note_misspelt_entries(&base, &mut own);
    let base_traits = traits_of(&base);
    keep_names(&mut base, &own, &mentions);
    let is_new = |key: &&String| base.get("actors").is_none_or(|actors| actors.get(key).is_none());
    let own_actors: Vec<String> =
        own.entries_of("actors").iter().map(|it| &it.0).filter(is_new).cloned().collect();

    let can_declare_traits = base.get("version").is_some_and(|it| matches!(it.value, Value::Number(2.0..)));
    let mut root = base.merged(own);
    if version_1.is_some() && !has_attribute(&root, "always") {
        keep_in_cast(&mut root, &own_actors, &mentions);
    }
    if can_declare_traits {
        declare_lost_traits(&mut root, base_traits);
    }
    root
}

/// Takes from the base's entities and draws the newer keys that the file uses as the names of attributes.
fn yield_to_attributes(base: &mut Node, own: &Node) {
    for key in ["always", "plural", "weight"].into_iter().filter(|key| has_attribute(own, key)) {
        for (section, _) in ENTITY_SECTIONS {
            base.entries_of_mut(section).iter_mut().for_each(|(_, entity)| drop(entity.remove(key)));
        }
        for from in base.entries_of_mut("draws").iter_mut().filter_map(|(_, draw)| draw.get_mut("from")) {
            from.items_mut().iter_mut().for_each(|entry| drop(entry.remove(key)));
        }
    }
}

/// Where the file restates a fact or a list of parameters, adds what the base has gained there since.
fn keep_newer_parts(base: &Node, own: &mut Node, released: &ReleasedKeys) {
    let in_base = |section, key: &str| base.get(section).and_then(|section| section.get(key));
    for (key, fact) in own.entries_of_mut("facts") {
        if let Some(private) = in_base("facts", key).and_then(|fact| fact.get("private"))
            && !fact.is_table()
        {
            fact.value =
                Value::Table(vec![("of".to_owned(), fact.clone()), ("private".to_owned(), private.clone())]);
        }
    }
    for (section, list) in [("actions", "params"), ("goals", "for"), ("endings", "for")] {
        for (key, entry) in
            own.entries_of_mut(section).iter_mut().filter(|(_, entry)| entry.get(list).is_some())
        {
            let (Some(old), Some(newer)) = (released.get(section, key), in_base(section, key)) else {
                continue;
            };
            let gained = newer.list(list).get(old.len()..).unwrap_or_default();
            if !gained.is_empty() && old.iter().all(|old| declared_params(entry).any(|own| own == old)) {
                entry.set(list, Value::List([entry.list(list), gained].concat()));
            }
        }
    }
}

/// Declares each of the base's traits that no entity has any longer, so that what tests for it still reads.
fn declare_lost_traits(root: &mut Node, base_traits: Vec<(String, String)>) {
    let kept = traits_of(root);
    for (name, kind) in base_traits.into_iter().filter(|(name, _)| kept.iter().all(|(own, _)| own != name)) {
        if root.get("traits").is_none() {
            root.set("traits", Value::Table(Vec::new()));
        }
        root.get_mut("traits").into_iter().for_each(|traits| traits.set(&name, Value::Text(kind.clone())));
    }
}

/// An entry that the base lacks, and that is too incomplete to be a new one, was meant to change one of the
/// base's. It is noted and dropped, since "`params` is missing" would not help.
fn note_misspelt_entries(base: &Node, own: &mut Node) {
    for (section, what, essential) in [
        ("actions", "action", "params"),
        ("goals", "goal", "when"),
        ("actors", "actor", "at"),
        ("items", "item", "at"),
        ("parts", "part", "who"),
        ("outcomes", "outcome", "for"),
        ("eliminations", "elimination", "when"),
        ("notes", "note", "when"),
    ] {
        let known = || base.entries_of(section).iter().map(|(key, _)| key.as_str());
        for (key, entry) in own.entries_of(section).to_vec() {
            if let Err(cause) = look_up(what, &key, known())
                && entry.get(essential).is_none()
                && nearest(&key, known()).is_some_and(|meant| is_misspelling(&key, meant))
            {
                entry.note(cause);
                own.get_mut(section).and_then(|section| section.remove(&key));
            }
        }
    }
}
