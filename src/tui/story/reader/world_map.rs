//! The reader's map panel, which shows who is in each place and what they hold.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::story::model::term::{EntityId, EntityKind};
use crate::story::model::world::World;
use crate::tui::theme::Theme;
use crate::tui::widgets::{draw_lines, panel, paragraph};

struct PlaceContents {
    key: String,
    name: String,
    /// Each actor's key, and their name with what they hold.
    people: Vec<(String, String)>,
    loose_items: String,
}

pub struct WorldMap(Vec<PlaceContents>);

impl WorldMap {
    pub fn of(world: &World<'_>) -> Self {
        let entities = &world.domain.entities;
        let at = |kind, place: EntityId| {
            world.domain.all(kind).filter(move |&id| world.location(id) == Some(place))
        };
        let items = |place| {
            at(EntityKind::Item, place)
                .map(|item| entities[item].bare_name.as_str())
                .collect::<Vec<_>>()
                .join(", ")
        };
        let person = |actor: EntityId| {
            let out_note = world.out_because(actor).map_or(String::new(), |fact| format!(" ({fact})"));
            let held = Some(items(actor))
                .filter(|held| !held.is_empty())
                .map_or(String::new(), |held| format!(" + {held}"));
            (entities[actor].key.clone(), format!("{}{out_note}{held}", entities[actor].bare_name))
        };
        let contents_of = |place: EntityId| PlaceContents {
            key: entities[place].key.clone(),
            name: entities[place].bare_name.clone(),
            people: at(EntityKind::Actor, place).map(person).collect(),
            loose_items: items(place),
        };
        Self(world.domain.all(EntityKind::Place).map(contents_of).collect())
    }

    /// Highlights the place whose key is `here`, and the actors whose keys are in `involved`.
    pub fn draw(&self, here: &str, involved: &[String], area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let width = area.width.saturating_sub(4);
        let contents = |place: &PlaceContents| -> Vec<Line<'static>> {
            let (acting, others): (Vec<_>, Vec<_>) =
                place.people.iter().partition(|(key, _)| involved.contains(key));
            let others: Vec<&str> = others.iter().map(|(_, text)| text.as_str()).collect();
            let acting =
                acting.iter().flat_map(|(_, text)| paragraph(&format!("▸ {text}"), width, theme.accent));
            acting
                .chain(paragraph(&others.join(" · "), width, theme.text))
                .chain(paragraph(&place.loose_items, width, theme.gold))
                .collect()
        };
        let heights: Vec<u16> =
            self.0.iter().map(|place| contents(place).len().min(1000) as u16 + 2).collect();
        // If not all places fit, the list starts far enough down to show the highlighted one.
        let current = self.0.iter().position(|place| place.key == here).unwrap_or(0);
        let fits_from = |first: &usize| {
            heights[*first..=current].iter().map(|&height| usize::from(height)).sum::<usize>()
                <= area.height.into()
        };
        let first = (0..current).find(fits_from).unwrap_or(current);
        let mut top = area.y;
        for (place, &height) in self.0.iter().zip(&heights).skip(first) {
            let frame = Rect { y: top, height, ..area }.intersection(area);
            let marked = Theme { dim: theme.accent, ..*theme };
            let (title, theme) = if place.key == here {
                (format!("● {}", place.name), &marked)
            } else {
                (place.name.clone(), theme)
            };
            draw_lines(contents(place), panel(&title, frame, buffer, theme), buffer);
            top = top.saturating_add(height).min(area.bottom());
        }
    }
}
