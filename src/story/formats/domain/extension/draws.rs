//! Takes from a base the draws that would contradict the file that extends it, and keeps that file's actors in
//! the cast.

use std::collections::HashSet;

use super::ENTITY_SECTIONS;
use super::released::ReleasedKeys;
use crate::story::formats::domain::node::{Node, Value};

/// The keys that say what an entity is called, which a draw would overwrite.
const NAMING_KEYS: [&str; 6] = ["name", "short", "intro", "pronouns", "a", "the"];
/// How far the cast may grow to take in the actors of a version-1 file.
const MAX_CAST: usize = 10;

/// What a file speaks of.
#[derive(Default)]
pub struct Mentions {
    /// The words of its texts, to be searched for names of one or more words.
    words: String,
    /// The keys of the base's entities.
    entities: HashSet<String>,
}

/// The words of `text` in lower case, with a space on either side of each.
fn spaced(text: &str) -> String {
    let words = text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    words.fold(" ".to_owned(), |spaced, word| spaced + &word.to_lowercase() + " ")
}

impl Mentions {
    /// What a file says, with what is said by the default names and intros of the entities that it mentions.
    /// Somebody who mentions "Alice's house" also relies on Alice's name.
    pub fn of(own: &Node, base: &Node, released: &ReleasedKeys) -> Self {
        let mut mentions = Self::default();
        own.visit_words(&mut |text| mentions.words.push_str(&spaced(text)));
        let of_section = |(section, _)| base.entries_of(section).iter().map(move |entry| (section, entry));
        let mut others: Vec<_> = ENTITY_SECTIONS.into_iter().flat_map(of_section).collect();
        loop {
            // A name that a newer entity has by default can only be the file's own.
            let is_mentioned = |&(section, (key, entity)): &(&str, &(String, Node))| {
                let mut names = entity.texts("name").chain(entity.texts("short"));
                mentions.has(key)
                    || released.get(section, key).is_some() && names.any(|name| mentions.has(name))
            };
            let Some(at) = others.iter().position(is_mentioned) else { return mentions };
            let (_, (key, entity)) = others.swap_remove(at);
            mentions.entities.insert(key.clone());
            mentions.words.extend(NAMING_KEYS.iter().flat_map(|key| entity.texts(key)).map(spaced));
        }
    }

    fn has(&self, name: &str) -> bool {
        let name = spaced(name);
        let bare = name.strip_prefix(" the").filter(|rest| rest.starts_with(' ')).unwrap_or(&name);
        bare.len() > 1 && self.words.contains(bare)
    }
}

/// The draws that some entity names, in lower case.
fn named_draws(root: &Node) -> HashSet<String> {
    let entities = ENTITY_SECTIONS.iter().flat_map(|(section, _)| root.entries_of(section));
    entities.flat_map(|(_, entity)| entity.texts("draws")).map(str::to_lowercase).collect()
}

/// Whether a file declares an attribute, which it could name like a key that entities have gained since.
pub fn has_attribute(root: &Node, name: &str) -> bool {
    root.get("attributes").is_some_and(|attributes| attributes.get(name).is_some())
}

/// Takes the draws from each entity that the file names anew or that is among `mentions`, and drops each draw
/// for the whole story whose default is among them.
pub fn keep_names(base: &mut Node, own: &Node, mentions: &Mentions) {
    let for_entities = named_draws(base);
    for (section, _) in ENTITY_SECTIONS {
        for (key, entity) in base.entries_of_mut(section) {
            let change = own.get(section).and_then(|section| section.get(key));
            let has = |key: &&str| change.is_some_and(|change| change.get(key).is_some());
            if NAMING_KEYS.iter().any(has)
                || has(&"draws")
                || mentions.entities.contains(key)
                || has_attribute(own, "draws")
            {
                entity.remove("draws");
            }
        }
    }
    let still_named: HashSet<String> = named_draws(base).into_iter().chain(named_draws(own)).collect();
    let is_mentioned = |(detail, _): &(String, Node)| {
        let declared = base.get("details").and_then(|details| details.get(detail));
        declared.is_some_and(|it| mentions.has(it.get("default").unwrap_or(it).text().unwrap_or_default()))
    };
    // A draw that no entity names any longer would be taken for one of the whole story.
    let is_dropped = |(name, draw): &&(String, Node)| match name.to_lowercase() {
        name if for_entities.contains(&name) => !still_named.contains(&name),
        _ => draw.list("from").iter().flat_map(Node::fields).any(is_mentioned),
    };
    let dropped: Vec<String> =
        base.entries_of("draws").iter().filter(is_dropped).map(|it| it.0.clone()).collect();
    if let Some(draws) = base.get_mut("draws") {
        dropped.iter().for_each(|name| drop(draws.remove(name)));
    }
}

/// In a merged domain, keeps in every story the file's own actors, and then those that it mentions, if they are
/// few enough. The cast grows to leave room for the others.
pub fn keep_in_cast(root: &mut Node, own_actors: &[String], mentions: &Mentions) {
    let Some(&Value::Number(cast)) = root.get("cast").map(|cast| &cast.value) else { return };
    let is_set =
        |actor: &Node, key| actor.get(key).is_some_and(|flag| matches!(flag.value, Value::Flag(true)));
    let actors = root.entries_of_mut("actors");
    let mut always =
        actors.iter().filter(|(_, actor)| is_set(actor, "always") && !is_set(actor, "absent")).count();
    let mut wanted = 0;
    for is_own in [true, false] {
        let is_wanted = |(key, actor): &&mut (String, Node)| {
            let is_free = actor.get("always").is_none() && !is_set(actor, "absent");
            is_free && own_actors.contains(key) == is_own && (is_own || mentions.entities.contains(key))
        };
        let group: Vec<_> = actors.iter_mut().filter(is_wanted).collect();
        wanted += group.len();
        if always + group.len() <= MAX_CAST {
            always += group.len();
            group.into_iter().for_each(|(_, actor)| actor.set("always", Value::Flag(true)));
        }
    }
    root.set("cast", Value::Number((cast + wanted as f64).min(MAX_CAST as f64).max(cast)));
}

/// Makes each backstory that the file changes hold in every story. One that has gained parameters goes back to
/// the entities that it had in version 1, since the file's words speak of them.
pub fn keep_backstories(base: &mut Node, own: &Node, released: &ReleasedKeys) {
    for (key, _) in own.entries_of("backstory") {
        let Some(backstory) = base.get_mut("backstory").and_then(|section| section.get_mut(key)) else {
            continue;
        };
        backstory.set("chance", Value::Number(1.0));
        if let Some(facts) = released.get("backstory", key) {
            backstory.remove("when");
            if backstory.remove("for").is_some() {
                let facts =
                    facts.iter().map(|fact| backstory.with_value(Value::Text(fact.clone()))).collect();
                backstory.set("facts", Value::List(facts));
            }
        }
    }
}

/// A file that leaves out most of the base's old actors means to have a cast of its own, so the actors that the
/// base has gained since are left out too.
pub fn keep_own_cast(base: &mut Node, own: &Node, released: &ReleasedKeys) {
    let is_left_out = |key: &str| {
        let absent = own.get("actors").and_then(|actors| actors.get(key)?.get("absent"));
        absent.is_some_and(|flag| matches!(flag.value, Value::Flag(true)))
    };
    let old: Vec<&String> = released.entries("actors").map(|(key, _)| key).collect();
    if 2 * old.iter().filter(|key| is_left_out(key)).count() > old.len() {
        let newer =
            base.entries_of_mut("actors").iter_mut().filter(|(key, _)| released.get("actors", key).is_none());
        newer.for_each(|(_, actor)| actor.set("absent", Value::Flag(true)));
    }
}
