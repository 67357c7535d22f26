//! The screen that lists the built-in instances and the saved plans, with a preview of each.

use std::path::Path;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use super::map::RouteMap;
use super::view::{watch_plan, watch_request};
use crate::allocation::formats::options::ReadOptions;
use crate::allocation::formats::read::InstanceOrPlan;
use crate::allocation::model::layout::layout;
use crate::store::{ContentKind, Listing};
use crate::tui::browser::{Browser, LibraryItem, tagged_row};
use crate::tui::screen::{Context, KeyHint, Transition};
use crate::tui::theme::Theme;
use crate::tui::widgets::{ScrollView, draw_lines};
use crate::wording::Worded;

pub type AllocationBrowser = Browser<InstanceOrPlan>;

impl LibraryItem for InstanceOrPlan {
    const KIND: ContentKind = ContentKind::Allocations;
    const TITLE: &str = "Task allocation";
    const HEADING: &str = "Tasks and plans";
    const ABOUT: &[&str] = &[
        "Choose a set of tasks, and robots are routed to serve them. The plans that you save come after the sets.",
        "For a spreadsheet to copy from, run: treewright library export deliveries --out jobs.csv",
    ];
    const HINTS: &[KeyHint] = &[KeyHint::new("Enter", "watch", "Watch the robots")];
    const FILE_PROMPT: Option<&str> = Some("The path of a spreadsheet, or a Solomon or VRPLIB file:");

    fn load(listing: &Listing, context: &mut Context) -> Option<Self> {
        context.or_report(context.store.listed_instance(&listing.name))
    }

    fn from_file(path: &Path, context: &mut Context) -> Option<Self> {
        context.or_report(
            context.store.open_instance(path, &ReadOptions::default()).map_err(|error| error.worded()),
        )
    }

    fn title(&self) -> String {
        match self {
            Self::Instance(loaded) => loaded.instance.title.clone(),
            Self::Plan(plan) => plan.title.clone(),
        }
    }

    fn row(&self, width: usize, theme: &Theme) -> Vec<Span<'static>> {
        tagged_row(
            &self.title(),
            if matches!(self, Self::Instance(_)) { "tasks" } else { "plan" },
            width,
            theme,
        )
    }

    fn preview(&self, _: &ScrollView, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let [picture, text] = Layout::vertical([Constraint::Fill(1), Constraint::Length(1)]).areas(area);
        let (instance, plan, caption) = match self {
            Self::Instance(loaded) => {
                (&loaded.instance, None, format!("{} tasks", loaded.instance.task_count()))
            }
            Self::Plan(plan) => (
                &plan.instance,
                Some(&**plan),
                format!("Distance {:.1} · robots {}", plan.distance, plan.robots_used),
            ),
        };
        RouteMap::new(&layout(instance), picture, theme).routes(plan, buffer);
        draw_lines([Line::styled(caption, theme.dim).centered()], text, buffer);
    }

    fn open(&self, context: &mut Context) -> Transition {
        Transition::open(match self {
            Self::Plan(plan) => watch_plan((**plan).clone(), context),
            Self::Instance(loaded) => {
                let request = context.settings.allocation.request(loaded.instance.clone());
                watch_request(request, None, loaded.report.clone(), context)
            }
        })
    }
}
