//! Reads a domain's `[draws]`, and which entities take from each.

use std::collections::HashSet;

use super::choice::parse_pieces;
use super::entities::{
    MAX_DECLARATIONS, attribute_names, check_pin_name, entity_nodes, read_pronouns, read_traits, read_values,
    unless_attribute,
};
use super::entries::each_entry;
use super::error::SyntaxError;
use super::mistakes::all;
use super::node::{Node, ReadResult, read_each};
use crate::input::look_up;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::situation::{Draw, Entry, Field, Owner, Reference, ReferenceForm};
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::situation::MAX_TEXT;

const MAX_ENTRIES: usize = 2000;
const MAX_TAKERS: usize = 2000;
/// The limit on the entries of each draw times the entities that take from it, summed over the draws.
const MAX_OFFERED: usize = 200_000;
pub const MAX_WEIGHT: f64 = 1e6;
const FORMS: [(&str, ReferenceForm); 8] = [
    ("name", ReferenceForm::Name),
    ("the", ReferenceForm::Name),
    ("bare", ReferenceForm::Bare),
    ("in", ReferenceForm::In),
    ("he", ReferenceForm::Pronoun(0)),
    ("him", ReferenceForm::Pronoun(1)),
    ("his", ReferenceForm::Pronoun(2)),
    ("himself", ReferenceForm::Pronoun(3)),
];

/// Each owner with the index of a draw that it takes from, in the order of drawing.
type Takers = Vec<(Owner, usize)>;

/// The draws are of no use if a mistake has been noted.
pub fn read_draws(root: &Node, domain: &LiftedDomain) -> ReadResult<(Vec<Draw>, Takers)> {
    let nodes = root.section("draws")?;
    let takers = read_takers(root, nodes, domain);
    let keys_of = |(_, draw): &(String, Node)| {
        draw.list("from").iter().flat_map(Node::fields).map(|(key, _)| key.to_lowercase()).collect()
    };
    let keys: Vec<HashSet<String>> = nodes.iter().map(keys_of).collect();
    let mut offered = 0;
    let draws = each_entry(root, "draws", MAX_DECLARATIONS, |name, node| {
        check_pin_name(name, node)?;
        let index = nodes.iter().position(|(key, _)| key == name).unwrap_or_default();
        let owners: Vec<Owner> =
            takers.iter().filter(|taker| taker.1 == index).map(|taker| taker.0).collect();
        let kind = owners.first().copied().flatten().map(|id| domain.entities[id].kind);
        if owners.iter().flatten().any(|&id| Some(domain.entities[id].kind) != kind) {
            return Err(node.error("a draw is for actors, items or places, but not for several of these"));
        }
        let from = node.allow(&["from"])?.require("from")?;
        if !(1..=MAX_ENTRIES).contains(&from.items().len()) {
            return Err(from.error(format!("a draw has from 1 to {MAX_ENTRIES} entries")));
        }
        offered += owners.len() * from.items().len();
        if offered > MAX_OFFERED {
            return Err(from.error(format!(
                "the entries of the draws, counted for each entity that takes from them, pass the limit of {MAX_OFFERED}"
            )));
        }
        let first = takers.iter().position(|taker| taker.1 == index).unwrap_or(takers.len());
        let later = &takers[takers.len().min(first + 1)..];
        EntryReader { domain, kind, keys: &keys, later }.draw(name, from.items())
    });
    Ok((draws, takers))
}

/// The story takes the draws that no entity names. It comes first, and then actors, places and items.
fn read_takers(root: &Node, draws: &[(String, Node)], domain: &LiftedDomain) -> Takers {
    let mut entities = entity_nodes(root, domain);
    entities.sort_by_key(|&(id, _)| domain.entities[id].kind != EntityKind::Actor);
    let mut takers = Takers::new();
    for (id, node) in entities {
        let names =
            unless_attribute(node, "draws", domain.entities[id].kind, domain).map_or(&[][..], Node::items);
        root.mistakes().note(read_each(names, |name| {
            let draw = name.parsed(|name| look_up("draw", name, draws.iter().map(|draw| draw.0.as_str())))?;
            if takers.contains(&(Some(id), draw)) {
                return Err(name.error(SyntaxError::DuplicateParam(draws[draw].0.clone())));
            }
            if takers.len() == MAX_TAKERS {
                return Err(
                    name.error(format!("the entities take more draws than the limit of {MAX_TAKERS}"))
                );
            }
            takers.push((Some(id), draw));
            Ok(())
        }));
    }
    let unnamed = (0..draws.len().min(MAX_DECLARATIONS)).filter(|&draw| takers.iter().all(|it| it.1 != draw));
    unnamed.map(|draw| (None, draw)).chain(takers.iter().copied()).collect()
}

struct EntryReader<'a> {
    domain: &'a LiftedDomain,
    /// The kind of entity that takes from the draw.
    kind: Option<EntityKind>,
    /// For each draw, the keys that its entries set, in lower case.
    keys: &'a [HashSet<String>],
    /// The takers that come after the draw's first.
    later: &'a [(Owner, usize)],
}

impl EntryReader<'_> {
    fn draw(&self, name: &str, nodes: &[Node]) -> ReadResult<Draw> {
        let fields = Field::all(self.kind, &self.domain.details);
        let entries = read_each(nodes, |node| self.entry(node, &fields))?;
        let field =
            |key: &str| fields.iter().find(|field| field.0.eq_ignore_ascii_case(key)).map(|field| field.1);
        let mut written = nodes.iter().flat_map(Node::fields).filter_map(|(key, _)| field(key));
        let namesake = field(name).filter(|&namesake| written.clone().any(|field| field == namesake));
        Ok(Draw { name: name.to_owned(), label: namesake.or_else(|| written.next()), entries })
    }

    fn entry(&self, node: &Node, fields: &[(&str, Field)]) -> ReadResult<Entry> {
        let own_keys: &[&str] = match self.kind {
            None => &["weight"],
            Some(EntityKind::Actor) => &["weight", "for", "traits", "pronouns"],
            Some(EntityKind::Item) => &["weight", "for", "traits", "plural"],
            Some(EntityKind::Place) => &["weight", "for", "traits"],
        };
        let keys = fields.iter().map(|field| field.0).chain(own_keys.iter().copied());
        let keys: Vec<&str> = keys.chain(attribute_names(self.kind, self.domain)).collect();
        let is_an_entitys = |key: &str| {
            let kinds = [EntityKind::Actor, EntityKind::Item, EntityKind::Place].into_iter();
            kinds.flat_map(|kind| Field::all(Some(kind), &self.domain.details)).any(|field| field.0 == key)
        };
        if let Some((key, _)) =
            node.fields().iter().find(|(key, _)| self.kind.is_none() && is_an_entitys(key))
        {
            return Err(node.error(format!(
                "nothing lists this draw in its `draws`, so it is for the story as a whole, which has no `{key}`"
            )));
        }
        node.allow(&keys)?;
        let texts = fields.iter().filter_map(|&(key, field)| {
            let parse = |text: &str| match text.chars().count() {
                0 if !matches!(field, Field::Intro | Field::Detail(_)) => Err(SyntaxError::EmptyTemplate),
                0..=MAX_TEXT => parse_pieces(text, &|slot: &str| self.reference(slot)),
                _ => Err(SyntaxError::LongEntry(MAX_TEXT)),
            };
            Some(node.get(key)?.parsed(parse).map(|text| (field, text)))
        });
        let (texts, weight, pronouns, with_trait, plural, traits, values) = all!(
            texts.collect::<ReadResult<Vec<_>>>(),
            node.get("weight").map_or(Ok(1.0), |weight| weight.number(0.0, MAX_WEIGHT)),
            read_pronouns(node),
            node.get("for").map(|name| name.parsed(|name| self.known_trait(name))).transpose(),
            node.get("plural").map(|_| node.flag("plural")).transpose(),
            read_traits(node),
            self.kind.map_or(Ok(Vec::new()), |kind| read_values(node, kind, self.domain)),
        )?;
        Ok(Entry { weight, pronouns, with_trait, texts, plural, traits, values })
    }

    fn known_trait(&self, name: &str) -> Result<String, SyntaxError> {
        let entities = self.domain.entities.iter().filter(|entity| Some(entity.kind) == self.kind);
        let drawn = self.domain.drawn_traits.iter().filter(|it| Some(it.1) == self.kind).map(|it| &it.0);
        let mut traits: Vec<&str> =
            entities.flat_map(|it| &it.traits).chain(drawn).map(String::as_str).collect();
        traits.sort_unstable();
        traits.dedup();
        Ok(traits[look_up("trait", name, traits.iter().copied())?].to_owned())
    }

    /// The forms that a slot can ask of an entity of this kind, or of the story.
    fn forms(&self, kind: Option<EntityKind>) -> Vec<(&str, ReferenceForm)> {
        let details = self.domain.details.iter().enumerate().filter(|(_, detail)| detail.kind == kind);
        let details = details
            .map(|(detail, it)| (it.name.as_str(), ReferenceForm::Detail { detail, with_article: false }));
        FORMS.into_iter().filter(|_| kind.is_some()).chain(details).collect()
    }

    /// Reads a slot: a form of the owner, a detail of the story, or an entity with or without a form.
    fn reference(&self, slot: &str) -> Result<Reference, SyntaxError> {
        let source = slot.trim();
        let possessor = source.strip_suffix("'s").or(source.strip_suffix("’s"));
        let mut words = possessor.unwrap_or(source).split('.');
        let mut own = self.forms(self.kind);
        own.extend(self.kind.map_or(Vec::new(), |_| self.forms(None)));
        let names =
            own.iter().map(|form| form.0).chain(self.domain.entities.iter().map(|it| it.key.as_str()));
        let index = look_up("name or detail", words.next().unwrap_or_default(), names)?;
        let entity = index.checked_sub(own.len());
        let mut form = own.get(index).map_or(ReferenceForm::Name, |form| form.1);
        if let Some((id, word)) = entity.and_then(|id| Some((id, words.next()?))) {
            let forms = self.forms(Some(self.domain.entities[id].kind));
            form = forms[look_up("form", word, forms.iter().map(|form| form.0))?].1;
        }
        let form = match (form, words.collect::<Vec<_>>().as_slice(), possessor) {
            (form, [], None) => form,
            (ReferenceForm::Name, [], Some(_)) => ReferenceForm::Possessive,
            (ReferenceForm::Detail { detail, .. }, ["a"], None) => {
                ReferenceForm::Detail { detail, with_article: true }
            }
            _ => return Err(SyntaxError::MalformedReference(source.to_owned())),
        };
        if self.is_drawn_later(entity, form) {
            return Err(SyntaxError::DrawnLater(source.to_owned()));
        }
        Ok(Reference { source: source.to_owned(), entity, form })
    }

    /// Whether what a slot asks for may still change after the entry has been filled in.
    fn is_drawn_later(&self, entity: Option<EntityId>, form: ReferenceForm) -> bool {
        let details = &self.domain.details;
        let keys = match form {
            ReferenceForm::Pronoun(_) => return false,
            ReferenceForm::Detail { detail, .. } if entity.is_some() || details[detail].kind.is_none() => {
                vec![details[detail].name.as_str()]
            }
            _ if entity.is_none() => return false,
            _ => vec!["name", "short", "the"],
        };
        let sets_it = |draw: usize| keys.iter().any(|key| self.keys[draw].contains(&key.to_lowercase()));
        self.later.iter().any(|&(owner, draw)| owner == entity && sets_it(draw))
    }
}
