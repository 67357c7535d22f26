//! Levels that are grown as they are wanted: endless play at the player's own standard, and the daily level.

use std::time::{Instant, SystemTime};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::open_pack::OpenPack;
use super::play::Play;
use crate::sokoban::generator::{self as generate, Request};
use crate::sokoban::{Band, Level, Standing};
use crate::store::{EndlessGame, Settings};
use crate::tui::background_search::BackgroundSearch;
use crate::tui::input::Input;
use crate::tui::screen::{Context, Hint, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::unsaved::Saving;
use crate::tui::widgets::dialog;

/// A level within this many points of the player's rating will do.
const LEEWAY: f64 = 5.0;
/// From Monday to Sunday.
const DAILY_DIFFICULTY: [f64; 7] = [30.0, 35.0, 40.0, 45.0, 50.0, 55.0, 60.0];

/// A level that is being grown, and the difficulty that was asked of it.
struct Order {
    target: f64,
    growing: BackgroundSearch<Level>,
}

fn order(target: f64, seed: u64, context: &Context) -> Order {
    // The built-in settings, so that everybody has the same daily level.
    let request = Settings::with(None).map(|settings| Request {
        count: 1,
        difficulty: Band { low: (target - 2.0 * LEEWAY).max(0.0), high: target + 2.0 * LEEWAY },
        ..settings.sokoban.request(Some(seed))
    });
    let growing = BackgroundSearch::start(
        context,
        |_| 0.0,
        move |stop, observe| {
            let request = request.map_err(|fault| fault.to_string())?;
            let generated = generate::generate(&request, stop, |progress| observe(progress.spent, None))
                .map_err(|fault| fault.to_string())?;
            generated.pack.levels().next().cloned().ok_or(generated.shortfall.unwrap_or_default())
        },
    );
    Order { target, growing }
}

pub struct Endless {
    /// `None` for the daily level.
    standing: Option<Standing>,
    title: String,
    play: Option<Play>,
    /// Whether the level in play has gone into the rating, and the hints that are on disk for it.
    is_counted: bool,
    saved_hints: u32,
    /// The rating and level, if the disk has refused them.
    unwritten: Option<EndlessGame>,
    /// One for a solve and one for a skip, so that neither has to wait.
    orders: Vec<Order>,
}

impl Endless {
    fn waiting(standing: Option<Standing>, title: String) -> Self {
        Self {
            standing,
            title,
            play: None,
            is_counted: false,
            saved_hints: 0,
            unwritten: None,
            orders: Vec::new(),
        }
    }

    pub fn new(context: &mut Context) -> Self {
        let EndlessGame { standing, level, hints } =
            context.or_report(context.store.endless()).unwrap_or_default();
        let mut endless = Self::waiting(Some(standing), "Endless".to_owned());
        match level {
            Some(level) => endless.begin(level, hints, context),
            None => endless.go_on(context),
        }
        endless
    }

    /// By the date in UTC.
    pub fn daily(context: &Context) -> Self {
        let now = SystemTime::now();
        let day = now.duration_since(SystemTime::UNIX_EPOCH).map_or(0, |time| time.as_secs() / 86_400);
        let date: String = humantime::format_rfc3339_seconds(now.max(SystemTime::UNIX_EPOCH))
            .to_string()
            .chars()
            .take(10)
            .collect();
        // Day 0 was a Thursday.
        let orders = vec![order(DAILY_DIFFICULTY[(day as usize + 3) % 7], day, context)];
        Self { orders, ..Self::waiting(None, format!("Daily level, {date}")) }
    }

    fn begin(&mut self, level: Level, hints: u32, context: &mut Context) {
        let difficulty = level.difficulty().unwrap_or_default();
        self.play = Play::new(OpenPack::of_one(&self.title, level, context), 0, context);
        self.play.iter_mut().for_each(|play| play.hints = hints);
        let outcomes = self
            .standing
            .into_iter()
            .flat_map(|standing| [Some(0), None].map(|hints| standing.after(difficulty, hints).target()));
        (self.orders, self.is_counted) =
            (outcomes.map(|target| order(target, context.take_seed(), context)).collect(), false);
        self.keep(context);
    }

    /// Saves the rating and the level in play, and says where things stand.
    fn keep(&mut self, context: &mut Context) {
        let Some(play) = &mut self.play else { return };
        let Some(standing) = self.standing else {
            return play.captions = Some([
                "Today's level".to_owned(),
                "There is a new one every day, harder as the week goes on.".to_owned(),
            ]);
        };
        play.captions = Some([
            format!("Your rating: {:.0}", standing.rating),
            format!("That makes {}. Press Enter for the next.", standing.solved),
        ]);
        self.saved_hints = play.hints;
        let level = (!self.is_counted).then(|| play.level.clone());
        self.unwritten = Some(EndlessGame { standing, level, hints: play.hints });
        self.write_game(context);
    }

    fn write_game(&mut self, context: &mut Context) -> Option<()> {
        context.or_report(self.unwritten.as_ref().map_or(Ok(()), |game| context.store.save_endless(game)))?;
        self.unwritten = None;
        Some(())
    }

    fn count(&mut self, context: &mut Context) {
        if let Some(play) = self.play.as_ref().filter(|_| !self.is_counted) {
            let hints = play.game.is_solved().then_some(play.hints);
            self.standing = self
                .standing
                .map(|standing| standing.after(play.level.difficulty().unwrap_or_default(), hints));
            self.is_counted = true;
            self.keep(context);
        }
    }

    fn go_on(&mut self, context: &mut Context) {
        self.count(context);
        self.play = None;
        let target = self.standing.unwrap_or_default().target();
        let miss = |order: &Order| (order.target - target).abs();
        let nearest = self
            .orders
            .drain(..)
            .min_by(|a, b| miss(a).total_cmp(&miss(b)))
            .filter(|order| miss(order) <= 1.5 * LEEWAY);
        self.orders = vec![nearest.unwrap_or_else(|| order(target, context.take_seed(), context))];
        self.take_delivery(context);
    }

    fn take_delivery(&mut self, context: &mut Context) {
        if self.play.is_none()
            && let Some(level) = self.orders.first_mut().and_then(|order| order.growing.best.take())
        {
            self.begin(level, 0, context);
        }
    }
}

impl Screen for Endless {
    fn title(&self) -> String {
        self.play.as_ref().map_or_else(|| self.title.clone(), Screen::title)
    }

    fn hints(&self) -> Vec<Hint> {
        let mut hints = self.play.as_ref().map_or(vec![Hint::BACK], Screen::hints);
        if self.standing.is_some() && !self.is_counted {
            hints.insert(hints.len().min(4), Hint::new("n", "skip", "Skip this level, for an easier one"));
        }
        hints
    }

    fn about(&self) -> &'static [&'static str] {
        match (&self.play, self.standing) {
            (Some(play), None) => play.about(),
            _ => &[
                "Each level is grown for your rating. A solve raises it, a skip lowers it, and each hint takes a quarter off a solve.",
            ],
        }
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let width = area.width.saturating_sub(4).min(40);
        match (&self.play, self.orders.first().filter(|order| order.growing.is_running())) {
            (Some(play), _) => play.draw(area, buffer, theme),
            (_, Some(order)) => dialog(
                "Your level",
                vec![order.growing.progress("Growing ", width, theme)],
                width,
                area,
                buffer,
                theme,
            ),
            _ => {}
        }
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        let is_solved = self.play.as_ref().is_some_and(|play| play.game.is_solved());
        let wants_next = matches!(input, Input::Letter('n') | Input::PageDown)
            || is_solved && matches!(input, Input::Enter | Input::Letter(' '));
        if wants_next && self.standing.is_some() {
            self.save(context);
            if self.play.as_ref().is_some_and(|play| play.unsaved().is_some()) {
                return Transition::Ask;
            }
            self.go_on(context);
            return Transition::Stay;
        }
        let Some(play) = &mut self.play else {
            return if input == Input::Back { Transition::Back } else { Transition::Stay };
        };
        let transition = play.handle(input, context);
        if play.game.is_solved() {
            self.count(context);
        } else if play.hints != self.saved_hints {
            self.keep(context);
        }
        transition
    }

    fn refresh(&mut self, now: Instant, context: &mut Context) -> bool {
        let has_grown =
            self.orders.iter_mut().filter_map(|order| order.growing.refresh(context).then_some(())).count()
                > 0
                && self.play.is_none();
        self.take_delivery(context);
        self.play.as_mut().is_some_and(|play| play.refresh(now, context)) || has_grown
    }

    fn save(&mut self, context: &mut Context) {
        self.play.iter_mut().for_each(|play| play.save(context));
    }

    fn unsaved(&self) -> Option<&'static str> {
        self.play.as_ref().and_then(Screen::unsaved).or(self.unwritten.as_ref().map(|_| "your rating"))
    }

    fn save_work(&mut self, saving: Saving, context: &mut Context) -> Option<String> {
        if let Some(play) = &mut self.play {
            play.save_work(saving, context)?;
        }
        self.write_game(context).map(|()| "Your game is saved.".to_owned())
    }

    fn discard_work(&mut self, context: &mut Context) {
        self.play.iter_mut().for_each(|play| play.discard_work(context));
    }
}
