//! x

pub(crate) mod level;
#[cfg(feature = "app")]
pub(crate) mod merge;
pub(crate) mod pack;
