//! The map: who is where, with what.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::story::World;
use crate::story::domain::{Id, Kind};
use crate::tui::theme::Theme;
use crate::tui::widgets::{draw_lines, panel, paragraph};

struct Spot {
    key: String,
    name: String,
    /// Each actor's key, and their name with what they hold.
    people: Vec<(String, String)>,
    loose_items: String,
}

pub struct Map(Vec<Spot>);

impl Map {
    pub fn of(world: &World<'_>) -> Self {
        let entities = &world.domain.entities;
        let at =
            |kind, spot: Id| world.domain.all(kind).filter(move |&id| world.whereabouts(id) == Some(spot));
        let items = |spot| {
            at(Kind::Item, spot).map(|item| entities[item].bare_name.as_str()).collect::<Vec<_>>().join(", ")
        };
        let person = |actor: Id| {
            let fate = world.out_because(actor).map_or(String::new(), |fact| format!(" ({fact})"));
            let held = Some(items(actor))
                .filter(|held| !held.is_empty())
                .map_or(String::new(), |held| format!(" + {held}"));
            (entities[actor].key.clone(), format!("{}{fate}{held}", entities[actor].bare_name))
        };
        let spot = |place: Id| Spot {
            key: entities[place].key.clone(),
            name: entities[place].bare_name.clone(),
            people: at(Kind::Actor, place).map(person).collect(),
            loose_items: items(place),
        };
        Self(world.domain.all(Kind::Place).map(spot).collect())
    }

    /// `here` is the key of the place to mark, and `involved` those of the people to.
    pub fn draw(&self, here: &str, involved: &[String], area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let width = area.width.saturating_sub(4);
        let contents = |spot: &Spot| -> Vec<Line<'static>> {
            let (acting, others): (Vec<_>, Vec<_>) =
                spot.people.iter().partition(|(key, _)| involved.contains(key));
            let others: Vec<&str> = others.iter().map(|(_, text)| text.as_str()).collect();
            let acting =
                acting.iter().flat_map(|(_, text)| paragraph(&format!("▸ {text}"), width, theme.accent));
            acting
                .chain(paragraph(&others.join(" · "), width, theme.text))
                .chain(paragraph(&spot.loose_items, width, theme.gold))
                .collect()
        };
        let heights: Vec<u16> = self.0.iter().map(|spot| contents(spot).len().min(1000) as u16 + 2).collect();
        // Where not all fit, the list starts late enough to show the place that matters.
        let current = self.0.iter().position(|spot| spot.key == here).unwrap_or(0);
        let fits_from = |first: &usize| {
            heights[*first..=current].iter().map(|&height| usize::from(height)).sum::<usize>()
                <= area.height.into()
        };
        let first = (0..current).find(fits_from).unwrap_or(current);
        let mut top = area.y;
        for (spot, &height) in self.0.iter().zip(&heights).skip(first) {
            let frame = Rect { y: top, height, ..area }.intersection(area);
            let marked = Theme { dim: theme.accent, ..*theme };
            let (title, theme) = if spot.key == here {
                (format!("● {}", spot.name), &marked)
            } else {
                (spot.name.clone(), theme)
            };
            draw_lines(contents(spot), panel(&title, frame, buffer, theme), buffer);
            top = top.saturating_add(height).min(area.bottom());
        }
    }
}
