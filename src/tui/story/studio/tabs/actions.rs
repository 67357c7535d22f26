//! The Actions tab: a slider for each action's believability.

use super::tab::{Change, Edit, Tab, View};
use crate::story::model::lifted::Action;
use crate::tui::story::studio::list::{Row, Value};
use crate::tui::story::words::action_label;

/// A slider's steps from 0 to 1.
const STEPS: u8 = 20;

pub struct Actions;

impl Tab for Actions {
    fn name(&self) -> &'static str {
        "Actions"
    }

    fn rows(&self, view: View<'_>) -> Vec<Row> {
        let events = view.shown.filter(|_| !view.hides_plot).map_or(&[][..], |shown| &shown.story.events);
        let row = |action: &Action| {
            let (set, default) = (view.settings.believe.get(&action.name), action.believability);
            Row {
                group: String::new(),
                label: action_label(&view.domain.lifted, &action.name),
                value: Value::Slider { value: set.copied().unwrap_or(default), default },
                is_marked: events.iter().any(|event| event.action() == action.name),
                is_set: set.is_some(),
                help: format!("1 brings it in, and 0 forbids it.\n• in this story; | usually {default:.2}"),
            }
        };
        view.domain.lifted.story_and_game_actions().0.into_iter().map(row).collect()
    }

    fn change(&self, row: usize, change: Change, view: View<'_>) -> Edit {
        let Action { name, believability: default, .. } = view.domain.lifted.story_and_game_actions().0[row];
        let now = view.settings.believe.get(name).unwrap_or(default);
        // The domain's own value is a stop too, so that a step can be taken back.
        let stops = (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS)).chain([*default]);
        let value = match change {
            Change::Step(..0) => stops.filter(|stop| stop < now).fold(0.0, f64::max),
            Change::Step(_) => stops.filter(|stop| stop > now).fold(1.0, f64::min),
            Change::Slide(share) => (share.clamp(0.0, 1.0) * f64::from(STEPS)).round() / f64::from(STEPS),
            Change::Digit(1) => 1.0,
            Change::Digit(digit) => f64::from(digit) / 10.0,
            Change::Reset => *default,
            Change::TogglePin | Change::Typed(_) => return Edit::None,
        };
        // Asking for 1 brings an action in, even one whose own believability is 1.
        let brings_in = value == 1.0 && (*now == 1.0 || matches!(change, Change::Digit(_)));
        view.edited(|settings| {
            if value != *default || brings_in && !matches!(change, Change::Reset) {
                settings.believe.insert(name.clone(), value);
            } else {
                settings.believe.remove(name);
            }
        })
    }
}
