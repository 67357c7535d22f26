//! What a tab of the studio is, and what it may look at.

use std::cell::OnceCell;

use crate::story::model::lifted::LiftedDomain;
use crate::story::settings::Settings;
use crate::story::situation::{Choice, choices};
use crate::story::{Domain, Error, Story};
use crate::tui::screen::KeyHint;
use crate::tui::story::studio::list::Row;

/// The story on the screen, with its draw.
pub struct Shown {
    pub story: Story,
    pub drawn: LiftedDomain,
    choices: OnceCell<Vec<Choice>>,
}

impl Shown {
    pub fn of(story: Story, domain: &Domain) -> Result<Self, Error> {
        Ok(Self { drawn: story.drawn_domain(domain)?, story, choices: OnceCell::new() })
    }

    /// Finding the options of each choice takes a search, so it waits until they are asked for.
    pub fn choices(&self, domain: &Domain) -> &[Choice] {
        self.choices.get_or_init(|| choices(&domain.lifted, &self.drawn, &self.story.situation))
    }
}

/// All that a tab's rows are made from.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub domain: &'a Domain,
    pub settings: &'a Settings,
    /// The name of the domain that is being read, to replace `domain`.
    pub next_domain: Option<&'a str>,
    /// It may have been made with earlier settings, but always from this domain.
    pub shown: Option<&'a Shown>,
    /// The story is a mystery, and no row may hint at its solution.
    pub hides_plot: bool,
}

/// What the person did to a row.
pub enum Change {
    /// Moves its value by this many steps.
    Step(isize),
    Slide(f64),
    Digit(u8),
    Reset,
    TogglePin,
    Typed(String),
}

/// What a change comes to.
pub enum Edit {
    None,
    Settings(Box<Settings>),
    /// Asks for the domain that is this many places further on in the list.
    Domain(isize),
    /// The change cannot be made, for this reason.
    Refused(&'static str),
}

pub trait Tab {
    fn name(&self) -> &'static str;

    fn rows(&self, view: View<'_>) -> Vec<Row>;

    /// `row` is the index of one of the rows that `rows` gives for this view.
    fn change(&self, row: usize, change: Change, view: View<'_>) -> Edit;

    /// Whether a value can be typed for this row.
    fn takes_text(&self, _row: usize, _view: View<'_>) -> bool {
        false
    }

    /// The keys that only this tab has.
    fn key_hints(&self) -> &'static [KeyHint] {
        &[]
    }

    /// Whether the chart of the search belongs below it.
    fn shows_chart(&self) -> bool {
        false
    }

    /// The help to show while there are no rows.
    fn when_empty(&self, _view: View<'_>) -> &'static str {
        "This domain has none."
    }
}

impl View<'_> {
    /// The settings with an edit made to them.
    pub fn edited(&self, edit: impl FnOnce(&mut Settings)) -> Edit {
        let mut settings = self.settings.clone();
        edit(&mut settings);
        if settings == *self.settings { Edit::None } else { Edit::Settings(Box::new(settings)) }
    }
}

/// The choice that is `by` places after `now`, wrapping round at the ends.
pub fn cycled<T: Clone + PartialEq>(choices: &[T], now: &T, by: isize) -> T {
    let at = choices.iter().position(|choice| choice == now).unwrap_or(0);
    choices[(at as isize + by).rem_euclid(choices.len() as isize) as usize].clone()
}
