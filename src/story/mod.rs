//! Stories: a planner finds the most believable events that meet some goals, and a narrator tells them.
//!
//! A [`Domain`] is a story world, and a [`Request`] asks for one [`Story`] that is set in it.
//!
//! ```
//! use treewright::story::{Domain, Request};
//! use treewright::{Budget, Run};
//!
//! let story = Request::new(Domain::built_in("crime")?)
//!     .goal("dead", 1)
//!     .believability("earthquake", 0.0)
//!     .seed(7)
//!     .budget(Budget::Iterations(24))
//!     .run()?;
//! assert!(story.unmet_goals().is_empty());
//! assert!(story.events().iter().all(|event| event.action() != "earthquake"));
//! println!("{}\n\n{}", story.title(), story.text());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Where to look, in the order in which a request passes through:
//
// - `formats` reads a domain file into the types of `model`, and exports stories.
// - `request` holds the `settings`. `generate` makes an `attempt` at a `situation` for them, makes a `draft` of
//   it by the steps below, and draws again if that falls short.
// - `grounding` fills in the parameters of every action, which gives a planning task on bit sets.
// - `planner` searches that task for a plot.
// - `assemble` replays and scores the plot, has `narrator` put it into words, and builds the `result`. `view`
//   says what one actor knows of it, and `retell` gives a story from another side.
//
// For a mystery, `deduction` rules suspects out by the told facts, and `mystery` sums that up as a `solution`.
//
// `play` makes a game of a story, and `branching` plays that in many ways to make a `gamebook`. `saved` reads a
// story back from its JSON, `check` finds what no story can use, and `learn` makes a domain from books.

mod assemble;
mod attempt;
#[cfg(feature = "app")]
pub(crate) mod branching;
#[cfg(any(feature = "app", test))]
pub(crate) mod check;
mod deduction;
mod draft;
mod error;
pub(crate) mod formats;
#[cfg(feature = "app")]
pub(crate) mod gamebook;
mod generate;
pub(crate) mod grounding;
#[cfg(feature = "app")]
pub(crate) mod learn;
pub(crate) mod model;
pub(crate) mod mystery;
mod narrator;
pub(crate) mod planner;
#[cfg(any(feature = "app", test))]
pub(crate) mod play;
mod request;
pub(crate) mod result;
mod retell;
#[cfg(any(feature = "app", test))]
pub(crate) mod saved;
pub(crate) mod settings;
pub(crate) mod situation;
pub(crate) mod solution;
#[cfg(test)]
mod tests;
pub(crate) mod view;

pub use self::error::Error;
pub use self::model::domain::Domain;
pub use self::request::Request;
pub use self::result::{NarratedEvent, Scene, Story};
pub use self::settings::{Length, Method};
