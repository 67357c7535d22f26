//! Endless play and the daily level. Both generate a level in the background and then show the play screen.
//! Endless play aims each level at the player's rating, and updates the rating after each.

mod next_level;

use std::time::{Instant, SystemTime};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use self::next_level::NextLevelRequest;
use super::open_pack::OpenPack;
use super::play::Play;
use crate::sokoban::Level;
use crate::sokoban::generator::Style;
use crate::sokoban::generator::model::similarity::room_key;
use crate::sokoban::play::player_rating::PlayerRating;
use crate::store::EndlessGame;
use crate::tui::background_search::BackgroundSearch;
use crate::tui::input::Input;
use crate::tui::screen::{Context, KeyHint, SaveReason, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::widgets::dialog;

/// A level that was generated in advance is used if its target is this close to the one that is wanted.
const PREFETCH_TOLERANCE: f64 = 7.5;
/// From Monday to Sunday.
const DAILY_DIFFICULTY: [f64; 7] = [30.0, 35.0, 40.0, 45.0, 50.0, 55.0, 60.0];
/// The index in that list of 1 January 1970, which was a Thursday.
const EPOCH_WEEKDAY: usize = 3;
const SECONDS_PER_DAY: u64 = 86_400;

/// A level that is being generated or is waiting to be played.
struct UpcomingLevel {
    /// The difficulty that was asked for.
    target: f64,
    search: BackgroundSearch<Level>,
}

impl UpcomingLevel {
    fn generate(request: NextLevelRequest, context: &Context) -> Self {
        Self { target: request.target, search: BackgroundSearch::run(request, |_| 0.0, context) }
    }
}

pub struct Endless {
    /// The player's rating. `None` for the daily level, which is not rated.
    player: Option<PlayerRating>,
    title: String,
    /// `None` while the player waits for a level.
    play: Option<Play>,
    /// Whether the result of the level in play has gone into the rating.
    is_counted: bool,
    /// The number of hints on this level when the game was last saved.
    saved_hints: u32,
    /// The game that is still to be saved, after writing it has failed.
    unwritten: Option<EndlessGame>,
    /// While a level is played, one level to follow a solve and one to follow a skip, so that the player has
    /// to wait in neither case. Otherwise the level that the player is waiting for.
    upcoming: Vec<UpcomingLevel>,
    /// The level in play, or the last that was.
    latest: Option<Level>,
    /// The keys of the rooms that this screen has shown, which count even if they could not be stored.
    shown_rooms: Vec<u64>,
}

impl Endless {
    fn waiting(player: Option<PlayerRating>, title: String) -> Self {
        Self {
            player,
            title,
            play: None,
            is_counted: false,
            saved_hints: 0,
            unwritten: None,
            upcoming: Vec::new(),
            latest: None,
            shown_rooms: Vec::new(),
        }
    }

    pub fn new(context: &mut Context) -> Self {
        let EndlessGame { player, level, hints } =
            context.or_report(context.store.endless()).unwrap_or_default();
        let mut endless = Self::waiting(Some(player), "Endless".to_owned());
        match level {
            Some(level) => endless.start_level(level, hints, context),
            None => endless.go_to_next_level(context),
        }
        endless
    }

    /// The level of the day. The date in UTC gives its seed and its difficulty.
    pub fn daily(context: &Context) -> Self {
        let now = SystemTime::now();
        let day =
            now.duration_since(SystemTime::UNIX_EPOCH).map_or(0, |time| time.as_secs() / SECONDS_PER_DAY);
        let date: String = humantime::format_rfc3339_seconds(now.max(SystemTime::UNIX_EPOCH))
            .to_string()
            .chars()
            .take(10)
            .collect();
        let target = DAILY_DIFFICULTY[(day as usize + EPOCH_WEEKDAY) % DAILY_DIFFICULTY.len()];
        // Neither the settings nor the played rooms count, so that everybody gets the same level.
        let request = NextLevelRequest {
            target,
            seed: day,
            style: Style::Mixed,
            played_rooms: Vec::new(),
            previous: None,
        };
        let upcoming = vec![UpcomingLevel::generate(request, context)];
        Self { upcoming, ..Self::waiting(None, format!("Daily level, {date}")) }
    }

    /// The key of every room that has been shown, in this run or another.
    fn played_rooms(&self, context: &mut Context) -> Vec<u64> {
        let stored = context.or_report(context.store.played_rooms()).unwrap_or_default();
        [&stored[..], &self.shown_rooms].concat()
    }

    fn generate(&self, target: f64, context: &mut Context) -> UpcomingLevel {
        let request = NextLevelRequest {
            target,
            seed: context.take_seed(),
            style: context.settings.sokoban.generate.style,
            played_rooms: self.played_rooms(context),
            previous: self.latest.clone(),
        };
        UpcomingLevel::generate(request, context)
    }

    /// Starts to play a level, and to generate those that could follow it.
    fn start_level(&mut self, level: Level, hints: u32, context: &mut Context) {
        let difficulty = level.difficulty().unwrap_or_default();
        let room = room_key(&level.board);
        context.or_report(context.store.add_played_room(room));
        self.shown_rooms.push(room);
        self.latest = Some(level.clone());
        self.play = Play::new(OpenPack::of_one(&self.title, level, context), 0, context);
        self.play.iter_mut().for_each(|play| play.hints_used = hints);
        // The outcomes are a solve with no hints, and a skip.
        let next_targets =
            self.player.map(|player| [Some(0), None].map(|hints| player.after(difficulty, hints).target()));
        let generate = |target| self.generate(target, context);
        self.upcoming = next_targets.into_iter().flatten().map(generate).collect();
        self.is_counted = false;
        self.update_and_save(context);
    }

    /// Updates the captions of the play screen. In endless play it also saves the rating and the level in
    /// play.
    fn update_and_save(&mut self, context: &mut Context) {
        let Some(play) = &mut self.play else { return };
        let Some(player) = self.player else {
            return play.captions = Some([
                "Today's level".to_owned(),
                "There is a new one every day, harder as the week goes on.".to_owned(),
            ]);
        };
        play.captions = Some([
            format!("Your rating: {:.0}", player.rating),
            format!("That makes {}. Press Enter for the next.", player.solved),
        ]);
        self.saved_hints = play.hints_used;
        let level = (!self.is_counted).then(|| play.level.clone());
        self.unwritten = Some(EndlessGame { player, level, hints: play.hints_used });
        self.write_game(context);
    }

    /// Writes the game that is waiting to be saved, if there is one. `None` if that fails.
    fn write_game(&mut self, context: &mut Context) -> Option<()> {
        context.or_report(self.unwritten.as_ref().map_or(Ok(()), |game| context.store.save_endless(game)))?;
        self.unwritten = None;
        Some(())
    }

    /// Updates the rating with the level in play, as solved or as skipped, unless that has been done.
    fn record_result(&mut self, context: &mut Context) {
        if let Some(play) = self.play.as_ref().filter(|_| !self.is_counted) {
            let hints = play.game.is_solved().then_some(play.hints_used);
            self.player =
                self.player.map(|player| player.after(play.level.difficulty().unwrap_or_default(), hints));
            self.is_counted = true;
            self.update_and_save(context);
        }
    }

    /// Leaves the level in play for the upcoming one that suits the new rating, or for a new one if none
    /// does.
    fn go_to_next_level(&mut self, context: &mut Context) {
        self.record_result(context);
        self.play = None;
        let target = self.player.unwrap_or_default().target();
        let distance = |next: &UpcomingLevel| (next.target - target).abs();
        let nearest = self
            .upcoming
            .drain(..)
            .filter(|next| next.search.is_running() || next.search.best.is_some())
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .filter(|next| distance(next) <= PREFETCH_TOLERANCE);
        self.upcoming = vec![nearest.unwrap_or_else(|| self.generate(target, context))];
        self.start_level_if_ready(context);
    }

    /// Starts the level that the player is waiting for, if it is finished.
    fn start_level_if_ready(&mut self, context: &mut Context) {
        if self.play.is_none()
            && let Some(level) = self.upcoming.first_mut().and_then(|next| next.search.best.take())
        {
            // Another running copy of the program may have shown this room while it was waiting here.
            if self.player.is_some() && self.played_rooms(context).contains(&room_key(&level.board)) {
                self.upcoming = vec![self.generate(self.upcoming[0].target, context)];
            } else {
                self.start_level(level, 0, context);
            }
        }
    }
}

impl Screen for Endless {
    fn title(&self) -> String {
        self.play.as_ref().map_or_else(|| self.title.clone(), Screen::title)
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        let mut hints = self.play.as_ref().map_or(vec![KeyHint::BACK], Screen::key_hints);
        if self.player.is_some() && !self.is_counted {
            hints.insert(hints.len().min(4), KeyHint::new("n", "skip", "Skip this level, for an easier one"));
        }
        hints
    }

    fn about(&self) -> &'static [&'static str] {
        match (&self.play, self.player) {
            (Some(play), None) => play.about(),
            _ => &[
                "Each level is new, and grown for your rating. A solve raises it, a skip lowers it, and each hint that marks a box takes a quarter off a solve.",
            ],
        }
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let width = area.width.saturating_sub(4).min(40);
        match (&self.play, self.upcoming.first().filter(|next| next.search.is_running())) {
            (Some(play), _) => play.draw(area, buffer, theme),
            (_, Some(next)) => dialog(
                "Your level",
                vec![next.search.progress("Growing ", width, theme)],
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
        if wants_next && self.player.is_some() {
            self.autosave(context);
            if self.play.as_ref().is_some_and(|play| play.unsaved().is_some()) {
                return Transition::Ask;
            }
            self.go_to_next_level(context);
            return Transition::Stay;
        }
        let Some(play) = &mut self.play else {
            return if input == Input::Back { Transition::Back } else { Transition::Stay };
        };
        let transition = play.handle(input, context);
        if play.game.is_solved() {
            self.record_result(context);
        } else if play.hints_used != self.saved_hints {
            self.update_and_save(context);
        }
        transition
    }

    fn refresh(&mut self, now: Instant, context: &mut Context) -> bool {
        let mut has_reported = false;
        for next in &mut self.upcoming {
            has_reported |= next.search.refresh(context);
        }
        // The progress of a search is on the screen only while no level is.
        let has_progress_to_show = has_reported && self.play.is_none();
        self.start_level_if_ready(context);
        self.play.as_mut().is_some_and(|play| play.refresh(now, context)) || has_progress_to_show
    }

    fn autosave(&mut self, context: &mut Context) {
        self.play.iter_mut().for_each(|play| play.autosave(context));
    }

    fn unsaved(&self) -> Option<&'static str> {
        self.play.as_ref().and_then(Screen::unsaved).or(self.unwritten.as_ref().map(|_| "your rating"))
    }

    fn save_work(&mut self, saving: SaveReason, context: &mut Context) -> Option<String> {
        if let Some(play) = &mut self.play {
            play.save_work(saving, context)?;
        }
        self.write_game(context).map(|()| "Your game is saved.".to_owned())
    }

    fn discard_work(&mut self, context: &mut Context) {
        self.play.iter_mut().for_each(|play| play.discard_work(context));
    }
}
