//! The built-in maps and the saved patrols.

use std::path::Path;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use super::Watch;
use super::chart::MapChart;
use crate::store::{ContentKind, Listing, SiteOrPlan};
use crate::tui::browser::{Browser, LibraryItem, tagged_row};
use crate::tui::screen::{Context, Hint, Transition};
use crate::tui::theme::Theme;
use crate::tui::widgets::{Page, draw_lines};

pub type PatrolBrowser = Browser<SiteOrPlan>;

impl LibraryItem for SiteOrPlan {
    const KIND: ContentKind = ContentKind::Patrols;
    const TITLE: &str = "Patrol";
    const HEADING: &str = "Maps and plans";
    const ABOUT: &[&str] = &[
        "Choose a map, and a team is planned for it. The plans that you save come after the maps.",
        "To take routes to real robots, run: treewright library export NAME --out route.yaml",
    ];
    const HINTS: &[Hint] = &[Hint::new("Enter", "watch", "Watch the patrol")];
    const FILE_PROMPT: Option<&str> = Some(
        "The path of a floor plan or a .json, .graph or ROS .yaml map; or a shape, such as ring:15 or grid:12x8:",
    );

    fn load(listing: &Listing, context: &mut Context) -> Option<Self> {
        context.or_report(context.store.listed_site(&listing.name))
    }

    fn from_file(path: &Path, context: &mut Context) -> Option<Self> {
        context.or_report(context.store.open_site(path, context.settings.patrol.coarsening()))
    }

    fn title(&self) -> String {
        match self {
            Self::Site(site) => site.map.title.clone(),
            Self::Plan(plan) => plan.title.clone(),
        }
    }

    fn row(&self, width: usize, theme: &Theme) -> Vec<Span<'static>> {
        tagged_row(&self.title(), if matches!(self, Self::Site(_)) { "map" } else { "plan" }, width, theme)
    }

    fn preview(&self, _: &Page, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let [picture, text] = Layout::vertical([Constraint::Fill(1), Constraint::Length(1)]).areas(area);
        let (map, routes, caption) = match self {
            Self::Site(site) => (&site.map, &[][..], format!("{} vertices", site.map.size())),
            Self::Plan(plan) => {
                let idleness =
                    plan.figures.worst_idleness.map_or("endless".to_owned(), |time| time.to_string());
                let caption =
                    format!("Capture {:.3} · worst idleness {idleness}", plan.figures.capture_probability);
                (&plan.map, &plan.robots[..], caption)
            }
        };
        MapChart::new(map, None, picture, theme).cycles(routes, buffer);
        draw_lines([Line::styled(caption, theme.dim).centered()], text, buffer);
    }

    fn open(&self, context: &mut Context) -> Transition {
        Transition::open(match self {
            Self::Plan(plan) => Watch::of_plan((**plan).clone(), context),
            Self::Site(site) => {
                let usual = &context.settings.patrol;
                let mission = site.suggested.mission(&site.map, usual.method, usual.speed);
                Watch::of_map(site.map.clone(), mission, None, &site.warnings, context)
            }
        })
    }
}
