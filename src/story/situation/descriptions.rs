//! Gives each owner an entry of each of its draws, and so its names, details, traits and attributes.

use super::chance::Chance;
use super::pins::{Key, NONE, Pinned, is_none, own_text};
use super::text::{Text, fill_in, find_picks, has_choices, pick, spell};
use crate::input::{ValueError, look_up};
use crate::story::error::Error;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::situation::{Draw, Entry, Field, Owner, Pins};
use crate::story::model::term::{EntityId, EntityKind};

/// How many entries are tried for a name whose first letter no other actor has.
const NAMES_TRIED: usize = 40;

/// Whether an entry may go to an owner, as that has been described so far.
pub fn fits(entry: &Entry, domain: &LiftedDomain, owner: Owner) -> bool {
    fits_pronouns(entry, domain, owner)
        && entry
            .with_trait
            .as_ref()
            .zip(owner)
            .is_none_or(|(name, id)| domain.entities[id].traits.contains(name))
}

fn fits_pronouns(entry: &Entry, domain: &LiftedDomain, owner: Owner) -> bool {
    let entity = owner.map(|id| &domain.entities[id]).filter(|entity| !entity.awaits_pronouns);
    entry.pronouns.zip(entity).is_none_or(|(pronouns, entity)| entity.pronouns == pronouns)
}

/// What the value of a draw's pin stands for.
#[derive(Clone, Debug, PartialEq)]
pub enum Meaning {
    Nothing,
    /// An entry, and the picks in its label.
    Entry(usize, Vec<usize>),
    /// A text that is no entry's.
    Own,
}

impl Draw {
    pub fn label_of(&self, entry: usize) -> Option<&Text> {
        let text = self.entries[entry].texts.iter().find(|(field, _)| Some(*field) == self.label);
        text.map(|(_, text)| text.as_slice())
    }

    /// An entry without the label's field goes by its traits.
    fn spelled(&self, entry: usize, picks: &[usize]) -> String {
        self.label_of(entry).map_or_else(|| self.entries[entry].traits.join(", "), |text| spell(text, picks))
    }

    /// Reads a value: the label of the first entry that fits, or a label and then `#` and an entry's number.
    pub fn meaning(&self, value: &str, fits: &dyn Fn(&Entry) -> bool) -> Meaning {
        if is_none(value) {
            return Meaning::Nothing;
        }
        let matched = |entry: usize, label: &str, any_case: bool| {
            self.entries.get(entry).filter(|entry| fits(entry))?;
            let picks = match self.label_of(entry) {
                Some(text) => find_picks(text, label, any_case),
                None => (self.spelled(entry, &[]) == label.to_lowercase()).then(Vec::new),
            };
            picks.map(|picks| Meaning::Entry(entry, picks))
        };
        let numbered = value.rsplit_once('#').and_then(|(label, number)| {
            Some((number.parse::<usize>().ok()?.checked_sub(1)?, label.trim_end()))
        });
        let found = [false, true].into_iter().find_map(|any_case| {
            numbered
                .and_then(|(entry, label)| matched(entry, label, any_case))
                .or_else(|| (0..self.entries.len()).find_map(|entry| matched(entry, value, any_case)))
        });
        found.unwrap_or(Meaning::Own)
    }

    /// The value that means an entry with these picks in its label.
    pub fn value(&self, entry: usize, picks: &[usize], fits: &dyn Fn(&Entry) -> bool) -> String {
        let label = self.spelled(entry, picks);
        let is_enough = !label.is_empty()
            && matches!(self.meaning(&label, fits), Meaning::Entry(first, _) if first == entry);
        if is_enough { label } else { format!("{label} #{}", entry + 1).trim_start().to_owned() }
    }
}

/// An entry with the picks in each of its texts.
struct Selection {
    entry: usize,
    picks: Vec<Vec<usize>>,
}

/// What an earlier pass found.
#[derive(Default)]
struct Outcome {
    /// For each taker.
    entries: Vec<Option<usize>>,
    /// For each entity, its short name in lower case, if it is an actor's and is settled.
    names: Vec<Option<String>>,
}

/// One pass through the takers.
struct Pass<'a> {
    original: &'a LiftedDomain,
    pinned: &'a Pinned,
    chance: Chance,
    /// What the pins take, which nobody else may draw. It is `None` in the pass that finds this out.
    reserved: Option<&'a Outcome>,
    /// What the seed gives without pins, which is kept wherever it still fits.
    unpinned: &'a Outcome,
}

/// Describes every owner, whether in the cast or not, and returns the choices as pins.
pub fn describe(
    original: &LiftedDomain,
    domain: &mut LiftedDomain,
    pinned: &Pinned,
    chance: Chance,
) -> Result<Pins, Error> {
    let (mut reserved, mut unpinned) = (Outcome::default(), Outcome::default());
    let has_pins = !pinned.entries.is_empty() || !pinned.texts.is_empty();
    if has_pins && pinned.entries.len() < original.situation.takers.len() {
        let none = &Outcome::default();
        let mut trial = |pinned, reserved| {
            let before = (domain.entities.clone(), domain.details.clone());
            let result = Pass { original, pinned, chance, reserved, unpinned: none }.run(domain);
            (domain.entities, domain.details) = before;
            result.map(|(outcome, _)| outcome)
        };
        let no_pins = Pinned::default();
        (reserved, unpinned) = (trial(pinned, None)?, trial(&no_pins, Some(none))?);
    }
    let (_, record) =
        Pass { original, pinned, chance, reserved: Some(&reserved), unpinned: &unpinned }.run(domain)?;
    if has_pins {
        refuse_shared_names(original, domain, pinned)?;
    }
    Ok(record)
}

/// Two actors may have one short name only if the domain's file gives it to both.
fn refuse_shared_names(original: &LiftedDomain, domain: &LiftedDomain, pinned: &Pinned) -> Result<(), Error> {
    let present = || domain.all(EntityKind::Actor).filter(|&id| !domain.entities[id].absent);
    let name = |id: EntityId| &domain.entities[id].name;
    let described: Vec<EntityId> = pinned.described(original).collect();
    for id in present().filter(|id| described.contains(id) && *name(*id) != original.entities[*id].name) {
        let lower = name(id).to_lowercase();
        if let Some(other) = present().find(|&other| other != id && name(other).to_lowercase() == lower) {
            let actors = [id, other].map(|id| domain.entities[id].key.clone());
            return Err(Error::SharedName { name: name(id).clone(), actors });
        }
    }
    Ok(())
}

fn is_short_name(field: Field) -> bool {
    matches!(field, Field::Name | Field::Short)
}

/// The first letter of the last word, since a title or an article does not tell two names apart.
fn initial(name: &str) -> Option<char> {
    name.rsplit(' ').next()?.chars().next()
}

impl Pass<'_> {
    fn run(&self, domain: &mut LiftedDomain) -> Result<(Outcome, Pins), Error> {
        let situation = &self.original.situation;
        let mut texts = self.pinned.texts.clone();
        let mut record = Pins::new();
        let mut outcome = Outcome { entries: Vec::new(), names: vec![None; domain.entities.len()] };
        for (&(owner, field), text) in &texts {
            domain.describe(owner, field, text.clone(), None);
            record.insert(Key::Text(owner, field).spelled(domain), text.clone());
        }
        let settle_name = |outcome: &mut Outcome, domain: &LiftedDomain, id: EntityId| {
            let entity = &domain.entities[id];
            outcome.names[id] = (entity.kind == EntityKind::Actor).then(|| entity.name.to_lowercase());
        };
        let gives_names: Vec<bool> = (situation.draws.iter())
            .map(|draw| draw.entries.iter().flat_map(|entry| &entry.texts).any(|text| is_short_name(text.0)))
            .collect();
        for id in self.original.all(EntityKind::Actor) {
            let is_drawn =
                situation.takers.iter().any(|&(owner, draw)| owner == Some(id) && gives_names[draw]);
            if !is_drawn || texts.keys().any(|&(owner, field)| owner == Some(id) && is_short_name(field)) {
                settle_name(&mut outcome, domain, id);
            }
        }

        for (taker, &(owner, index)) in situation.takers.iter().enumerate() {
            let draw = &situation.draws[index];
            let key = Key::Entry(taker).spelled(domain);
            let pin = self.pinned.entries.get(&taker);
            let fits = |entry: &Entry| match self.reserved {
                Some(_) => fits(entry, domain, owner),
                None => fits_pronouns(entry, domain, owner),
            };
            let mut value = NONE.to_owned();
            let selection = match pin.map(|pin| (pin, draw.meaning(pin, &fits))) {
                None if self.reserved.is_some() => self.choose(taker, domain, &outcome),
                None | Some((_, Meaning::Nothing)) => None,
                Some((_, Meaning::Entry(entry, picks))) => Some(self.select(taker, entry, Some(picks))),
                Some((pin, Meaning::Own)) => {
                    let (field, text) = own_label(draw, pin, &fits)
                        .map_err(|cause| Error::InvalidPin { key: key.clone(), cause })?;
                    value.clone_from(&text);
                    texts.insert((owner, field), text);
                    None
                }
            };
            if let Some(selection) = &selection {
                let fields = draw.entries[selection.entry].texts.iter().map(|text| Some(text.0));
                let (label, others): (Vec<_>, Vec<_>) =
                    fields.zip(&selection.picks).partition(|(field, _)| *field == draw.label);
                value = draw.value(selection.entry, label.first().map_or(&[], |label| label.1), &fits);
                let variant: Vec<String> =
                    others.iter().flat_map(|other| other.1).map(|pick| (pick + 1).to_string()).collect();
                if !variant.is_empty() {
                    record.insert(Key::Variant(taker).spelled(domain), variant.join(", "));
                }
                apply(&draw.entries[selection.entry], &selection.picks, domain, owner);
            }
            for (&(_, field), text) in texts.range((owner, Field::Name)..=(owner, Field::Intro)) {
                domain.describe(owner, field, text.clone(), None);
            }
            if let Some(id) =
                owner.filter(|_| gives_names[index] && (pin.is_some() || self.reserved.is_some()))
            {
                settle_name(&mut outcome, domain, id);
            }
            let is_foregone = selection.is_some()
                && draw.entries.len() == 1
                && !draw.label_of(0).is_some_and(has_choices)
                && situation.takers.iter().filter(|taker| taker.1 == index).count() == 1
                && !(gives_names[index] && owner.is_some_and(|id| outcome.names[id].is_some()));
            if !is_foregone || pin.is_some() || draw.entries[0].weight == 0.0 {
                record.insert(key, value);
            }
            outcome.entries.push(selection.map(|selection| selection.entry));
        }
        Ok((outcome, record))
    }

    /// Makes the choices in an entry's texts, but for those that are pinned.
    fn select(&self, taker: usize, entry: usize, mut label: Option<Vec<usize>>) -> Selection {
        let draw = &self.original.situation.draws[self.original.situation.takers[taker].1];
        let chance = self.chance.of("texts").at(taker).at(entry);
        let mut variant = self.pinned.variants.get(&taker).into_iter().flatten().copied();
        let picks = draw.entries[entry].texts.iter().enumerate().map(|(index, (field, text))| {
            if Some(*field) == draw.label {
                pick(text, &mut label.take().into_iter().flatten(), chance.at(index))
            } else {
                pick(text, &mut variant, chance.at(index))
            }
        });
        Selection { entry, picks: picks.collect() }
    }

    /// The entries that a taker may have, with the most suitable first.
    fn candidates(&self, taker: usize, domain: &LiftedDomain, so_far: &Outcome) -> Vec<usize> {
        let situation = &self.original.situation;
        let (owner, index) = situation.takers[taker];
        let entries = &situation.draws[index].entries;
        let given_out = |outcome: &Outcome| {
            let mut is_given = vec![false; entries.len()];
            for (entry, _) in outcome.entries.iter().zip(&situation.takers).filter(|(_, it)| it.1 == index) {
                entry.iter().for_each(|&entry| is_given[entry] = true);
            }
            is_given
        };
        let reserved = self.reserved.unwrap_or(so_far);
        let (taken, pinned, expected) = (given_out(so_far), given_out(reserved), given_out(self.unpinned));
        let is_free =
            |&entry: &usize| !taken[entry] && !pinned[entry] && fits(&entries[entry], domain, owner);
        let weighted = (0..entries.len()).filter(is_free).map(|entry| (entry, entries[entry].weight));
        let mut candidates = self.chance.of("entries").at(taker).order(weighted);

        let owners_pins = reserved.entries.iter().zip(&situation.takers).filter(|(_, it)| it.0 == owner);
        let needed_traits: Vec<&String> = owners_pins
            .filter_map(|(entry, it)| situation.draws[it.1].entries[(*entry)?].with_trait.as_ref())
            .collect();
        let usual = self.unpinned.entries.get(taker).copied().flatten();
        candidates.sort_by_key(|&entry| {
            let lacking = needed_traits.iter().filter(|name| !entries[entry].traits.contains(name)).count();
            (lacking, Some(entry) != usual, expected[entry])
        });
        candidates
    }

    /// The first candidate that leaves an actor easy to tell from the others.
    fn choose(&self, taker: usize, domain: &LiftedDomain, so_far: &Outcome) -> Option<Selection> {
        let (owner, index) = self.original.situation.takers[taker];
        let entries = &self.original.situation.draws[index].entries;
        let others = || domain.all(EntityKind::Actor).filter(move |&id| Some(id) != owner);
        let is_actor = owner.is_some_and(|id| domain.entities[id].kind == EntityKind::Actor);
        let settled =
            |id: EntityId| so_far.names[id].as_ref().or_else(|| self.reserved?.names.get(id)?.as_ref());
        let expected = |id: EntityId| settled(id).or_else(|| self.unpinned.names.get(id)?.as_ref());
        let mut best: Option<(bool, Selection)> = None;
        for (tried, entry) in self.candidates(taker, domain, so_far).into_iter().enumerate() {
            if best.is_some() && tried >= NAMES_TRIED {
                break;
            }
            let selection = self.select(taker, entry, None);
            let texts = &entries[entry].texts;
            let Some(short) = texts.iter().rposition(|text| is_actor && is_short_name(text.0)) else {
                return Some(selection);
            };
            let name = fill_in(&texts[short].1, &selection.picks[short], domain, owner).to_lowercase();
            // An actor who is still to be named keeps the name in the file if the entries run out.
            let is_called = |id: EntityId| match settled(id) {
                Some(other) => *other == name,
                None => domain.entities[id].name.chars().flat_map(char::to_lowercase).eq(name.chars()),
            };
            if others().any(is_called) {
                continue;
            }
            let is_like = |other: &String| initial(other) == initial(&name);
            let is_clear = !others().filter_map(settled).any(is_like);
            let is_usual = self.unpinned.entries.get(taker) == Some(&Some(entry));
            if is_clear && (is_usual || !others().filter_map(expected).any(is_like)) {
                return Some(selection);
            }
            if best.as_ref().is_none_or(|(was_clear, _)| is_clear && !was_clear) {
                best = Some((is_clear, selection));
            }
        }
        best.map(|(_, selection)| selection)
    }
}

/// The field and the text for a pin that is no entry's label.
fn own_label(draw: &Draw, value: &str, fits: &dyn Fn(&Entry) -> bool) -> Result<(Field, String), ValueError> {
    let Some(field) = draw.label else {
        let fitting = (0..draw.entries.len()).filter(|&entry| fits(&draw.entries[entry]));
        let values: Vec<String> = fitting.map(|entry| draw.value(entry, &[], fits)).collect();
        let unknown = look_up("entry", value, values.iter().map(String::as_str)).err();
        return Err(unknown.unwrap_or_else(|| ValueError::expected("an entry of the draw")));
    };
    own_text(field, value).map(|text| (field, text))
}

fn apply(entry: &Entry, picks: &[Vec<usize>], domain: &mut LiftedDomain, owner: Owner) {
    if let Some(entity) = owner.map(|id| &mut domain.entities[id]) {
        if let Some(pronouns) = entry.pronouns {
            (entity.pronouns, entity.awaits_pronouns) = (pronouns, false);
        }
        entry.plural.inspect(|&plural| entity.set_plural(plural));
        entry.traits.iter().for_each(|name| entity.add_trait(name));
        entry.values.iter().for_each(|&(attribute, value)| entity.values[attribute] = value);
    }
    for ((field, text), picks) in entry.texts.iter().zip(picks) {
        domain.describe(owner, *field, fill_in(text, picks, domain, owner), entry.plural);
    }
}
