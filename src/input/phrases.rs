//! Counts, lists and times as messages word them.

/// A list names this many items, and counts the rest.
const MAX_NAMED: usize = 8;

/// The noun with a plain `s`, unless the count is 1.
pub fn noun(singular: &str, count: usize) -> String {
    format!("{singular}{}", if count == 1 { "" } else { "s" })
}

/// `2 levels`, or nothing for none.
pub fn counted(count: usize, one: &str, many: &str) -> Option<String> {
    (count > 0).then(|| format!("{count} {}", if count == 1 { one } else { many }))
}

/// `a, b and 3 more`: a list that is cut short if it is long.
pub fn first_few(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = Some(items.len().saturating_sub(MAX_NAMED)).filter(|&more| more > 0);
    items.take(MAX_NAMED).collect::<Vec<_>>().join(", ")
        + &more.map_or(String::new(), |more| format!(" and {more} more"))
}

/// `HH:MM`, or `HH:MM:SS` where the seconds are not zero.
pub fn clock_text(seconds: f64) -> String {
    let seconds = seconds.round() as u64;
    let rest = Some(seconds % 60).filter(|&rest| rest > 0).map(|rest| format!(":{rest:02}"));
    format!("{:02}:{:02}{}", seconds / 3600, seconds / 60 % 60, rest.unwrap_or_default())
}
