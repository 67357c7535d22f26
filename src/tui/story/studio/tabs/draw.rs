//! The Draw tab: what the seed drew for this story, and which of it is pinned.

use super::tab::{Change, Edit, Tab, View, cycled};
use crate::input::single_line;
use crate::story::situation::{CAST, Choice, PREMISE, is_plot_key};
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
    drawn.iter().cloned().chain(unused).collect()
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
                "Pinned (•), so n keeps it; p unpins it."
            } else {
                "n draws it anew; p pins it."
            };
            let step = if choice.options.len() > 1 { " ←→ change it." } else { "" };
            Row {
                label: single_line(&choice.label),
                value: Value::Text(single_line(waiting.unwrap_or(&choice.shown))),
                is_marked: pin.is_some(),
                is_set: pin.is_some(),
                help: format!("{state}{step}{}", if choice.is_text { " t types your own." } else { "" }),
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
