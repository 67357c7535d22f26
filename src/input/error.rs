//! The error of every reader: a file, a line where there is one, and a cause.

use std::fmt;
use std::io;

/// A file or a text that cannot be read. It displays as `levels.sok: line 12: there is no player`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct InputError {
    /// The path of the file, or the name of the text.
    pub file: String,
    /// The line at fault, counted from 1. `None` if the error is about the file as a whole.
    pub line: Option<usize>,
    /// What is wrong, in words for a person.
    pub cause: String,
    /// Further mistakes that the same reading found.
    others: Vec<InputError>,
}

impl InputError {
    pub(crate) fn new(file: &str, line: Option<usize>, cause: impl fmt::Display) -> Self {
        Self { file: file.to_owned(), line, cause: cause.to_string(), others: Vec::new() }
    }

    /// The first of `errors`, carrying the others.
    pub(crate) fn joined(errors: Vec<Self>) -> Option<Self> {
        let mut errors = errors.into_iter().flat_map(Self::separated);
        errors.next().map(|first| Self { others: errors.collect(), ..first })
    }

    /// This error, and then each of those that it carries.
    pub(crate) fn separated(mut self) -> impl Iterator<Item = Self> {
        let others = std::mem::take(&mut self.others);
        [self].into_iter().chain(others)
    }

    pub(crate) fn from_io(file: &str, error: &io::Error) -> Self {
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "there is no such file".to_owned(),
            io::ErrorKind::IsADirectory => "it is a folder, not a file".to_owned(),
            _ => format!("it cannot be read: {error}"),
        };
        Self::new(file, None, cause)
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(formatter, "{}: line {line}: {}", self.file, self.cause),
            None => write!(formatter, "{}: {}", self.file, self.cause),
        }
    }
}
