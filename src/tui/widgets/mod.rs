//! Pieces that several screens draw with.

mod chart;
mod menu;
mod panel;
mod pixels;
mod text;

pub use chart::Chart;
pub use menu::{Menu, MenuEvent};
pub use panel::{centred, dialog, panel};
pub use pixels::{draw_pixels, paint};
pub use text::{draw_lines, fit, meter, paragraph, wrap};
