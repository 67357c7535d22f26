//! The terminal application: one loop of event, update and draw over a stack of screens.
//!
//! `app` holds the stack, `screen` is the trait that each screen implements, and `job` runs searches off the
//! interface thread. Each domain has a folder of screens, and `widgets` has the pieces that they share.

mod allocation;
mod app;
mod background_search;
mod browser;
mod chrome;
mod event;
mod home;
mod input;
mod job;
mod opening;
mod patrol;
mod screen;
mod sokoban;
mod story;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod unsaved;
mod watch;
mod widgets;

use std::io::Write;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Instant;

use anyhow::Result;

pub use self::allocation::AllocationScreen;
use self::app::App;
use self::event::Event;
pub use self::opening::Opening;
pub use self::patrol::PatrolScreen;
use self::screen::Context;
pub use self::sokoban::SokobanScreen;
pub use self::story::{GameRequest, StoryScreen};
use self::terminal::TerminalGuard;
use self::theme::Theme;
use crate::store::{Settings, Store};

/// Events handled between two frames at most, so that a flood of them cannot freeze the picture.
const BATCH: usize = 256;

/// Takes over the terminal and shows `opening`, until the user quits.
pub fn run(store: Store, settings: Settings, opening: Opening) -> Result<()> {
    let (sender, events) = mpsc::channel();
    let theme = Theme::from_environment(&settings.display);
    let mut guard = TerminalGuard::open(settings.display.mouse, &sender)?;
    let mut app = App::new(Context::new(store, settings, sender), theme, opening);
    let result = event_loop(&mut app, &mut guard, &events);
    let outcomes = app.close();
    drop(guard);
    let mut errors = Vec::new();
    for outcome in outcomes {
        match outcome {
            // The terminal may be gone.
            Ok(confirmation) => drop(writeln!(std::io::stderr(), "{confirmation}")),
            Err(error) => errors.push(error.to_string()),
        }
    }
    if errors.is_empty() { result } else { Err(std::io::Error::other(errors.join("; ")).into()) }
}

fn event_loop(app: &mut App, guard: &mut TerminalGuard, events: &Receiver<Event>) -> Result<()> {
    let mut changed = true;
    while app.is_running() {
        if changed {
            // Saved before it is drawn, so whatever a player has seen outlives a kill.
            app.autosave();
            app.take_clipboard().map(terminal::copy).transpose()?;
            guard.draw(app)?;
        }
        let first = match app.next_tick() {
            Some(tick) => events.recv_timeout(tick.saturating_duration_since(Instant::now())),
            None => events.recv().map_err(RecvTimeoutError::from),
        };
        changed = false;
        for event in first.into_iter().chain(events.try_iter().take(BATCH)) {
            changed |= match event {
                Event::Terminal(event) => app.handle(&event),
                Event::Wake => false,
                Event::Quit => return Ok(()),
                Event::Suspend => {
                    app.autosave();
                    guard.suspend().map(|()| true)?
                }
            };
        }
        changed |= app.refresh(Instant::now());
    }
    Ok(())
}
