//! The rules of English that names need.

/// The words with "a" or "an" before them.
pub fn with_article(words: &str) -> String {
    let article = if words.to_lowercase().starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
    format!("{article} {words}")
}
