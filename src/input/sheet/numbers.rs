//! Numbers as spreadsheets show them: with a decimal comma or point, and perhaps grouped thousands.

/// Besides the comma and the point, these stand between groups of thousands.
const GROUP_MARKS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// A number with no grouping, whose decimal mark is a comma or a point.
pub fn decimal(text: &str) -> Option<f64> {
    let plain = |letter: char| match letter {
        '−' => '-',
        ',' => '.',
        // East Asian keyboards type full-width forms.
        '！'..='～' => char::from((letter as u32 - '！' as u32) as u8 + b'!'),
        _ => letter,
    };
    text.chars().map(plain).collect::<String>().parse().ok().filter(|value: &f64| value.is_finite())
}

/// The groups of thousands before the decimal mark, such as `12,500,000`, as plain digits.
pub(super) fn ungrouped(whole: &str, mark: char) -> Option<String> {
    let mut groups = whole.trim_start_matches(['-', '+', '−']).split(mark);
    let is_first = |group: &str| (1..=3).contains(&group.len()) && !group.starts_with('0');
    let is_grouped = whole.contains(mark)
        && groups.next().is_some_and(is_first)
        && groups.all(|group| group.len() == 3 && group.bytes().all(|digit| digit.is_ascii_digit()));
    is_grouped.then(|| whole.replace(mark, ""))
}

/// A number whose marks leave no doubt that they group thousands: `1,250.5`, `1 250` or `1.250.000`.
pub(super) fn grouped(text: &str) -> Option<f64> {
    [',', '.'].into_iter().chain(GROUP_MARKS).find_map(|mark| {
        let point = text.find(|letter| letter != mark && matches!(letter, ',' | '.'));
        let (whole, fraction) = text.split_at(point.unwrap_or(text.len()));
        decimal(&(ungrouped(whole, mark)? + fraction))
    })
}

/// Escapes text for a CSV cell, so that a spreadsheet shows it and never runs it as a formula.
pub fn as_text(text: &str) -> String {
    let is_negative_number = text.starts_with('-') && decimal(text).is_some();
    let may_run = text.starts_with(['=', '+', '-', '@', '\t', '\r']) && !is_negative_number;
    if may_run { format!("'{text}") } else { text.to_owned() }
}

#[cfg(test)]
mod tests {
    use super::grouped;

    #[test]
    fn thousands_are_read_only_in_whole_groups() {
        let read = ["1,250.5", "1.250,5", "1\u{a0}250,5", "-1'250", "1,250,000", "1.250.000"].map(grouped);
        assert_eq!(read, [1250.5, 1250.5, 1250.5, -1250.0, 1.25e6, 1.25e6].map(Some));
        assert_eq!(["1,25.5", "12 50", "1,250,00", "0,250.5", "1.2.3", "1 250 kg"].map(grouped), [None; 6]);
    }
}
