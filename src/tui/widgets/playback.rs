//! The clock of an animation: pause, step and speed.

use std::time::{Duration, Instant};

use ratatui::text::{Line, Span};

use crate::tui::input::Input;
use crate::tui::screen::KeyHint;
use crate::tui::theme::Theme;

const FRAME: Duration = Duration::from_millis(50);
/// A longer gap between frames means that the program was suspended. The animation does not skip ahead for it.
const MAX_FRAME_GAP: Duration = Duration::from_millis(500);
const SPEEDS: [f64; 9] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0];
const DEFAULT_SPEED: usize = 2;

pub struct Playback {
    pub time: f64,
    /// The time that one step takes in the animated world.
    step: f64,
    /// Steps in a second, at the default speed.
    steps_per_second: f64,
    end: f64,
    speed: usize,
    /// When the last frame was, unless it is paused.
    last_frame: Option<Instant>,
}

impl Playback {
    pub const STEP_HINT: KeyHint =
        KeyHint::new(",.", "step", "One step back or on; Home goes to the beginning");
    pub const SPEED_HINT: KeyHint = KeyHint::new("+-", "speed", "Faster or slower");

    pub fn new(steps_per_second: f64) -> Self {
        Self {
            time: 0.0,
            step: 1.0,
            steps_per_second,
            end: f64::INFINITY,
            speed: DEFAULT_SPEED,
            last_frame: Some(Instant::now()),
        }
    }

    /// Goes to the beginning of another animation. It stays paused if the viewer paused it.
    pub fn load(&mut self, step: f64, end: f64) {
        let plays = self.last_frame.is_some() || self.time >= self.end;
        *self = Self { time: 0.0, step, end, last_frame: plays.then(Instant::now), ..*self };
    }

    pub fn pause_hint(&self) -> KeyHint {
        KeyHint::new("Space", if self.last_frame.is_some() { "pause" } else { "play" }, "Pause or play")
    }

    pub fn seek_share(&mut self, share: f64) {
        self.seek(share * self.end);
    }

    fn seek(&mut self, time: f64) {
        (self.time, self.last_frame) = (time.clamp(0.0, self.end), None);
    }

    /// True if the input was for the clock.
    pub fn handle(&mut self, input: &Input) -> bool {
        let steps = self.time / self.step;
        match input {
            Input::Letter(' ') if self.last_frame.is_some() => self.last_frame = None,
            Input::Letter(' ') => {
                self.time = if self.time >= self.end { 0.0 } else { self.time };
                self.last_frame = Some(Instant::now());
            }
            Input::Letter('.' | '>') => self.seek(((steps + 1e-6).floor() + 1.0) * self.step),
            Input::Letter(',' | '<') => self.seek(((steps - 1e-6).ceil() - 1.0) * self.step),
            Input::Letter('+' | '=') => self.speed = (self.speed + 1).min(SPEEDS.len() - 1),
            Input::Letter('-' | '_') => self.speed = self.speed.saturating_sub(1),
            Input::First => self.time = 0.0,
            Input::Last if self.end.is_finite() => self.seek(self.end),
            _ => return false,
        }
        true
    }

    /// True if the time has moved on.
    pub fn refresh(&mut self, now: Instant) -> bool {
        let Some(last) = self.last_frame.filter(|&last| now >= last + FRAME) else { return false };
        let seconds = (now - last).min(MAX_FRAME_GAP).as_secs_f64();
        self.time =
            (self.time + seconds * self.steps_per_second * SPEEDS[self.speed] * self.step).min(self.end);
        self.last_frame = (self.time < self.end).then_some(now);
        true
    }

    pub fn next_tick(&self) -> Option<Instant> {
        self.last_frame.map(|last| last + FRAME)
    }

    /// `clock` is the time as the screen words it.
    pub fn status(&self, clock: String, theme: &Theme) -> Line<'static> {
        let state = match self.last_frame {
            Some(_) => format!("Playing ×{}", SPEEDS[self.speed]),
            None if self.time >= self.end => "The end".to_owned(),
            None => format!("Paused ×{}", SPEEDS[self.speed]),
        };
        Line::from(vec![Span::styled(state, theme.accent), Span::raw(format!(" · {clock}"))])
    }
}
