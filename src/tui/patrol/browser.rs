//! The list of built-in maps and saved plans, with a preview of each.

use std::path::Path;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use super::map_view::MapView;
use super::view::{watch_plan, watch_request};
use crate::patrol::formats::read::MapOrPlan;
use crate::store::{ContentKind, Listing};
use crate::tui::browser::{Browser, LibraryItem, tagged_row};
use crate::tui::screen::{Context, KeyHint, Transition};
use crate::tui::theme::Theme;
use crate::tui::widgets::{ScrollView, draw_lines};
use crate::wording::Worded;

pub type PatrolBrowser = Browser<MapOrPlan>;

impl LibraryItem for MapOrPlan {
    const KIND: ContentKind = ContentKind::Patrols;
    const TITLE: &str = "Patrol";
    const HEADING: &str = "Maps and plans";
    const ABOUT: &[&str] = &[
        "Choose a map, and a team is planned for it. The plans that you save come after the maps.",
        "To take routes to real robots, run: treewright library export NAME --out route.yaml",
    ];
    const HINTS: &[KeyHint] = &[KeyHint::new("Enter", "watch", "Watch the patrol")];
    const FILE_PROMPT: Option<&str> = Some(
        "The path of a floor plan or a .json, .graph or ROS .yaml map; or a shape, such as ring:15 or grid:12x8:",
    );

    fn load(listing: &Listing, context: &mut Context) -> Option<Self> {
        context.or_report(context.store.listed_map_or_plan(&listing.name))
    }

    fn from_file(path: &Path, context: &mut Context) -> Option<Self> {
        let opened = context.store.open_map_or_plan(path, context.settings.patrol.coarsening());
        context.or_report(opened.map_err(|error| error.worded()))
    }

    fn title(&self) -> String {
        match self {
            Self::Map(loaded) => loaded.map.title.clone(),
            Self::Plan(plan) => plan.title.clone(),
        }
    }

    fn row(&self, width: usize, theme: &Theme) -> Vec<Span<'static>> {
        tagged_row(&self.title(), if matches!(self, Self::Map(_)) { "map" } else { "plan" }, width, theme)
    }

    fn preview(&self, _: &ScrollView, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let [picture, text] = Layout::vertical([Constraint::Fill(1), Constraint::Length(1)]).areas(area);
        let (map, routes, caption) = match self {
            Self::Map(loaded) => (&loaded.map, &[][..], format!("{} vertices", loaded.map.vertex_count())),
            Self::Plan(plan) => {
                let idleness =
                    plan.metrics.worst_idleness.map_or("endless".to_owned(), |time| time.to_string());
                let caption =
                    format!("Capture {:.3} · worst idleness {idleness}", plan.metrics.capture_probability);
                (&plan.map, &plan.routes[..], caption)
            }
        };
        MapView::new(map, None, picture, theme).draw_cycles(routes, buffer);
        draw_lines([Line::styled(caption, theme.dim).centered()], text, buffer);
    }

    fn open(&self, context: &mut Context) -> Transition {
        Transition::open(match self {
            Self::Plan(plan) => watch_plan((**plan).clone(), context),
            Self::Map(loaded) => {
                let request = context.settings.patrol.request(loaded.map.clone());
                watch_request(request, None, &loaded.warnings, context)
            }
        })
    }
}
