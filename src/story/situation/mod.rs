//! Draws the situation that a story starts from. `docs/situations.md` describes it for writers.
//!
//! - `draw` is the entry point. It has `descriptions` give out names and details, and `plot` draw the
//!   premise, the starts and the backstories, for the actors whom `cast` chooses.
//! - `binding` fills in the parameters of a premise or a backstory, and `text` handles the texts of entries.
//! - `pins` reads and writes the choices as text, and `choices` lists them for people.
//! - `chance` is the source of every random choice.

mod binding;
mod cast;
mod chance;
#[cfg(any(feature = "app", test))]
mod choices;
mod descriptions;
mod draw;
mod pins;
mod plot;
mod text;

pub use self::binding::ground_facts;
pub use self::cast::Demands;
#[cfg(feature = "app")]
pub use self::choices::Choice;
#[cfg(any(feature = "app", test))]
pub use self::choices::choices;
pub use self::draw::{attempts, draw};
pub use self::pins::{CAST, PREMISE, Pinned, RESERVED_KEYS, is_backstory_key, is_none, is_plot_key};
pub use self::text::MAX_TEXT;
