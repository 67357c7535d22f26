//! Run-length encoding as level files use it for boards and moves: `3#` is `###`, and groups may nest, as in
//! `2(3(#-)#)`.

const MAX_NESTING: usize = 16;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum RunLengthError {
    #[error("its run lengths expand past the limit of {0} characters")]
    TooLong(usize),
    #[error("its groups are nested more than {MAX_NESTING} deep")]
    TooDeep,
    #[error("its brackets do not match")]
    Unbalanced,
    #[error("a run length is zero or has nothing to repeat")]
    BadCount,
}

/// Expands `text`. If the result would pass `limit` bytes, it fails before allocating them.
pub fn expand(text: &str, limit: usize) -> Result<String, RunLengthError> {
    let mut out = String::new();
    // Where each open group starts in `out`, and its count.
    let mut groups: Vec<(usize, usize)> = Vec::new();
    let mut count: Option<usize> = None;
    for letter in text.chars() {
        if let Some(digit) = letter.to_digit(10) {
            count = Some(count.unwrap_or(0).saturating_mul(10).saturating_add(digit as usize));
            continue;
        }
        let (start, times) = match (letter, count.take()) {
            (_, Some(0)) | (')', Some(_)) => return Err(RunLengthError::BadCount),
            ('(', _) if groups.len() == MAX_NESTING => return Err(RunLengthError::TooDeep),
            ('(', times) => {
                groups.push((out.len(), times.unwrap_or(1)));
                continue;
            }
            (')', None) => groups.pop().ok_or(RunLengthError::Unbalanced)?,
            (_, times) => {
                out.push(letter);
                (out.len() - letter.len_utf8(), times.unwrap_or(1))
            }
        };
        let end = out.len();
        if (end - start).saturating_mul(times) > limit - start {
            return Err(RunLengthError::TooLong(limit));
        }
        if end > start {
            (1..times).for_each(|_| out.extend_from_within(start..end));
        }
    }
    match (count, groups.is_empty()) {
        (Some(_), _) => Err(RunLengthError::BadCount),
        (None, false) => Err(RunLengthError::Unbalanced),
        (None, true) => Ok(out),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_and_nested_groups_expand() {
        assert_eq!(expand("2(3(#-)#)|12#", 99).unwrap(), "#-#-#-##-#-#-#|############");
        assert_eq!(expand("99999999999999()#", 9).unwrap(), "#");
    }

    #[test]
    fn bombs_and_malformed_text_are_refused() {
        assert_eq!(expand("999(999(999(#)))", 1000), Err(RunLengthError::TooLong(1000)));
        assert_eq!(expand(&format!("{}#", "9".repeat(40)), 9), Err(RunLengthError::TooLong(9)));
        assert_eq!(expand(&"(".repeat(99), 9), Err(RunLengthError::TooDeep));
        assert_eq!(expand("2(#", 9), Err(RunLengthError::Unbalanced));
        assert_eq!(expand("#3", 9), Err(RunLengthError::BadCount));
    }
}
