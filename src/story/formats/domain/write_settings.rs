//! Writes a story's goals, believabilities, cast and pins into the text of its domain, to save them as a new one.

use toml_edit::{Array, Item, Table, Value};

use crate::input::{InputError, Source};
use crate::story::model::domain::Domain;
use crate::story::model::goal::GoalSpec;
use crate::story::settings::Settings;
use crate::story::situation::{CAST, is_plot_key};

/// The domain's file with the goals, believabilities, cast and pins written in. Its comments stay.
pub fn with_settings(source: &Source, settings: &Settings) -> Result<String, InputError> {
    let domain = Domain::from_source(source)?;
    let mut document = parse_document(source)?;
    let mut set = |path: &[&str], value: Value| set_value(document.as_item_mut(), path, value);
    if !settings.goals.is_empty() {
        set(&["default-goals"], settings.goals.iter().map(GoalSpec::to_string).collect::<Array>().into());
    }
    for (action, believability) in &settings.believe {
        set(&["actions", action, "believability"], (*believability).into());
    }
    for (actor, place) in &settings.cast {
        set(&["actors", actor, "absent"], place.is_none().into());
        place.iter().for_each(|place| set(&["actors", actor, "at"], place.as_str().into()));
        let limits_cast = domain.lifted.situation.cast.is_some()
            || settings.pins.keys().any(|key| key.eq_ignore_ascii_case(CAST));
        if place.is_some() && limits_cast {
            set(&["actors", actor, "always"], true.into());
        }
    }
    let own_pins = &domain.lifted.situation.pins;
    if own_pins.is_empty() && settings.pins.is_empty() {
        return Ok(document.to_string());
    }
    let mut with_pins = |keep: &dyn Fn(&str) -> bool| {
        let is_replaced = |key: &str| settings.pins.keys().any(|new| new.eq_ignore_ascii_case(key));
        let own = own_pins.iter().filter(|(key, _)| keep(key) && !is_replaced(key));
        let pins = own.map(|(key, value)| (key, value)).chain(&settings.pins);
        let pins = pins.filter_map(|(key, value)| Some((key.as_str(), under_cast(key, value, settings)?)));
        let section = key_as_spelled(document.as_table(), "pins").unwrap_or_else(|| "pins".to_owned());
        document.insert(&section, Item::Table(pins.collect()));
        let text = document.to_string();
        Domain::from_source(&Source::embedded(&source.name, &text)).map(|_| text)
    };
    // As in the draw, the domain's own premise, roles and backstories give way to settings that rule them out.
    with_pins(&|_| true).or_else(|_| with_pins(&|key| !is_plot_key(key)))
}

/// What is left of a pin, since the settings' starts and absences win over it.
fn under_cast(key: &str, value: &str, settings: &Settings) -> Option<String> {
    let place_of = |actor: &str| {
        settings.cast.iter().find(|(own, _)| own.to_lowercase() == actor.trim().to_lowercase()).map(|it| it.1)
    };
    if key.eq_ignore_ascii_case(CAST) {
        return Some(
            value.split(',').filter(|actor| place_of(actor) != Some(&None)).collect::<Vec<_>>().join(","),
        );
    }
    let is_overruled = key.to_lowercase().strip_suffix(".at").and_then(place_of).is_some_and(Option::is_some);
    (!is_overruled).then(|| value.to_owned())
}

/// Sets the value at a path of keys, and creates missing tables. Keys match in any letter case, as they do
/// when the file is read.
fn set_value(item: &mut Item, path: &[&str], value: Value) {
    let Some((key, rest)) = path.split_first() else { return *item = Item::Value(value) };
    if item.is_none() {
        let mut table = Table::new();
        table.set_implicit(true);
        *item = Item::Table(table);
    }
    let spelled = item.as_table_like().and_then(|table| key_as_spelled(table, key));
    set_value(&mut item[spelled.as_deref().unwrap_or(key)], rest, value);
}

fn parse_document(source: &Source) -> Result<toml_edit::DocumentMut, InputError> {
    source.text.parse().map_err(|error| source.error(error))
}

/// `key` as the table spells it, since keys match in any letter case.
fn key_as_spelled(table: &dyn toml_edit::TableLike, key: &str) -> Option<String> {
    table.iter().map(|(own, _)| own.to_owned()).find(|own| own.eq_ignore_ascii_case(key))
}
