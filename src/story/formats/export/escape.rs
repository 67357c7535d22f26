//! The escaping that Markdown and ink have in common.

/// Puts a backslash before each of the `special` characters.
pub fn backslashed(text: &str, special: &str) -> String {
    text.chars()
        .flat_map(|letter| special.contains(letter).then_some('\\').into_iter().chain([letter]))
        .collect()
}
