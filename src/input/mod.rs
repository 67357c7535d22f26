//! What every reader of files shares: size limits, encodings, line ends, and errors that name file and line.
//!
//! A reader takes a `Source` and fails with an `InputError`. `sheet` reads tables, `json` reads versioned
//! documents, and `values` parses what flags, settings and forms have in common.

mod decode;
mod error;
#[cfg(test)]
mod fuzz;
pub mod json;
mod parser_messages;
pub mod phrases;
pub mod sheet;
mod source;
mod text;
mod values;

pub use error::InputError;
#[cfg(test)]
pub use fuzz::{fuzz_factor, mutated, mutations};
pub use parser_messages::plain_words;
pub use source::{LineCounter, MAX_FILE_BYTES, Source, read_bytes, read_named, stem};
#[cfg(feature = "app")]
pub use text::wrap;
pub use text::{is_misspelling, nearest, printable, single_line, truncate};
pub use values::{OrAuto, TimeLimit, ValueError, look_up};
pub(crate) use values::{parse_by_name, serde_as_text};
