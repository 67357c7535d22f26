//! The studio's four tabs of controls, and the settings that they edit.

use std::time::Duration;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use crate::input::TimeLimit;
use crate::story::model::goal_spec::GoalSpec;
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::settings::{Bias, Settings};
use crate::story::{Domain, Length, Method, Request};
use crate::tui::input::Input;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Menu, MenuEvent, fit};

const TABS: [(&str, Tab); 4] =
    [("Believe", Tab::Believe), ("Goals", Tab::Goals), ("Cast", Tab::Cast), ("Story", Tab::Story)];
/// The label and the help of each row of the Story tab.
const SETTINGS: [(&str, &str); 5] = [
    ("Domain", "The world that the story is set in."),
    ("Length", "A longer story takes up subplots."),
    ("Method", "Hybrid is quick; exact seeks a proof of the best."),
    ("Bias", "How a tree search uses what it has learned."),
    ("Budget", "Auto is fixed work, so a seed repeats."),
];
/// The choices of the Budget row. `None` is the method's default amount of work.
const SECONDS: [Option<u64>; 5] = [None, Some(1), Some(3), Some(10), Some(30)];
/// A slider's steps from 0 to 1.
const SLIDER_STEPS: f64 = 20.0;
const LABEL_WIDTH: usize = 16;
/// The width of a slider's value: a space and `0.95`.
const VALUE_WIDTH: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tab {
    Believe,
    Goals,
    Cast,
    Story,
}

/// What an input has changed.
#[derive(PartialEq, Eq)]
pub enum Edit {
    None,
    Settings,
    /// Asks for the domain that is this many places further on in the list.
    Domain(isize),
}

pub struct Controls {
    pub domain: Domain,
    pub settings: Settings,
    tab: usize,
    menu: Menu,
    /// Where the last frame drew the tabs, which is also as wide as the rows.
    tab_bar: std::cell::Cell<Rect>,
}

/// The choice that is `by` places after `now`, wrapping round at the ends.
pub fn cycled<T: Clone + PartialEq>(choices: &[T], now: &T, by: isize) -> T {
    let at = choices.iter().position(|choice| choice == now).unwrap_or(0);
    choices[(at as isize + by).rem_euclid(choices.len() as isize) as usize].clone()
}

impl Controls {
    pub fn new(domain: Domain, settings: Settings) -> Self {
        Self { domain, settings, tab: 0, menu: Menu::default(), tab_bar: Default::default() }
    }

    /// A request for a story with the domain and the settings that the controls show.
    pub fn request(&self) -> Request {
        Request::new(self.domain.clone()).settings(self.settings.clone())
    }

    /// Switches to another domain, and drops the goals, believabilities and cast, which were about the old
    /// one.
    pub fn change_domain(&mut self, domain: Domain) {
        let Settings { method, length, bias, time, .. } = self.settings;
        (self.domain, self.settings) = (domain, Settings { bias, time, ..Settings::new(method, length) });
    }

    /// Compares what the rows would show, so that a slider which is moved and moved back is no change.
    pub fn differs_from(&self, settings: &Settings) -> bool {
        let shown = |it: &Self| {
            let domain = &it.domain.lifted;
            let believed: Vec<f64> = (0..domain.actions.len()).map(|row| it.believability(row)).collect();
            let goal_count: Vec<usize> = (0..domain.goals.len()).map(|row| it.goal_count(row)).collect();
            let starts: Vec<_> = it.actors().into_iter().map(|actor| it.start(actor)).collect();
            let Settings { method, length, bias, time, .. } = it.settings;
            (believed, goal_count, starts, method, length, bias, time)
        };
        shown(self) != shown(&Self::new(self.domain.clone(), settings.clone()))
    }

    fn actors(&self) -> Vec<EntityId> {
        self.domain.lifted.all(EntityKind::Actor).collect()
    }

    fn rows(&self) -> usize {
        match TABS[self.tab].1 {
            Tab::Believe => self.domain.lifted.actions.len(),
            Tab::Goals => self.domain.lifted.goals.len(),
            Tab::Cast => self.actors().len(),
            Tab::Story => SETTINGS.len(),
        }
    }

    fn believability(&self, row: usize) -> f64 {
        let action = &self.domain.lifted.actions[row];
        self.settings.believe.get(&action.name).copied().unwrap_or(action.believability)
    }

    fn goal_specs(&self) -> &[GoalSpec] {
        if self.settings.goals.is_empty() { &self.domain.lifted.default_goals } else { &self.settings.goals }
    }

    fn goal_count(&self, row: usize) -> usize {
        let goal = &self.domain.lifted.goals[row];
        self.goal_specs()
            .iter()
            .rfind(|spec| spec.goal.eq_ignore_ascii_case(&goal.name))
            .map_or(0, |spec| spec.count)
    }

    /// An actor's starting place, or `None` if left out.
    fn start(&self, actor: EntityId) -> Option<EntityId> {
        let domain = &self.domain.lifted;
        let chosen = self.settings.cast.get(&domain.entities[actor].key);
        chosen.map_or(domain.start_of(actor), |place| {
            place.as_ref().and_then(|key| domain.find(key, None).ok())
        })
    }

    fn set_believability(&mut self, row: usize, value: f64) {
        let value = (value.clamp(0.0, 1.0) * SLIDER_STEPS).round() / SLIDER_STEPS;
        self.settings.believe.insert(self.domain.lifted.actions[row].name.clone(), value);
    }

    /// A count of 0 removes the goal, unless it is the only one, because a story needs a goal.
    fn set_goal_count(&mut self, row: usize, count: usize) {
        let goal = self.domain.lifted.goals[row].name.clone();
        let mut goal_specs: Vec<GoalSpec> =
            self.goal_specs().iter().filter(|spec| !spec.goal.eq_ignore_ascii_case(&goal)).cloned().collect();
        goal_specs.extend((count > 0).then_some(GoalSpec { goal, count: count.min(GoalSpec::MAX_COUNT) }));
        if !goal_specs.is_empty() {
            self.settings.goals = goal_specs;
        }
    }

    /// Moves the value of the selected row by `by` steps.
    fn adjust(&mut self, by: isize) {
        let (row, domain) = (self.menu.selected, &self.domain.lifted);
        match (TABS[self.tab].1, row) {
            (Tab::Believe, _) => {
                self.set_believability(row, self.believability(row) + by as f64 / SLIDER_STEPS)
            }
            (Tab::Goals, _) => self.set_goal_count(row, self.goal_count(row).saturating_add_signed(by)),
            (Tab::Cast, _) => {
                let (actor, places) = (
                    self.actors()[row],
                    domain.all(EntityKind::Place).map(Some).chain([None]).collect::<Vec<_>>(),
                );
                let place =
                    cycled(&places, &self.start(actor), by).map(|place| domain.entities[place].key.clone());
                self.settings.cast.insert(domain.entities[actor].key.clone(), place);
            }
            (Tab::Story, 1) => self.settings.length = cycled(Length::ALL, &self.settings.length, by),
            (Tab::Story, 2) => self.settings.method = cycled(Method::ALL, &self.settings.method, by),
            (Tab::Story, 3) => {
                self.settings.bias = cycled(
                    &[None, Some(Bias::None), Some(Bias::Selection), Some(Bias::Rollout)],
                    &self.settings.bias,
                    by,
                )
            }
            (Tab::Story, _) => {
                self.settings.time = cycled(
                    &SECONDS.map(|seconds| seconds.map(|seconds| TimeLimit(Duration::from_secs(seconds)))),
                    &self.settings.time,
                    by,
                )
            }
        }
    }

    fn slider_width(&self) -> usize {
        usize::from(self.tab_bar.get().width)
            .saturating_sub(Menu::MARK_WIDTH + LABEL_WIDTH + VALUE_WIDTH)
            .max(2)
    }

    /// Sets the selected slider from the column of the mouse.
    fn slide(&mut self, position: Position) {
        let left = usize::from(self.tab_bar.get().x) + Menu::MARK_WIDTH + LABEL_WIDTH;
        self.set_believability(
            self.menu.selected,
            usize::from(position.x).saturating_sub(left) as f64 / (self.slider_width() - 1) as f64,
        );
    }

    pub fn handle(&mut self, input: &Input) -> Edit {
        let (before, tab, bar) = (self.settings.clone(), TABS[self.tab].1, self.tab_bar.get());
        let past_the_label = |position: &Position| {
            usize::from(position.x) >= usize::from(bar.x) + Menu::MARK_WIDTH + LABEL_WIDTH
        };
        let mut by = 0;
        match input {
            Input::Next => (self.tab, self.menu) = ((self.tab + 1) % TABS.len(), Menu::default()),
            Input::Click(position) if bar.contains(*position) => {
                (self.tab, self.menu) =
                    (usize::from(position.x - bar.x) * TABS.len() / usize::from(bar.width), Menu::default())
            }
            Input::Click(position)
                if self.menu.handle(input, self.rows()) != MenuEvent::Ignored && past_the_label(position) =>
            {
                match tab {
                    Tab::Believe => self.slide(*position),
                    // The arrow on the left of a value steps back.
                    _ => {
                        by = if past_the_label(&Position { x: position.x.saturating_sub(2), ..*position }) {
                            1
                        } else {
                            -1
                        }
                    }
                }
            }
            Input::Click(_) => {}
            Input::Drag(position)
                if tab == Tab::Believe
                    && position.x <= bar.right()
                    && position.x + 2 >= bar.x + LABEL_WIDTH as u16 =>
            {
                self.slide(*position)
            }
            Input::Left => by = -1,
            Input::Right => by = 1,
            Input::Letter(digit @ '0'..='9') if tab == Tab::Believe => {
                self.set_believability(self.menu.selected, f64::from(*digit as u8 - b'0') / 10.0)
            }
            Input::Letter(digit @ '0'..='9') if tab == Tab::Goals => {
                self.set_goal_count(self.menu.selected, usize::from(*digit as u8 - b'0'))
            }
            _ => drop(self.menu.handle(input, self.rows())),
        }
        match by {
            0 => {}
            _ if tab == Tab::Story && self.menu.selected == 0 => return Edit::Domain(by),
            _ => self.adjust(by),
        }
        if self.settings == before { Edit::None } else { Edit::Settings }
    }

    /// A line of help for the selected row.
    pub fn help(&self) -> String {
        let (row, domain) = (self.menu.selected, &self.domain.lifted);
        match TABS[self.tab].1 {
            Tab::Believe => "How believable it is; 0 forbids.".to_owned(),
            Tab::Goals => domain.goals[row].about.clone(),
            Tab::Cast => "Where each starts, or left out.".to_owned(),
            Tab::Story => SETTINGS[row].1.to_owned(),
        }
    }

    fn row(&self, row: usize, theme: &Theme) -> Vec<Span<'static>> {
        let (domain, settings) = (&self.domain.lifted, &self.settings);
        let or_auto = |value: Option<String>| value.unwrap_or_else(|| "auto".to_owned());
        let (label, value) = match TABS[self.tab].1 {
            Tab::Believe => {
                let (value, width) = (self.believability(row), self.slider_width());
                let knob = (value * (width - 1) as f64).round() as usize;
                let style =
                    if value == domain.actions[row].believability { theme.accent } else { theme.gold };
                let label = Span::raw(fit(&domain.actions[row].name, LABEL_WIDTH - 1) + " ");
                return vec![
                    label,
                    Span::styled("━".repeat(knob) + "●", style),
                    Span::styled("·".repeat(width - 1 - knob), theme.dim),
                    Span::raw(format!(" {value:.2}")),
                ];
            }
            Tab::Goals => (
                domain.goals[row].name.as_str(),
                Some(self.goal_count(row))
                    .filter(|&count| count > 0)
                    .map_or("no".to_owned(), |count| count.to_string()),
            ),
            Tab::Cast => {
                let actor = self.actors()[row];
                (
                    domain.entities[actor].key.as_str(),
                    self.start(actor)
                        .map_or("left out".to_owned(), |place| domain.entities[place].key.clone()),
                )
            }
            Tab::Story => {
                let name = self.domain.name().to_owned();
                let values = [
                    name,
                    settings.length.to_string(),
                    settings.method.to_string(),
                    or_auto(settings.bias.map(|it| it.to_string())),
                    or_auto(settings.time.map(|it| it.to_string())),
                ];
                (SETTINGS[row].0, values[row].clone())
            }
        };
        let style = if value == "no" || value == "left out" { theme.dim } else { theme.strong };
        let value = if row == self.menu.selected { format!("◂ {value} ▸") } else { format!("  {value}") };
        // An unselected row has no arrow, so its label may run on into that space.
        let room = if row == self.menu.selected { LABEL_WIDTH } else { LABEL_WIDTH + 2 };
        vec![Span::raw(fit(label, room - 1) + " "), Span::styled(value.trim_start().to_owned(), style)]
    }

    pub fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let bar = Rect { height: area.height.min(1), ..area };
        self.tab_bar.set(bar);
        let width = usize::from(bar.width) / TABS.len();
        let tabs = TABS.iter().enumerate().map(|(index, (name, _))| match index == self.tab {
            true => Span::styled(format!("{:^width$}", name.to_uppercase()), theme.selected),
            false => Span::styled(format!("{name:^width$}"), theme.dim),
        });
        Line::from_iter(tabs).render(bar, buffer);
        let rows = Rect { y: bar.bottom(), height: area.height - bar.height, ..area };
        self.menu.draw(self.rows(), rows, buffer, theme, |row| self.row(row, theme));
    }
}
