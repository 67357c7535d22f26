//! The studio's tabs. Each turns a part of the settings into rows, and a change to a row back into settings.
//!
//! A row that is put back as the domain has it leaves nothing in the settings, so two settings that show the
//! same rows are equal.

mod actions;
mod cast;
mod draw;
mod goals;
mod story;
mod tab;

pub use self::tab::{Change, Edit, Shown, Tab, View, cycled};

pub const TABS: [&dyn Tab; 5] = [&actions::Actions, &goals::Goals, &cast::Cast, &draw::Draw, &story::Options];
