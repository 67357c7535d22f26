//! The reader's map, which shows where the people and things of a story are at one moment.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::viewpoint::{Viewpoint, Whereabouts};
use crate::input::{single_line, wrap};
use crate::story::Story;
use crate::story::model::english::capitalised;
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::model::trace::Trace;
use crate::story::model::world::{TraceStep, World};
use crate::tui::story::words::plain;
use crate::tui::theme::Theme;
use crate::tui::widgets::{draw_lines, hanging, panel};

struct Person {
    /// Their name, with what they hold.
    text: String,
    is_acting: bool,
    is_out: bool,
}

struct PlaceContents {
    name: String,
    /// The story is here now.
    is_current: bool,
    people: Vec<Person>,
    loose_items: String,
}

pub struct WorldMap(Vec<PlaceContents>);

/// The map before each event, and after the last. Under a `view` it has only what the viewer knows by then.
pub fn maps(story: &Story, trace: &Trace<'_>, view: Option<&Viewpoint<'_>>) -> Vec<WorldMap> {
    if let Some(view) = view {
        let map = |(done, world): (usize, &World<'_>)| {
            let known = view.whereabouts(done);
            let is_shown = |&id: &EntityId| known[id].0.is_some() || known.iter().any(|it| it.0 == Some(id));
            let shown: Vec<EntityId> = (0..known.len()).filter(is_shown).collect();
            let is_named = |&id: &EntityId| done > 0 && view.names(done - 1, id);
            let acting: Vec<EntityId> = shown.iter().copied().filter(is_named).collect();
            WorldMap::of(world, &known, &shown, known[view.viewer].0, &acting)
        };
        return trace.worlds.iter().enumerate().map(map).collect();
    }
    let shown = entities_of(story, trace);
    let latest = [None].into_iter().chain(trace.steps.iter().map(Some));
    let map = |(world, step): (&World<'_>, Option<&TraceStep>)| {
        let (here, acting) = (step.map(|it| it.place), step.map_or(&[][..], |it| &it.event.arguments));
        // An event may take all who are in it somewhere else, and the story then goes on there.
        let has_stayed = acting.iter().any(|&id| Some(id) == here || world.location(id) == here);
        let truth = (0..world.domain.entities.len()).map(|id| (world.location(id), true)).collect();
        WorldMap::of(world, &truth, &shown, if has_stayed { here } else { world.here(acting) }, acting)
    };
    trace.worlds.iter().zip(latest).map(map).collect()
}

/// The actors and items that take part in the story, and the places where any of them ever is.
fn entities_of(story: &Story, trace: &Trace<'_>) -> Vec<EntityId> {
    let domain = trace.last().domain;
    let takes_part = |&id: &EntityId| {
        let (start, is_item) = (trace.worlds[0].location(id), domain.entities[id].kind == EntityKind::Item);
        story.cast.iter().any(|member| member.key == domain.entities[id].key)
            || trace.steps.iter().any(|step| step.place == id || step.event.arguments.contains(&id))
            || is_item && trace.worlds.iter().any(|world| world.location(id) != start)
    };
    let mut shown: Vec<EntityId> = (0..domain.entities.len()).filter(takes_part).collect();
    // The first round adds those who hold the items, and the second adds their places.
    for _ in 0..2 {
        let holders: Vec<EntityId> =
            trace.worlds.iter().flat_map(|world| shown.iter().filter_map(|&id| world.location(id))).collect();
        shown.extend(holders);
        shown.sort_unstable();
        shown.dedup();
    }
    shown
}

impl WorldMap {
    fn of(
        world: &World<'_>,
        known: &Whereabouts,
        shown: &[EntityId],
        here: Option<EntityId>,
        acting: &[EntityId],
    ) -> Self {
        let entities = &world.domain.entities;
        let of_kind = |kind| shown.iter().copied().filter(move |&id| entities[id].kind == kind);
        let at = |kind, place: EntityId| of_kind(kind).filter(move |&id| known[id].0 == Some(place));
        let name = |id: EntityId| single_line(&entities[id].bare_name);
        let items = |place| at(EntityKind::Item, place).map(name).collect::<Vec<_>>().join(", ");
        let person = |actor: EntityId| {
            let out = world
                .out_because(actor)
                .filter(|_| known[actor].1)
                .map(|fact| format!(" ({})", plain(fact).to_lowercase()));
            let held = Some(items(actor)).filter(|held| !held.is_empty()).map(|held| format!(" + {held}"));
            Person {
                is_acting: acting.contains(&actor),
                is_out: out.is_some(),
                text: capitalised(&name(actor)) + &out.unwrap_or_default() + &held.unwrap_or_default(),
            }
        };
        let contents_of = |place: EntityId| {
            let mut people: Vec<Person> = at(EntityKind::Actor, place).map(person).collect();
            people.sort_by_key(|person| !person.is_acting);
            let is_current = here == Some(place);
            PlaceContents { name: capitalised(&name(place)), is_current, people, loose_items: items(place) }
        };
        Self(of_kind(EntityKind::Place).map(contents_of).collect())
    }

    /// The places that are not empty as one list, with those of the latest event first.
    pub fn list(&self, width: u16, theme: &Theme) -> Vec<Line<'static>> {
        let mut places: Vec<&PlaceContents> = self.0.iter().collect();
        places.retain(|it| it.is_current || !it.people.is_empty() || !it.loose_items.is_empty());
        places.sort_by_key(|place| (!place.is_current, !place.people.iter().any(|it| it.is_acting)));
        let lines = |place: &PlaceContents| {
            let style = if place.is_current { theme.accent } else { theme.strong };
            let people =
                place.people.iter().map(|person| person.text.as_str()).collect::<Vec<_>>().join(", ");
            let line = Line::from(vec![Span::styled(place.title() + ": ", style), Span::raw(people)]);
            if place.loose_items.is_empty() && !place.people.is_empty() && line.width() <= width.into() {
                return vec![line];
            }
            let heading =
                wrap(&place.title(), width.into()).into_iter().map(|line| Line::styled(line, style));
            heading.chain(place.lines(width, theme)).collect::<Vec<_>>()
        };
        places.into_iter().flat_map(lines).collect()
    }

    /// Draws a frame for each place, always in the same order. False, with nothing drawn, if they do not fit.
    pub fn draw_framed(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) -> bool {
        let contents: Vec<_> =
            self.0.iter().map(|it| it.lines(area.width.saturating_sub(4), theme)).collect();
        let height = |lines: &Vec<Line<'_>>| lines.len().max(1) + 2;
        if contents.iter().map(height).sum::<usize>() > area.height.into() {
            return false;
        }
        let mut top = area.y;
        for (place, lines) in self.0.iter().zip(contents) {
            let frame = Rect { y: top, height: height(&lines) as u16, ..area };
            let theme = if place.is_current { Theme { dim: theme.accent, ..*theme } } else { *theme };
            draw_lines(lines, panel(&place.title(), frame, buffer, &theme), buffer);
            top = frame.bottom();
        }
        true
    }
}

impl PlaceContents {
    fn title(&self) -> String {
        format!("{}{}", if self.is_current { "● " } else { "" }, self.name)
    }

    fn lines(&self, width: u16, theme: &Theme) -> Vec<Line<'static>> {
        let indented = |mark: &str, text: &str, style: Style| hanging(mark, text, width, style);
        let people = self.people.iter().flat_map(|person| {
            let style = if person.is_out { theme.dim } else { theme.text };
            indented(if person.is_acting { "▸" } else { " " }, &person.text, style)
        });
        people.chain(indented(" ", &self.loose_items, theme.gold)).collect()
    }
}
