//! The keys and values of pins: how they are read, and how a draw is written as them.

use std::collections::BTreeMap;

use super::text::{MAX_TEXT, tidy};
use crate::input::{ValueError, look_up, single_line};
use crate::story::error::Error;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::situation::{BackstorySchema, Field, Owner};
use crate::story::model::term::{EntityId, EntityKind};

pub const PREMISE: &str = "premise";
pub const CAST: &str = "cast";
const ROLE: &str = "role";
const BACKSTORY: &str = "backstory";
const VARIANT: &str = "variant";
const AT: &str = "at";
/// The value of a premise, a backstory or an entry that is not drawn.
pub const NONE: &str = "none";
/// The value of a backstory that is drawn, with whichever entities fit.
pub const YES: &str = "yes";
/// The words that keys are made of, and that therefore cannot name a draw or a detail.
pub const RESERVED_KEYS: [&str; 5] = [PREMISE, CAST, ROLE, BACKSTORY, VARIANT];

/// One choice of the draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key<'a> {
    Premise,
    Cast,
    Role(&'a str),
    Backstory(usize),
    Start(EntityId),
    /// The entry of the taker with this index.
    Entry(usize),
    /// The choices in the other texts of that entry.
    Variant(usize),
    Text(Owner, Field),
}

impl<'a> Key<'a> {
    pub fn spelled(self, domain: &LiftedDomain) -> String {
        let situation = &domain.situation;
        let of = |owner: Owner, name: &str| {
            owner.map_or_else(|| name.to_owned(), |id| format!("{}.{name}", domain.entities[id].key))
        };
        match self {
            Self::Premise => PREMISE.to_owned(),
            Self::Cast => CAST.to_owned(),
            Self::Role(role) => format!("{ROLE}.{role}"),
            Self::Backstory(index) => format!("{BACKSTORY}.{}", situation.backstories[index].key),
            Self::Start(id) => of(Some(id), AT),
            Self::Entry(taker) => {
                let (owner, draw) = situation.takers[taker];
                of(owner, &situation.draws[draw].name)
            }
            Self::Variant(taker) => format!("{}.{VARIANT}", Self::Entry(taker).spelled(domain)),
            Self::Text(owner, field) => of(owner, field.key(&domain.details)),
        }
    }

    /// The keys of one owner. A draw comes before a field, which may have the same name.
    fn of_owner(owner: Owner, domain: &LiftedDomain) -> Vec<Self> {
        let kind = owner.map(|id| domain.entities[id].kind);
        let takers = domain.situation.takers.iter().enumerate().filter(|(_, taker)| taker.0 == owner);
        takers
            .flat_map(|(taker, _)| [Self::Entry(taker), Self::Variant(taker)])
            .chain(Field::all(kind, &domain.details).into_iter().map(|(_, field)| Self::Text(owner, field)))
            .chain(owner.filter(|_| kind != Some(EntityKind::Place)).map(Self::Start))
            .collect()
    }

    fn of_plot(domain: &'a LiftedDomain) -> Vec<Self> {
        let roles = domain.premises.iter().flat_map(|premise| &premise.backstory.params);
        [Self::Premise, Self::Cast]
            .into_iter()
            .chain(roles.map(|role| Self::Role(&role.name)))
            .chain((0..domain.situation.backstories.len()).map(Self::Backstory))
            .collect()
    }

    fn parse(text: &str, domain: &'a LiftedDomain) -> Result<Self, ValueError> {
        let find = |keys: Vec<Self>| {
            let spelled: Vec<String> = keys.iter().map(|key| key.spelled(domain)).collect();
            look_up("choice", text, spelled.iter().map(String::as_str)).map(|index| keys[index])
        };
        // A whole draw has hundreds of keys, so each is first sought only among the likeliest.
        let (first, rest) = text.trim().split_once('.').unwrap_or_default();
        let is = |name: &str, word: &str| {
            name.chars().flat_map(char::to_lowercase).eq(word.chars().flat_map(char::to_lowercase))
        };
        let mut likeliest = Self::of_plot(domain);
        likeliest.retain(|key| match *key {
            Self::Role(role) => is(role, rest),
            Self::Backstory(index) => is(&domain.situation.backstories[index].key, rest),
            _ => true,
        });
        likeliest.extend(Self::of_owner(domain.entities.iter().position(|it| is(&it.key, first)), domain));
        likeliest.extend(Self::of_owner(None, domain));
        find(likeliest).or_else(|_| {
            let owners = [None].into_iter().chain((0..domain.entities.len()).map(Some));
            find(
                Self::of_plot(domain)
                    .into_iter()
                    .chain(owners.flat_map(|it| Self::of_owner(it, domain)))
                    .collect(),
            )
        })
    }

    /// The error for a value that is valid in itself, but that nothing can be drawn to fit.
    pub fn impossible(self, domain: &LiftedDomain, value: &str, instead: Option<String>) -> Error {
        Error::ImpossiblePin { key: self.spelled(domain), value: value.to_owned(), instead }
    }
}

/// Whether a key is that of the premise, a role or a backstory. Such choices depend on each other.
pub fn is_plot_key(key: &str) -> bool {
    let first = key.split('.').next().unwrap_or(key).trim();
    [PREMISE, ROLE, BACKSTORY].iter().any(|word| word.eq_ignore_ascii_case(first))
}

/// Whether a key, as the draw spells it, is that of a backstory.
pub fn is_backstory_key(key: &str) -> bool {
    key.split_once('.').is_some_and(|(first, _)| first == BACKSTORY)
}

/// The keys of some entities as a value, with `_` for one that is left to the seed.
pub fn listed(domain: &LiftedDomain, ids: impl IntoIterator<Item = Option<EntityId>>) -> String {
    let keys: Vec<&str> = ids.into_iter().map(|id| id.map_or("_", |id| &domain.entities[id].key)).collect();
    let list = keys.join(", ");
    // A comma shows that it is a list, where the only key would be read as something else.
    let is_ambiguous = is_none(&list) || list.eq_ignore_ascii_case(YES) || is_number(&list);
    if is_ambiguous { list + "," } else { list }
}

/// The value for a backstory that was drawn with this binding.
pub fn binding_value(domain: &LiftedDomain, binding: &[EntityId]) -> String {
    if binding.is_empty() { YES.to_owned() } else { listed(domain, binding.iter().copied().map(Some)) }
}

pub fn is_none(value: &str) -> bool {
    value.eq_ignore_ascii_case(NONE)
}

fn is_number(value: &str) -> bool {
    !value.is_empty() && value.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit())
}

fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split(',').map(str::trim).filter(|item| !item.is_empty())
}

/// A text of the user's own, if it will do for the field.
pub fn own_text(field: Field, value: &str) -> Result<String, ValueError> {
    let least = usize::from(!matches!(field, Field::Intro | Field::Detail(_)));
    if (least..=MAX_TEXT).contains(&value.chars().count()) {
        Ok(value.to_owned())
    } else {
        Err(ValueError::expected(format!("a text of {least} to {MAX_TEXT} characters")))
    }
}

#[derive(Clone, Debug)]
pub enum CastPin {
    Size(usize),
    Actors(Vec<EntityId>),
}

/// An entity for each parameter that is pinned.
pub type PartialBinding = Vec<Option<EntityId>>;

/// Pins with their names resolved. An inner `None` is a pin to "none".
#[derive(Clone, Debug, Default)]
pub struct Pinned {
    pub premise: Option<Option<usize>>,
    pub cast: Option<CastPin>,
    /// By the role's name in lower case.
    pub roles: BTreeMap<String, EntityId>,
    pub backstories: BTreeMap<usize, Option<PartialBinding>>,
    pub starts: BTreeMap<EntityId, EntityId>,
    /// By taker. What such a value means depends on which entries fit, so it is kept as text.
    pub entries: BTreeMap<usize, String>,
    pub variants: BTreeMap<usize, Vec<usize>>,
    pub texts: BTreeMap<(Owner, Field), String>,
}

impl Pinned {
    /// Reads pins. A later one replaces an earlier one for the same choice.
    pub fn read<'a>(
        domain: &LiftedDomain,
        pins: impl IntoIterator<Item = (&'a String, &'a String)>,
    ) -> Result<Self, Error> {
        let mut pinned = Self::default();
        for (key, value) in pins {
            let key = Key::parse(key, domain)?;
            pinned
                .insert(key, &tidy(&single_line(value)), domain)
                .map_err(|cause| Error::InvalidPin { key: key.spelled(domain), cause })?;
        }
        Ok(pinned)
    }

    fn insert(&mut self, key: Key<'_>, value: &str, domain: &LiftedDomain) -> Result<(), ValueError> {
        let situation = &domain.situation;
        match key {
            Key::Premise => {
                let keys = domain.premises.iter().map(|premise| premise.key.as_str()).chain([NONE]);
                self.premise =
                    Some(Some(look_up(PREMISE, value, keys)?).filter(|&it| it < domain.premises.len()));
            }
            Key::Cast if is_number(value) => {
                let size = value.parse().ok().filter(|&size| size > 0);
                let expected = || ValueError::expected("a number of actors from 1 up, or a list of them");
                self.cast = Some(CastPin::Size(size.ok_or_else(expected)?));
            }
            Key::Cast => {
                let actors = items(value).map(|key| domain.find(key, Some(EntityKind::Actor)));
                self.cast = Some(CastPin::Actors(actors.collect::<Result<_, _>>()?));
            }
            Key::Role(role) => {
                self.roles.insert(role.to_lowercase(), domain.find(value, None)?);
            }
            Key::Backstory(index) => {
                self.backstories.insert(index, read_binding(&situation.backstories[index], value, domain)?);
            }
            Key::Start(id) => {
                self.starts.insert(id, domain.find_start(domain.entities[id].kind, value)?);
            }
            Key::Entry(taker) => {
                self.entries.insert(taker, value.to_owned());
            }
            Key::Variant(taker) => {
                let picks = items(value).map(|number| number.parse::<usize>().ok()?.checked_sub(1));
                let expected = || ValueError::expected("numbers from 1 up, such as `2, 1`");
                self.variants.insert(taker, picks.collect::<Option<_>>().ok_or_else(expected)?);
            }
            Key::Text(owner, field) => {
                let is_label =
                    |&(of, draw): &(Owner, usize)| of == owner && situation.draws[draw].label == Some(field);
                match situation.takers.iter().rposition(is_label) {
                    Some(taker) => self.entries.insert(taker, value.to_owned()),
                    None => self.texts.insert((owner, field), own_text(field, value)?),
                };
            }
        }
        Ok(())
    }

    /// The entities that the pins of roles and backstories name.
    pub fn bound(&self) -> impl Iterator<Item = EntityId> + '_ {
        self.roles.values().chain(self.backstories.values().flatten().flatten().flatten()).copied()
    }

    /// The entities whose texts or starts are pinned.
    pub fn described<'a>(&'a self, domain: &'a LiftedDomain) -> impl Iterator<Item = EntityId> + 'a {
        let takers = self.entries.keys().filter_map(|&taker| domain.situation.takers[taker].0);
        let starts = self.starts.iter().flat_map(|(&id, &start)| [id, start]);
        takers.chain(self.texts.keys().filter_map(|key| key.0)).chain(starts)
    }
}

fn read_binding(
    schema: &BackstorySchema,
    value: &str,
    domain: &LiftedDomain,
) -> Result<Option<PartialBinding>, ValueError> {
    let params = &schema.params;
    if is_none(value) {
        return Ok(None);
    }
    if value.eq_ignore_ascii_case(YES) {
        return Ok(Some(vec![None; params.len()]));
    }
    if params.is_empty() || items(value).count() != params.len() {
        let names: Vec<&str> = params.iter().map(|param| param.name.as_str()).collect();
        let list = if names.is_empty() {
            String::new()
        } else {
            format!(", or a key for each of: {}", names.join(", "))
        };
        return Err(ValueError::expected(format!("`{YES}` or `{NONE}`{list}")));
    }
    let entities = items(value)
        .zip(params)
        .map(|(key, param)| (key != "_").then(|| domain.find(key, Some(param.of.kind))).transpose());
    entities.collect::<Result<_, _>>().map(Some)
}
