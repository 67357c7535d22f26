//! The generate screen: settings, the best level so far, and charts of the search.
//!
//! This file handles the keys. `form` has the settings, `generation` runs the generator in the background,
//! and `view` draws what it has made.

mod form;
mod generation;
mod view;

use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use self::generation::{Generation, Offer};
use super::opening::{open_board, open_shared};
use crate::sokoban::Pack;
use crate::store::{PackId, Settings};
use crate::tui::input::Input;
use crate::tui::screen::{Context, KeyHint, SaveReason, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::widgets::{Form, settings_beside};

pub struct Generator {
    form: Form,
    /// The current or the latest one.
    generation: Option<Generation>,
    /// Whether the form has changed since the last pack. Enter then generates another instead of playing it.
    edited: bool,
}

impl Generator {
    pub fn new(settings: &Settings) -> Self {
        Self { form: form::new(settings), generation: None, edited: false }
    }

    /// The screen as it is while `search` makes the pack that `request` asks for.
    #[cfg(test)]
    pub fn following(
        request: crate::sokoban::generator::request::Request,
        search: crate::tui::tests::ScriptedSearch,
        context: &Context,
    ) -> Self {
        Self {
            generation: Some(Generation::follow(request, search, context)),
            ..Self::new(&context.settings)
        }
    }

    fn is_running(&self) -> bool {
        self.generation.as_ref().is_some_and(Generation::is_running)
    }

    /// Whether Enter plays: levels that are ready, a finished pack, or else the nearest level.
    fn has_levels_to_play(&self) -> bool {
        !self.edited
            && self.generation.as_ref().is_some_and(|generation| {
                let can_begin = generation.is_running() && !generation.ready.is_empty();
                can_begin || generation.pack.is_some() || generation.offer.is_some()
            })
    }

    fn offer(&self) -> Option<&Offer> {
        self.generation.as_ref()?.offer.as_ref()
    }

    fn generate(&mut self, context: &mut Context) {
        self.form.stop_typing();
        if let Some(request) = context.or_report(form::request(&self.form, &context.settings)) {
            (self.generation, self.edited) = (Some(Generation::start(request, context)), false);
        }
    }

    fn play(&mut self, context: &mut Context) -> Transition {
        match &mut self.generation {
            Some(generation) if generation.is_running() => {
                Transition::Open(open_shared(generation.growing_pack(context), None, context))
            }
            Some(Generation { pack: Some(pack), saved_as, .. }) => {
                play_pack(pack, saved_as.as_ref(), context)
            }
            _ => self.play_nearest(context),
        }
    }

    fn play_nearest(&self, context: &mut Context) -> Transition {
        self.offer()
            .map_or(Transition::Stay, |offer| play_pack(&offer.pack, offer.saved_as.as_ref(), context))
    }

    fn keep_nearest(&mut self, context: &mut Context) {
        let offer = self.generation.as_mut().and_then(|generation| generation.offer.as_mut());
        if let Some(offer) = offer.filter(|offer| offer.saved_as.is_none()) {
            offer.saved_as = context.or_report(context.store.save_pack(&offer.pack));
        }
    }
}

fn play_pack(pack: &Pack, saved_as: Option<&String>, context: &mut Context) -> Transition {
    let id = saved_as.cloned().map_or_else(PackId::unsaved, PackId::Library);
    Transition::Open(open_board(id, pack.clone(), None, context))
}

impl Screen for Generator {
    fn title(&self) -> String {
        "Generate".to_owned()
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        let (can_play, offer) = (self.has_levels_to_play(), self.offer());
        if self.is_running() {
            let play = can_play.then_some(KeyHint::new("Enter", "play", "Play while the other levels grow"));
            let stop = KeyHint::new(
                "Esc",
                "stop and keep the best so far",
                "Stop now, and save the levels as they are",
            );
            return play.into_iter().chain([stop]).collect();
        }
        let hints = [
            Some(match can_play {
                true => KeyHint::new("Enter", "play", "Play what was made"),
                false => KeyHint::new("Enter", "grow", "Grow a pack"),
            }),
            offer.map(|_| KeyHint::new("n", "nearest", "Play the level that came nearest")),
            offer
                .filter(|offer| offer.saved_as.is_none())
                .map(|_| KeyHint::new("s", "keep it", "Keep that level in the library")),
            can_play.then_some(KeyHint::new("g", "grow another", "Grow another")),
            Some(KeyHint::new("↑↓", "setting", "Choose a setting")),
            Some(KeyHint::new("←→", "change", "Change it; or type a value, starting with a digit")),
            Some(KeyHint::BACK),
        ];
        hints.into_iter().flatten().collect()
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "Every level has a solution, which was replayed before you see it, and every pack is saved in the library. You can play the first levels while the rest grow.",
            "Difficulty runs from 0 to 100: easy below 30, medium to 50, hard to 70, then expert. Detour counts the pushes that lead away from a goal and yet must be made.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let [charts, main] = settings_beside(&self.form, area, buffer, theme);
        view::draw_charts(self.generation.as_ref(), charts, buffer, theme);
        match &self.generation {
            Some(generation) => view::draw_best(generation, !self.edited, main, buffer, theme),
            None => view::draw_invitation(form::style(&self.form), main, buffer, theme),
        }
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        match input {
            Input::Back if self.is_running() => self.close(context),
            Input::Enter if self.has_levels_to_play() => return self.play(context),
            _ if self.is_running() => {}
            Input::Back => return Transition::Back,
            Input::Letter('n') => return self.play_nearest(context),
            Input::Enter | Input::Letter('g') if self.unsaved().is_some() => return Transition::Ask,
            Input::Enter | Input::Letter('g') => self.generate(context),
            // The form goes first, because a time such as `90s` is typed with that letter.
            ref input if self.form.handle(input) => {
                form::describe_style(&mut self.form);
                self.edited = true;
            }
            Input::Letter('s') => self.keep_nearest(context),
            _ => {}
        }
        Transition::Stay
    }

    fn refresh(&mut self, _now: Instant, context: &mut Context) -> bool {
        self.refresh_covered(context)
    }

    fn refresh_covered(&mut self, context: &mut Context) -> bool {
        self.generation.as_mut().is_some_and(|generation| generation.refresh(context))
    }

    fn close(&mut self, context: &mut Context) {
        if let Some(generation) = &mut self.generation {
            generation.stop(context);
        }
    }

    fn unsaved(&self) -> Option<&'static str> {
        self.generation
            .as_ref()
            .filter(|generation| generation.pack.is_some() && generation.saved_as.is_none())
            .map(|_| "this pack")
    }

    fn save_work(&mut self, _: SaveReason, context: &mut Context) -> Option<String> {
        self.generation.as_mut()?.save(context).map(|name| format!("Saved as {name}."))
    }

    fn discard_work(&mut self, _: &mut Context) {
        self.generation = None;
    }
}
