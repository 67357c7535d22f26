//! Finds the names that an older file defines for itself and that its base has gained since, and renames
//! them in the base.

use std::collections::HashSet;

use super::ENTITY_SECTIONS;
use super::released::ReleasedKeys;
use super::rename::{Namespace, Renaming, declared_params};
use crate::story::formats::domain::node::Node;

/// For each section of version 1, the keys that a new entry needed. An entry that lacks one of them can only
/// be meant to adjust the base's.
const REQUIRED_KEYS: &[(&str, &[&str])] = &[
    ("attributes", &["of", "max"]),
    ("facts", &[]),
    ("places", &[]),
    ("actors", &["at"]),
    ("items", &["at"]),
    ("backstory", &["facts"]),
    ("actions", &["params", "believability", "say"]),
    ("goals", &["when"]),
    ("endings", &["say"]),
];
/// The same for the sections and the entries that version 2 brought.
const REQUIRED_KEYS_2: &[(&str, &[&str])] = &[
    ("counters", &["max"]),
    ("details", &[]),
    ("draws", &["from"]),
    ("premises", &[]),
    ("wants", &["for", "until", "say"]),
    ("threads", &["when", "about"]),
    ("actions", &["params", "automatic", "say"]),
];

/// The traits that a domain gives to entities or declares, each with the kind of entity that has it.
pub fn traits_of(root: &Node) -> Vec<(String, String)> {
    let declared =
        root.entries_of("traits").iter().filter_map(|(name, kind)| Some((name.as_str(), kind.text().ok()?)));
    let mut traits: Vec<(&str, &str)> = declared.collect();
    for (section, kind) in ENTITY_SECTIONS {
        for (_, entity) in root.entries_of(section) {
            let draws = entity.texts("draws").filter_map(|draw| root.get("draws")?.get(draw));
            let givers = draws.flat_map(|draw| draw.list("from")).chain([entity]);
            traits.extend(givers.flat_map(|giver| giver.texts("traits")).map(|name| (name, kind)));
        }
    }
    let mut seen = HashSet::new();
    let traits = traits.into_iter().map(|(name, kind)| (name.to_lowercase(), kind.to_owned()));
    traits.filter(|(name, _)| seen.insert(name.clone())).collect()
}

/// The keys of some sections, in lower case.
fn keys_of(root: &Node, sections: &[&str]) -> Vec<String> {
    sections.iter().flat_map(|section| root.entries_of(section)).map(|(key, _)| key.to_lowercase()).collect()
}

struct Clashes<'a> {
    base: &'a mut Node,
    own: &'a Node,
    released: &'a ReleasedKeys,
    /// Every word of both domains, in lower case, none of which a new name may be.
    taken: HashSet<String>,
}

pub fn rename_clashes(base: &mut Node, own: &Node, released: &ReleasedKeys) {
    let mut taken = HashSet::new();
    for root in [&*base, own] {
        root.visit_words(&mut |text| {
            let words = text.split(|letter: char| letter != '-' && !letter.is_alphanumeric());
            taken.extend(words.filter(|word| word.contains('-')).map(str::to_lowercase));
        });
    }
    let mut clashes = Clashes { base, own, released, taken };

    let mut predicates = clashes.defined(&["facts", "attributes", "counters"]);
    predicates.extend(traits_of(own).into_iter().map(|it| it.0).filter(|name| !released.has_trait(name)));
    let entities = clashes.defined(&Namespace::Entity.sections());
    // A detail may not be named like an attribute or an entity.
    let details = clashes.defined(&["details"]);
    clashes.rename(Namespace::Predicate, &[&predicates[..], &details].concat());
    clashes.rename(Namespace::Entity, &[&entities[..], &details].concat());
    clashes.rename(Namespace::Detail, &[predicates, entities, details].concat());
    for namespace in [Namespace::Goal, Namespace::Action, Namespace::Want, Namespace::Draw] {
        clashes.rename(namespace, &clashes.defined(&namespace.sections()));
    }
    for section in ["backstory", "endings", "premises", "threads"] {
        clashes.rename_entries(section);
    }
    for section in ["actions", "backstory", "endings", "goals", "premises", "wants", "threads"] {
        clashes.rename_params(section);
    }
}

impl Clashes<'_> {
    /// The keys in these sections that the file defines in full, and that the base did not have yet.
    fn defined(&self, sections: &[&str]) -> Vec<String> {
        let mut names = Vec::new();
        let later = if self.released.version > 1 { REQUIRED_KEYS_2 } else { &[] };
        for (section, required) in
            REQUIRED_KEYS.iter().chain(later).filter(|(section, _)| sections.contains(section))
        {
            let is_defined = |(key, entry): &&(String, Node)| {
                self.released.get(section, key).is_none()
                    && required.iter().all(|key| entry.get(key).is_some())
            };
            names
                .extend(self.own.entries_of(section).iter().filter(is_defined).map(|it| it.0.to_lowercase()));
        }
        names
    }

    fn unused_name(&mut self, old: &str) -> String {
        let mut numbered = (2..).map(|number| format!("{old}-{number}"));
        numbered.find(|name| self.taken.insert(name.to_lowercase())).expect("the numbers do not end")
    }

    /// Renames whatever the base has gained in `namespace` under one of `names`.
    fn rename(&mut self, namespace: Namespace, names: &[String]) {
        let sections = namespace.sections();
        let mut newer = keys_of(self.base, &sections);
        newer.retain(|name| sections.iter().all(|section| self.released.get(section, name).is_none()));
        if namespace == Namespace::Predicate {
            let traits = traits_of(self.base).into_iter().map(|(name, _)| name);
            newer.extend(traits.filter(|name| !self.released.has_trait(name)));
        }
        let mut seen = HashSet::new();
        for old in newer.iter().filter(|&name| names.contains(name) && seen.insert(name)) {
            let new = self.unused_name(old);
            Renaming { namespace, old, new: &new }.in_domain(self.base);
        }
    }

    /// Renames the clashing entries of a section to which nothing refers.
    fn rename_entries(&mut self, section: &str) {
        let (defined, keys) = (self.defined(&[section]), keys_of(self.base, &[section]));
        for (index, old) in keys.iter().enumerate().filter(|(_, key)| defined.contains(key)) {
            let new = self.unused_name(old);
            self.base.entries_of_mut(section)[index].0 = new;
        }
    }

    /// In each old entry that the file changes, renames any new parameter that would hide an entity or a
    /// parameter of the file's.
    fn rename_params(&mut self, section: &str) {
        let mut entities = keys_of(self.own, &Namespace::Entity.sections());
        let released = ENTITY_SECTIONS.iter().flat_map(|(section, _)| self.released.entries(section));
        entities.extend(released.map(|(key, _)| key.to_lowercase()));
        for (key, change) in self.own.entries_of(section) {
            let Some(old_params) = self.released.get(section, key) else { continue };
            let Some(entry) = self.base.get(section).and_then(|section| section.get(key)) else { continue };
            let own_params = || change.list("also").iter().chain([change]).flat_map(declared_params);
            let hides = |name: &&str| {
                !old_params.iter().any(|old| old == name)
                    && (entities.contains(&name.to_lowercase())
                        || own_params().any(|own| own.eq_ignore_ascii_case(name)))
            };
            for old in declared_params(entry).filter(hides).map(str::to_owned).collect::<Vec<_>>() {
                let new = self.unused_name(&old);
                if let Some(entry) = self.base.get_mut(section).and_then(|section| section.get_mut(key)) {
                    Renaming { namespace: Namespace::Parameter, old: &old, new: &new }.in_value("", entry);
                }
            }
        }
    }
}
