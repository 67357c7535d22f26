//! The Cast tab: where each actor starts, or that they are left out.

use super::tab::{Change, Edit, Tab, View, cycled};
use crate::input::single_line;
use crate::story::model::english::capitalised;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::term::{EntityId, EntityKind};
use crate::tui::story::studio::list::{Row, Value};

pub struct Cast;

/// The domain with the names and starts of the story on the screen.
fn drawn<'a>(view: View<'a>) -> &'a LiftedDomain {
    view.shown.map_or(&view.domain.lifted, |shown| &shown.drawn)
}

/// An actor's starting place, or `None` if they are left out.
fn start(actor: EntityId, view: View<'_>) -> Option<EntityId> {
    let domain = drawn(view);
    let chosen = view.settings.cast.get(&domain.entities[actor].key);
    chosen.map_or(domain.start_of(actor), |place| place.as_ref().and_then(|key| domain.find(key, None).ok()))
}

impl Tab for Cast {
    fn name(&self) -> &'static str {
        "Cast"
    }

    fn rows(&self, view: View<'_>) -> Vec<Row> {
        let domain = drawn(view);
        let row = |actor: EntityId| {
            let key = &domain.entities[actor].key;
            let place = start(actor, view).map(|place| single_line(&domain.entities[place].bare_name));
            let takes_part = view.shown.map(|shown| &shown.story).is_some_and(|story| {
                story.cast.iter().any(|member| member.key == *key)
                    || story.events.iter().any(|event| event.arguments().contains(key))
            });
            Row {
                group: String::new(),
                label: capitalised(&single_line(&domain.entities[actor].first_mention)),
                value: Value::Text(place.unwrap_or_else(|| "left out".to_owned())),
                is_marked: takes_part,
                is_set: view.settings.cast.contains_key(key),
                help: "Where each starts, or left out.\n• takes part in this story".to_owned(),
            }
        };
        domain.all(EntityKind::Actor).map(row).collect()
    }

    fn change(&self, row: usize, change: Change, view: View<'_>) -> Edit {
        let domain = drawn(view);
        let Some(actor) = domain.all(EntityKind::Actor).nth(row) else { return Edit::None };
        let key = &domain.entities[actor].key;
        let chosen = match change {
            Change::Step(by) => {
                // The outer `None` leaves the start to the domain and the draw.
                let places = domain.all(EntityKind::Place).map(|place| Some(Some(place)));
                let choices: Vec<_> = [None].into_iter().chain(places).chain([Some(None)]).collect();
                let (now, is_set) = (Some(start(actor, view)), view.settings.cast.contains_key(key));
                let next = cycled(&choices, if is_set { &now } else { &None }, by);
                if next == now { cycled(&choices, &next, by) } else { next }
            }
            Change::Reset => None,
            _ => return Edit::None,
        };
        view.edited(|settings| {
            settings.cast.remove(key);
            settings
                .cast
                .extend(chosen.map(|place| (key.clone(), place.map(|it| domain.entities[it].key.clone()))));
        })
    }
}
