//! Pieces that several screens draw with.

mod canvas;
mod chart;
mod form;
mod menu;
mod numbered_list;
mod panel;
mod pixels;
mod playback;
mod prompt;
mod scroll_view;
mod text;

pub use canvas::{Canvas, robot_name};
pub use chart::{Chart, ScoreHistory};
pub use form::{Field, FieldError, Form, Values};
pub use menu::{Menu, MenuEvent};
pub use numbered_list::NumberedList;
pub use panel::{centred, confirm_deletion, cut_panel, dialog, list_and_preview, panel, settings_beside};
pub use pixels::{draw_pixels, paint};
pub use playback::Playback;
pub use prompt::TextPrompt;
pub use scroll_view::ScrollView;
pub use text::{draw_lines, fit, hanging, labelled_progress, labelled_value, paragraph, progress_bar};
