//! The screen that searches for a plan and then plays it, for patrols and task allocations alike.
//!
//! `Watch` owns what they have in common: the request, its form, the search, the playback clock, saving, and
//! the keys for all of those. A domain supplies a `PlanView`, which draws the plan and has its own keys. Each
//! change of the request cancels the running search and starts another.

use std::time::Instant;

use anyhow::Result;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::background_search::BackgroundSearch;
use super::input::Input;
use super::screen::{Context, KeyHint, SaveReason, Screen, Transition};
use super::theme::Theme;
use super::widgets::{Form, Playback, settings_beside};
use crate::anytime::Run;
use crate::store::{Store, StoreError};
use crate::wording::Worded;

pub const NEW_SEED_HINT: KeyHint = KeyHint::new("n", "another", "Plan again with a new seed");
pub const SETTINGS_HINT: KeyHint =
    KeyHint::new("←↑↓→", "settings", "Choose a setting and change it; or type a number");

/// What the screen needs of a domain's request and of the plan that it gives.
pub trait Watchable:
    Run<Best = Self::Plan, Output = Self::Plan, Error: Worded> + Clone + Send + 'static
{
    type Plan: Send + 'static;

    /// The request that gave a finished plan.
    fn of_plan(plan: &Self::Plan) -> Self;

    fn set_seed(&mut self, seed: u64);

    /// A form that shows this request's settings.
    fn form(&self) -> Form;

    /// The same request with the settings of the form, if they are valid.
    fn with_form(&self, form: &Form) -> Result<Self>;

    /// Whether the user has changed something since `saved`. A new seed does not count.
    fn differs_from(&self, saved: &Self) -> bool;

    /// Whether `plan` was made for an earlier input, and so must not be saved for this one.
    fn outdates(&self, _plan: &Self::Plan) -> bool {
        false
    }

    /// The figure that is recorded for each better plan.
    fn measure(plan: &Self::Plan) -> f64;

    /// Returns the plan's name in the library.
    fn save(plan: &Self::Plan, store: &Store) -> Result<String, StoreError>;
}

/// The state that `Watch` shares with its view.
pub struct Planning<R: Watchable> {
    /// The request with the last valid settings of the form.
    pub request: R,
    pub form: Form,
    pub search: BackgroundSearch<R::Plan>,
    pub playback: Playback,
    /// Whether each robot's whole route is drawn in place of the animation.
    pub shows_routes: bool,
    /// The plan's name in the library, once it is saved.
    pub saved_as: Option<String>,
}

impl<R: Watchable> Planning<R> {
    /// Whether the plan is final and is shown as an animation.
    pub fn is_animated(&self) -> bool {
        !self.search.is_running() && !self.shows_routes && self.search.best.is_some()
    }

    /// A progress bar, while the search runs.
    pub fn progress(&self, width: u16, theme: &Theme) -> Option<Line<'static>> {
        self.search.is_running().then(|| self.search.progress("Planning ", width, theme))
    }
}

/// What a view did with an input.
pub enum Handled {
    No,
    Yes,
    /// It changed the request, so the search must start again.
    Replan,
}

/// One domain's part of the screen.
pub trait PlanView {
    type Request: Watchable;

    const STEPS_PER_SECOND: f64;
    /// The paragraphs of the help page.
    const ABOUT: &[&str];
    /// What the user would lose by leaving without saving.
    const UNSAVED: &str;

    fn title(request: &Self::Request) -> String;

    fn key_hints(&self, playback: &Playback) -> Vec<KeyHint>;

    /// Draws all but the form: into `side`, the space below it, and `main`, the space beside it.
    fn draw(
        &self,
        planning: &Planning<Self::Request>,
        side: Rect,
        main: Rect,
        buffer: &mut Buffer,
        theme: &Theme,
    );

    /// Sees each input before anything else does, for a mode that takes over some of the keys.
    fn intercept(
        &mut self,
        input: &Input,
        planning: &mut Planning<Self::Request>,
        context: &mut Context,
    ) -> Handled;

    /// Takes an input that is not for the form or the shared keys. False leaves it to the playback.
    fn handle(&mut self, input: &Input, planning: &mut Planning<Self::Request>) -> bool;

    /// The user has changed a field. It is not yet read into the request.
    fn form_changed(&mut self, _planning: &mut Planning<Self::Request>) {}

    /// A new search has started, so whatever was worked out from the old plan is stale.
    fn clear_plan(&mut self);

    /// The search has reported, or has ended.
    fn show_plan(&mut self, planning: &mut Planning<Self::Request>, context: &mut Context);

    /// The playback's time may have moved.
    fn follow_playback(&mut self, _planning: &Planning<Self::Request>) {}
}

pub struct Watch<V: PlanView> {
    view: V,
    planning: Planning<V::Request>,
    /// The request as it was opened or last saved, to tell whether there are unsaved changes.
    last_saved: V::Request,
}

type PlanOf<V> = <<V as PlanView>::Request as Watchable>::Plan;

fn start_search<R: Watchable>(request: &R, context: &Context) -> BackgroundSearch<R::Plan> {
    BackgroundSearch::run(request.clone(), R::measure, context)
}

impl<V: PlanView> Watch<V> {
    /// Starts the search. Without a `seed`, it takes the interface's next one.
    pub fn of_request(view: V, mut request: V::Request, seed: Option<u64>, context: &mut Context) -> Self {
        request.set_seed(seed.unwrap_or_else(|| context.take_seed()));
        let search = start_search(&request, context);
        Self::new(view, request, search)
    }

    /// Plays a plan that was made earlier.
    pub fn of_plan(view: V, plan: PlanOf<V>, context: &mut Context) -> Self {
        let mut watch = Self::new(view, V::Request::of_plan(&plan), BackgroundSearch::finished(plan));
        watch.view.show_plan(&mut watch.planning, context);
        watch
    }

    fn new(view: V, request: V::Request, search: BackgroundSearch<PlanOf<V>>) -> Self {
        let planning = Planning {
            form: request.form(),
            request: request.clone(),
            search,
            playback: Playback::new(V::STEPS_PER_SECOND),
            shows_routes: false,
            saved_as: None,
        };
        Self { view, planning, last_saved: request }
    }

    /// Searches with the settings in the form, or reports why they are not valid.
    fn replan(&mut self, context: &mut Context) {
        if let Some(request) = context.or_report(self.planning.request.with_form(&self.planning.form)) {
            self.planning.request = request;
            self.restart_search(context);
        }
    }

    fn restart_search(&mut self, context: &Context) {
        self.planning.search = start_search(&self.planning.request, context);
        self.planning.saved_as = None;
        self.view.clear_plan();
    }

    /// Saves the plan, once. A search that is still running is ended first, with its best so far.
    fn save_plan(&mut self, context: &mut Context) {
        let mut has_new_plan = self.planning.search.is_running();
        self.planning.search.finish(context);
        if self.planning.search.best.as_ref().is_none_or(|plan| self.planning.request.outdates(plan)) {
            self.restart_search(context);
            self.planning.search.finish(context);
            has_new_plan = true;
        }
        if has_new_plan {
            self.view.show_plan(&mut self.planning, context);
        }
        let Planning { request, search, saved_as, .. } = &mut self.planning;
        if let Some(plan) = search.best.as_ref().filter(|_| saved_as.is_none()) {
            *saved_as = context.or_report(V::Request::save(plan, &context.store));
        }
        if saved_as.is_some() {
            self.last_saved = request.clone();
        }
    }

    fn handle_shared(&mut self, input: &Input, context: &mut Context) -> Transition {
        let planning = &mut self.planning;
        match input {
            Input::Back => return Transition::Back,
            // The form would take Home and End for its first and last field.
            Input::First | Input::Last => drop(planning.playback.handle(input)),
            _ if planning.form.handle(input) => {
                self.view.form_changed(planning);
                self.replan(context);
            }
            Input::Letter('r') => planning.shows_routes ^= true,
            Input::Letter('s') => self.save_plan(context),
            Input::Letter('n') => {
                planning.request.set_seed(context.take_seed());
                self.replan(context);
            }
            _ if self.view.handle(input, planning) => {}
            _ => drop(planning.playback.handle(input)),
        }
        Transition::Stay
    }
}

impl<V: PlanView> Screen for Watch<V> {
    fn title(&self) -> String {
        V::title(&self.planning.request)
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        self.view.key_hints(&self.planning.playback)
    }

    fn about(&self) -> &'static [&'static str] {
        V::ABOUT
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let [side, main] = settings_beside(&self.planning.form, area, buffer, theme);
        self.view.draw(&self.planning, side, main, buffer, theme);
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        let mut transition = Transition::Stay;
        match self.view.intercept(&input, &mut self.planning, context) {
            Handled::No => transition = self.handle_shared(&input, context),
            Handled::Yes => {}
            Handled::Replan => self.replan(context),
        }
        self.view.follow_playback(&self.planning);
        transition
    }

    fn refresh(&mut self, now: Instant, context: &mut Context) -> bool {
        let has_reported = self.planning.search.refresh(context);
        if has_reported {
            self.view.show_plan(&mut self.planning, context);
        }
        let has_moved = self.next_tick().is_some() && self.planning.playback.refresh(now);
        self.view.follow_playback(&self.planning);
        has_reported || has_moved
    }

    fn unsaved(&self) -> Option<&'static str> {
        self.planning.request.differs_from(&self.last_saved).then_some(V::UNSAVED)
    }

    fn save_work(&mut self, _: SaveReason, context: &mut Context) -> Option<String> {
        self.save_plan(context);
        self.planning.saved_as.as_ref().map(|name| format!("Saved as {name}."))
    }

    fn next_tick(&self) -> Option<Instant> {
        self.planning.playback.next_tick().filter(|_| self.planning.is_animated())
    }
}
