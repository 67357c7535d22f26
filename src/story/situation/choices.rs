//! Lists a story's draw for people, with the other values that each choice could be pinned to.

use super::binding::{Effort, Search, establish, establish_for_every};
use super::chance::Chance;
use super::descriptions::{Meaning, describe, fits};
use super::pins::{Key, NONE, Pinned, YES, binding_value};
use super::text::{fill_in, has_choices, pick};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::situation::{BackstorySchema, Entry, Field, Owner, Pins, Premise};
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::model::world::World;

/// The most bindings that are offered for a backstory, and the steps that the search for them may take.
const BINDINGS_OFFERED: usize = 60;
const STEPS: usize = 2000;
/// How many times the choices in an entry's label are made, to offer some of its forms.
const LABELS_TRIED: usize = 12;

/// One choice of a story's draw.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    /// The key of its pin.
    pub key: String,
    /// Its name for people: `Heir`, `Nora: trade`.
    pub label: String,
    /// The pin that keeps it as it is.
    pub value: String,
    /// That value for people.
    pub shown: String,
    /// Values that it can be pinned to while the choices before it stay as they are, each with its words
    /// for people.
    pub options: Vec<(String, String)>,
    /// It can also be pinned to any text.
    pub is_text: bool,
}

/// The choices that made `drawn` from `original`. `pins` is the record of that draw.
pub fn choices(original: &LiftedDomain, drawn: &LiftedDomain, pins: &Pins) -> Vec<Choice> {
    // Only a record that has been edited can fail to be read, and it then has no choices to offer.
    let Ok(pinned) = Pinned::read(original, pins) else { return Vec::new() };
    let mut so_far = original.clone();
    if pins.is_empty() || describe(original, &mut so_far, &pinned, Chance::new(0)).is_err() {
        return Vec::new();
    }
    so_far.backstories.clear();
    for (id, entity) in so_far.entities.iter_mut().enumerate() {
        entity.absent = drawn.entities[id].absent;
        entity.start = pinned.starts.get(&id).copied().or(entity.start);
    }
    let mut list = List { drawn, pins, choices: Vec::new() };
    list.premise(&so_far);
    list.cast();
    let owners =
        [EntityKind::Actor, EntityKind::Place, EntityKind::Item].into_iter().flat_map(|kind| drawn.all(kind));
    for owner in [None].into_iter().chain(owners.filter(|&id| !drawn.entities[id].absent).map(Some)) {
        list.descriptions(&so_far, owner);
        owner.inspect(|&id| list.start(id, &pinned));
    }
    if let Some(premise) = drawn.premise {
        establish(&mut so_far, &drawn.premises[premise].backstory, drawn.backstories[0].binding.clone(), &[]);
    }
    let mut effort = Effort::FOR_A_DRAW;
    for (index, schema) in drawn.situation.backstories.iter().enumerate() {
        if schema.is_for_every {
            establish_for_every(&mut so_far, schema, &[]);
            continue;
        }
        let binding: Option<Vec<EntityId>> = match pinned.backstories.get(&index) {
            Some(pin) => pin.as_ref().map(|binding| binding.iter().flatten().copied().collect()),
            None => Some(Vec::new()),
        };
        let binding = binding.filter(|binding| binding.len() == schema.params.len());
        list.backstory(&so_far, index, binding.as_deref(), &mut effort);
        if let Some(binding) = binding {
            establish(&mut so_far, schema, binding, &[]);
        }
    }
    list.choices
}

/// A key as a label: `old-flame` becomes `Old flame`.
fn in_words(key: &str) -> String {
    let mut letters = key.chars().map(|letter| if "-_".contains(letter) { ' ' } else { letter });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

struct List<'a> {
    drawn: &'a LiftedDomain,
    pins: &'a Pins,
    choices: Vec<Choice>,
}

impl List<'_> {
    /// Adds a choice, if the draw made it.
    fn add(&mut self, key: Key<'_>, label: String, shown: String, mut options: Vec<(String, String)>) {
        let is_text = matches!(key, Key::Entry(taker)
            if self.drawn.situation.draws[self.drawn.situation.takers[taker].1].label.is_some());
        let key = key.spelled(self.drawn);
        let Some(value) = self.pins.get(&key).cloned() else { return };
        if options.iter().all(|option| option.0 != value) {
            options.insert(0, (value.clone(), shown.clone()));
        }
        // A backstory that nobody fits leaves nothing to choose.
        if options.len() > 1 || value != NONE || is_text {
            self.choices.push(Choice { key, label, value, shown, options, is_text });
        }
    }

    fn names(&self, ids: impl IntoIterator<Item = EntityId>) -> String {
        ids.into_iter().map(|id| self.drawn.entities[id].name.as_str()).collect::<Vec<_>>().join(", ")
    }

    fn option(&self, id: EntityId) -> (String, String) {
        (self.drawn.entities[id].key.clone(), self.names([id]))
    }

    fn label(&self, owner: Owner, name: &str) -> String {
        let name = name.replace(['-', '_'], " ");
        owner.map_or_else(
            || in_words(&name),
            |id| {
                let mut letters = self.drawn.entities[id].name.chars();
                let first: String = letters.next().into_iter().flat_map(char::to_uppercase).collect();
                format!("{first}{}: {name}", letters.as_str())
            },
        )
    }

    fn premise(&mut self, so_far: &LiftedDomain) {
        let drawn = self.drawn;
        let premise = drawn.premise.map(|index| &drawn.premises[index]);
        let about = |it: &Premise| if it.about.is_empty() { in_words(&it.key) } else { it.about.clone() };
        let shown = premise.map_or(NONE.to_owned(), about);
        let keys = drawn.premises.iter().map(|premise| (premise.key.clone(), about(premise))).collect();
        self.add(Key::Premise, "Premise".to_owned(), shown, keys);

        let Some(schema) = premise.map(|premise| &premise.backstory) else { return };
        let (world, mut effort) = (World::new(so_far), Effort::FOR_A_DRAW);
        for (index, (role, &id)) in schema.params.iter().zip(&drawn.backstories[0].binding).enumerate() {
            let can_fill = |&other: &EntityId| {
                let fixed = [vec![None; index], vec![Some(other)]].concat();
                Search::new(&world, schema, &fixed).sample(Chance::new(0), &[], &mut effort).is_some()
            };
            let options = so_far.members(&role.of).filter(can_fill).map(|id| self.option(id)).collect();
            self.add(Key::Role(&role.name), in_words(&role.name), self.names([id]), options);
        }
    }

    fn cast(&mut self) {
        let actors = || self.drawn.all(EntityKind::Actor);
        let shown = self.names(actors().filter(|&id| !self.drawn.entities[id].absent));
        let sizes = (2..=actors().count()).map(|size| (size.to_string(), format!("{size} actors"))).collect();
        self.add(Key::Cast, "Cast".to_owned(), shown, sizes);
    }

    fn descriptions(&mut self, so_far: &LiftedDomain, owner: Owner) {
        let drawn = self.drawn;
        let text_of = |field: Field| match (field, owner.map(|id| &drawn.entities[id])) {
            (Field::Detail(detail), _) => drawn.detail(detail, owner),
            (_, None) => "",
            (Field::Name, Some(item)) if item.kind == EntityKind::Item => &item.bare_name,
            (Field::Name | Field::A, Some(entity)) => &entity.first_mention,
            (Field::Short | Field::The, Some(entity)) => &entity.name,
            (Field::Preposition, Some(entity)) => &entity.preposition,
            (Field::Intro, Some(entity)) => &entity.intro,
        };
        let takers = || drawn.situation.takers.iter().enumerate().filter(|(_, taker)| taker.0 == owner);
        for (taker, &(_, index)) in takers() {
            let draw = &drawn.situation.draws[index];
            let Some(value) = self.pins.get(&Key::Entry(taker).spelled(drawn)) else { continue };
            let name = if draw.label == Some(Field::Name) { "name" } else { &draw.name };
            let shown = draw.label.map_or(value.as_str(), text_of).to_owned();
            self.add(Key::Entry(taker), self.label(owner, name), shown, self.entries(so_far, taker));
        }
        // An actor can be renamed even if no name is drawn, and a text that is pinned can be changed again.
        let kind = owner.map(|id| drawn.entities[id].kind);
        for (name, field) in Field::all(kind, &drawn.details) {
            let key = Key::Text(owner, field).spelled(drawn);
            let is_drawn = takers().any(|(_, it)| drawn.situation.draws[it.1].label == Some(field));
            let actor = owner.map(|id| &drawn.entities[id]).filter(|it| it.kind == EntityKind::Actor);
            let lacks_short_name = actor.is_some_and(|it| {
                it.name == it.first_mention && it.name.contains(' ') && it.name == it.bare_name
            });
            let is_offered = self.pins.contains_key(&key)
                || field == Field::Name && actor.is_some()
                || field == Field::Short && lacks_short_name;
            if is_offered && !is_drawn && self.choices.iter().all(|choice| choice.key != key) {
                let (label, value) = (self.label(owner, name), text_of(field).to_owned());
                self.choices.push(Choice {
                    key,
                    label,
                    shown: value.clone(),
                    value,
                    options: Vec::new(),
                    is_text: true,
                });
            }
        }
    }

    /// The values for the entries that fit a taker and that nobody else has.
    fn entries(&self, so_far: &LiftedDomain, taker: usize) -> Vec<(String, String)> {
        let situation = &so_far.situation;
        let (owner, index) = situation.takers[taker];
        let draw = &situation.draws[index];
        let entry_of = |other: usize| {
            let value = self.pins.get(&Key::Entry(other).spelled(so_far))?;
            let meaning = draw.meaning(value, &|entry| fits(entry, so_far, situation.takers[other].0));
            if let Meaning::Entry(entry, _) = meaning { Some(entry) } else { None }
        };
        let others =
            (0..situation.takers.len()).filter(|&other| other != taker && situation.takers[other].1 == index);
        let taken: Vec<usize> = others.filter_map(entry_of).collect();
        let is_actor = owner.is_some_and(|id| so_far.entities[id].kind == EntityKind::Actor);
        let shares_a_name = |entry: &Entry| {
            let short =
                entry.texts.iter().rfind(|text| is_actor && matches!(text.0, Field::Name | Field::Short));
            short.map(|text| fill_in(&text.1, &[], so_far, owner)).is_some_and(|name| {
                so_far.all(EntityKind::Actor).any(|id| Some(id) != owner && so_far.entities[id].name == name)
            })
        };
        let fits = |entry: &Entry| fits(entry, so_far, owner);
        let mut values: Vec<(String, String)> = Vec::new();
        for (index, entry) in draw.entries.iter().enumerate() {
            if !fits(entry) || taken.contains(&index) || shares_a_name(entry) {
                continue;
            }
            let label = draw.label_of(index).unwrap_or(&[]);
            for tried in 0..if has_choices(label) { LABELS_TRIED } else { 1 } {
                let picks = pick(label, &mut std::iter::empty(), Chance::new(0).at(tried));
                let value = draw.value(index, &picks, &fits);
                if values.iter().all(|known| known.0 != value) {
                    let shown =
                        if label.is_empty() { value.clone() } else { fill_in(label, &picks, so_far, owner) };
                    values.push((value, shown));
                }
            }
        }
        values
    }

    fn start(&mut self, id: EntityId, pinned: &Pinned) {
        let drawn = self.drawn;
        // A start that the premise or a backstory then changed is no longer a choice.
        let Some(start) =
            drawn.start_of(id).filter(|_| pinned.starts.get(&id) == drawn.entities[id].start.as_ref())
        else {
            return;
        };
        let listed =
            drawn.situation.starts.iter().filter(|starts| starts.0 == id).flat_map(|starts| &starts.1);
        let mut options: Vec<_> = listed.map(|&start| self.option(start)).collect();
        options.dedup();
        self.add(Key::Start(id), self.label(Some(id), "starts at"), self.names([start]), options);
    }

    fn backstory(
        &mut self,
        so_far: &LiftedDomain,
        index: usize,
        binding: Option<&[EntityId]>,
        effort: &mut Effort,
    ) {
        let schema: &BackstorySchema = &self.drawn.situation.backstories[index];
        if !self.pins.contains_key(&Key::Backstory(index).spelled(so_far)) {
            return;
        }
        let option = |binding: Option<&[EntityId]>| match binding {
            None => (NONE.to_owned(), NONE.to_owned()),
            Some([]) => (YES.to_owned(), YES.to_owned()),
            Some(binding) => (binding_value(so_far, binding), self.names(binding.iter().copied())),
        };
        let (bindings, _) =
            Search::new(&World::new(so_far), schema, &[]).run(BINDINGS_OFFERED, STEPS, effort);
        let options =
            [None].into_iter().chain(bindings.iter().map(|it| Some(it.as_slice()))).map(option).collect();
        self.add(Key::Backstory(index), in_words(&schema.key), option(binding).1, options);
    }
}
