//! Pieces that several screens draw with.

mod chart;
mod form;
mod menu;
mod page;
mod panel;
mod pixels;
mod playback;
mod plot;
mod prompt;
mod text;

pub use chart::{Chart, History};
pub use form::{Field, Form, Values};
pub use menu::{Menu, MenuEvent};
pub use page::Page;
pub use panel::{centred, confirm_deletion, dialog, list_and_preview, panel, settings_beside};
pub use pixels::{draw_pixels, paint};
pub use playback::Playback;
pub use plot::{Plot, robot_name};
pub use prompt::TextPrompt;
pub use text::{draw_lines, figure, fit, meter, paragraph};
