//! The four categories that words are sorted into, and probability distributions over them.

/// A probability, or a weight, for each category. The constants below are its indices.
pub type Distribution = [f64; 4];
pub const PERSON: usize = 0;
pub const ITEM: usize = 1;
pub const PLACE: usize = 2;
pub const OTHER: usize = 3;

/// Scales weights to sum to 1. If they are all zero, it gives the uniform distribution.
pub fn normalised(parts: Distribution) -> Distribution {
    let total: f64 = parts.iter().sum();
    if total > 0.0 { parts.map(|part| part / total) } else { [0.25; 4] }
}
