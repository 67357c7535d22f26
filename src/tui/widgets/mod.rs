//! Pieces that several screens draw with.

mod chart;
mod menu;
mod page;
mod panel;
mod pixels;
mod text;

pub use chart::{Chart, History};
pub use menu::{Menu, MenuEvent};
pub use page::Page;
pub use panel::{centred, confirm_deletion, dialog, list_and_preview, panel};
pub use pixels::{draw_pixels, paint};
pub use text::{draw_lines, fit, meter, paragraph};
