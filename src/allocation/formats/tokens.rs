//! Lines, numbers and quotations, as all the readers of this folder handle them.

use crate::input::{Source, single_line, truncate};

/// A word that is not the number that it should be. It holds the start of the word.
#[derive(Debug, thiserror::Error)]
pub enum TokenError {
    #[error("`{0}` is not a number")]
    NotANumber(String),
    #[error("`{0}` is not a whole number")]
    NotAWholeNumber(String),
}

/// The lines that are not blank, trimmed, each after its line number.
pub fn lines(source: &Source) -> impl Iterator<Item = (usize, &str)> {
    source.non_blank_lines().map(|(number, line)| (number, line.trim()))
}

/// A finite number.
pub fn number(word: &str) -> Result<f64, TokenError> {
    let value = word.parse().ok().filter(|value: &f64| value.is_finite());
    value.ok_or_else(|| TokenError::NotANumber(truncate(word, 30).to_owned()))
}

/// A whole number, which some programs write as `25.0`.
pub fn count(word: &str) -> Result<usize, TokenError> {
    let digits = word.strip_suffix(".0").unwrap_or(word);
    digits.parse().map_err(|_| TokenError::NotAWholeNumber(truncate(word, 30).to_owned()))
}

/// Text from a file as a message shows it: short, on one line and in backticks.
pub fn quoted(text: &str) -> String {
    format!("`{}`", truncate(&single_line(text), 40))
}
