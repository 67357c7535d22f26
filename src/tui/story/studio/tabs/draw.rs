//! The Draw tab: what the seed drew for this story, and which of it is pinned.

use super::tab::{Change, Edit, Tab, View, cycled};
use crate::input::single_line;
use crate::story::model::english::capitalised;
use crate::story::model::term::EntityKind;
use crate::story::situation::{CAST, Choice, PREMISE, is_backstory_key, is_none, is_plot_key};
use crate::tui::screen::KeyHint;
use crate::tui::story::studio::list::{Row, Value};
use crate::tui::story::words::plain;

pub struct Draw;

/// The choices of the story on the screen, and then the pins that it has no use for, so that they can be taken
/// out again.
fn choices(view: View<'_>) -> Vec<Choice> {
    let drawn = view.shown.map_or(&[][..], |shown| shown.choices(view.domain));
    let unused = view.settings.pins.iter().filter(|(key, _)| drawn.iter().all(|choice| choice.key != **key));
    let unused = unused.map(|(key, value)| Choice {
        key: key.clone(),
        label: plain(&key.replace('.', ": ")),
        value: value.clone(),
        shown: value.clone(),
        options: Vec::new(),
        is_text: false,
    });
    // A tie that was not drawn, and that this situation has no room for, is no choice at all.
    let is_moot =
        |it: &Choice| is_none(&it.value) && it.options.len() < 2 && !view.settings.pins.contains_key(&it.key);
    // Even the label of a role or a secret can give a mystery away, so only the premise keeps its row.
    let is_secret = |it: &Choice| {
        view.hides_plot
            && (is_plot_key(&it.key) || is_backstory_key(&it.key))
            && !view.settings.pins.contains_key(&it.key)
    };
    let masked = |it: &Choice| Choice {
        shown: if is_secret(it) { "hidden" } else { &it.shown }.to_owned(),
        ..it.clone()
    };
    let listed = drawn.iter().filter(|it| !is_moot(it) && (!is_secret(it) || it.key == PREMISE));
    listed.map(masked).chain(unused).collect()
}

/// The heading that a choice is listed under, and its label there.
fn grouped(choice: &Choice, view: View<'_>) -> (String, String) {
    let (key, label) = (choice.key.as_str(), single_line(&choice.label));
    let Some(shown) = view.shown.filter(|it| it.choices(view.domain).iter().any(|drawn| drawn.key == key))
    else {
        return ("Other pins".to_owned(), label);
    };
    let owner = key.rsplit_once('.').and_then(|(owner, _)| shown.drawn.find(owner, None).ok());
    let owner = owner.map(|id| &shown.drawn.entities[id]);
    let what = label.rsplit_once(": ").map_or_else(|| label.clone(), |(_, what)| capitalised(what));
    let (group, label) = match owner {
        _ if is_backstory_key(key) => ("Ties and secrets", label),
        _ if is_plot_key(key) || key == CAST => ("The plot", label),
        None => ("The setting", label),
        Some(actor) if actor.kind == EntityKind::Actor => (actor.name.as_str(), what),
        // The name of a place or a thing is its row's value, so the label says what it is a name for.
        Some(other) => (
            if other.kind == EntityKind::Place { "Places" } else { "Things" },
            match other.first_mention.ends_with(&choice.shown) {
                true if what == "Name" => plain(&other.key),
                true => what,
                false => label,
            },
        ),
    };
    (capitalised(&single_line(group)), label)
}

/// The value that is `by` places after `now` among a choice's options.
fn stepped(choice: &Choice, now: &str, by: isize) -> Option<String> {
    // The cast is drawn as a list of actors, and its options are sizes.
    let is_list = choice.key == CAST && now.parse::<usize>().is_err();
    let now = if is_list { now.split(',').count().to_string() } else { now.to_owned() };
    let values = choice.options.iter().map(|(value, _)| value.clone());
    let values: Vec<String> = values.filter(|value| choice.key != CAST || !value.contains(',')).collect();
    (!values.is_empty()).then(|| cycled(&values, &now, by))
}

impl Tab for Draw {
    fn name(&self) -> &'static str {
        "Draw"
    }

    fn rows(&self, view: View<'_>) -> Vec<Row> {
        let row = |choice: Choice| {
            let pin = view.settings.pins.get(&choice.key);
            let made_with = view.shown.and_then(|shown| shown.story.settings.pins.get(&choice.key));
            // Until a story has been made with a pin, the pin is all that is known of the new value.
            let waiting = pin.filter(|&pin| Some(pin) != made_with && *pin != choice.value);
            let waiting =
                waiting.map(|pin| choice.options.iter().find(|it| it.0 == *pin).map_or(pin, |it| &it.1));
            let state = if pin.is_some() {
                "• pinned, so n keeps it; p unpins"
            } else {
                "n draws it anew; p pins it"
            };
            let ways = [(choice.options.len() > 1, "←→ change it"), (choice.is_text, "t types your own")];
            let ways: Vec<&str> = ways.into_iter().filter(|way| way.0).map(|way| way.1).collect();
            let (group, label) = grouped(&choice, view);
            Row {
                group,
                label,
                value: Value::Text(single_line(waiting.unwrap_or(&choice.shown))),
                is_marked: pin.is_some(),
                is_set: pin.is_some(),
                help: format!("{state}\n{}", ways.join("; ")),
            }
        };
        choices(view).into_iter().map(row).collect()
    }

    fn change(&self, row: usize, change: Change, view: View<'_>) -> Edit {
        let choice = &choices(view)[row];
        let pin = view.settings.pins.get(&choice.key);
        let value = match change {
            Change::Step(by) => match stepped(choice, pin.unwrap_or(&choice.value), by) {
                None => return Edit::None,
                value => value,
            },
            Change::TogglePin => pin.is_none().then(|| choice.value.clone()),
            Change::Typed(ref text) => Some(text.clone()).filter(|text| !text.is_empty()),
            Change::Reset => None,
            Change::Slide(_) | Change::Digit(_) => return Edit::None,
        };
        view.edited(|settings| {
            // Roles and ties are drawn to fit the premise. Their pins could rule out another premise, and
            // changing one of them makes sense only while the premise stays.
            if is_plot_key(&choice.key) && matches!(change, Change::Step(_)) {
                if choice.key == PREMISE {
                    settings.pins.retain(|key, _| !is_plot_key(key));
                } else if let Some(premise) = view.shown.and_then(|shown| shown.story.situation.get(PREMISE))
                {
                    settings.pins.entry(PREMISE.to_owned()).or_insert_with(|| premise.clone());
                }
            }
            settings.pins.remove(&choice.key);
            settings.pins.extend(value.map(|value| (choice.key.clone(), value)));
        })
    }

    fn takes_text(&self, row: usize, view: View<'_>) -> bool {
        choices(view)[row].is_text
    }

    fn key_hints(&self) -> &'static [KeyHint] {
        const HINTS: [KeyHint; 2] = [
            KeyHint::new("p", "pin", "Pin or unpin the chosen row; a pin outlasts n"),
            KeyHint::new("t", "type", "Type a name or a detail of your own"),
        ];
        &HINTS
    }

    fn when_empty(&self, view: View<'_>) -> &'static str {
        if view.shown.is_some() {
            "This domain leaves nothing to the seed but the plot and its words."
        } else {
            ""
        }
    }
}
