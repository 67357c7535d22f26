//! Why books give no cast, and why a cast gives no domain.

use crate::input::InputError;
use crate::story::model::term::EntityKind;

/// Why nothing was learned. It is reported as the cause of an `InputError` that names the books.
#[derive(Debug, thiserror::Error)]
pub enum LearnError {
    #[error("it was stopped before enough had been read")]
    Stopped,
    #[error("it is too short to learn from: {words} words, where at least {needed} are needed")]
    TooShort { words: usize, needed: usize },
    #[error("too little was found in it: {0}")]
    TooLittleFound(CastError),
}

/// Why a cast cannot be made into a domain.
#[derive(Debug, thiserror::Error)]
pub enum CastError {
    #[error("a story needs three actors, an item and two places, and there are too few {}s", .0.name())]
    TooFew(EntityKind),
    /// The domain reader refused the text that was written for the cast.
    #[error(transparent)]
    InvalidDomain(#[from] InputError),
}
