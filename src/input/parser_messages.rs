//! The complaints of the JSON and TOML parsers, which speak of Rust's types, put in plain words.

/// Whole phrases of the parsers, and what they mean to someone who wrote the file.
const PHRASES: [(&str, &str); 17] = [
    ("EOF while parsing a value", "the file ends where a value should follow"),
    ("EOF while parsing a string", "the file ends inside a quoted text"),
    ("EOF while parsing", "the file ends inside"),
    ("expected value", "a value should stand here; a text needs double quotes"),
    ("expected ident", "a value should stand here; a text needs double quotes"),
    ("key must be a string", "a field's name must be in double quotes"),
    ("trailing comma", "there is a comma after the last item"),
    ("trailing characters", "there is more text after its end"),
    ("recursion limit exceeded", "it is nested too deeply"),
    ("cannot recurse further; max recursion depth met", "it is nested too deeply"),
    (
        "control character (\\u0000-\\u001F) found while parsing a string",
        "a quoted text is not closed on its line",
    ),
    ("invalid escape", "a backslash in a text must be doubled"),
    ("number out of range", "a number is too large"),
    ("invalid basic string", "a quoted text is not closed"),
    ("invalid literal string", "a quoted text is not closed"),
    ("string values must be quoted, expected literal string", "a text needs quotes round it"),
    ("unclosed array", "a list is not closed"),
];

pub fn plain_words(message: &str) -> String {
    let after = |start: &str| message.strip_prefix(start);
    if let Some((found, wanted)) =
        after("invalid type: ").or(after("invalid value: ")).and_then(|rest| rest.rsplit_once(", expected "))
    {
        return format!("expected {}, but found {}", wanted_kind(wanted), found_kind(found));
    }
    if let Some((length, wanted)) = after("invalid length ").and_then(|rest| rest.split_once(", expected ")) {
        return format!("expected {}, but found a list of {length}", wanted_kind(wanted));
    }
    if let Some(field) = after("missing field ") {
        return format!("{field} is missing");
    }
    if let Some(field) = after("duplicate field ") {
        return format!("{field} is given twice");
    }
    if let Some(rest) = after("unknown variant ") {
        return format!("there is no choice {}", rest.replacen(", expected", "; expected", 1));
    }
    if message.starts_with("data did not match any variant") {
        return "a value has none of the forms that it may take".to_owned();
    }
    let reworded = PHRASES.iter().find_map(|(phrase, plain)| Some(format!("{plain}{}", after(phrase)?)));
    reworded.unwrap_or_else(|| message.to_owned())
}

fn wanted_kind(wanted: &str) -> String {
    let size = wanted.strip_prefix("an array of length ").or(wanted.strip_prefix("a tuple of size "));
    let plain = match wanted {
        _ if size.is_some() => return format!("a list of {}", size.unwrap_or_default()),
        "u8" => "a whole number from 0 to 255",
        "u16" => "a whole number from 0 to 65535",
        "u32" => "a whole number from 0 to 4294967295",
        "u64" | "usize" => "a whole number, 0 or more",
        "i8" | "i16" | "i32" | "i64" | "isize" => "a whole number",
        "f32" | "f64" => "a number",
        "a boolean" => "true or false",
        "a string" | "a borrowed string" | "a character" | "string only" | "variant identifier" => "a text",
        "a sequence" => "a list",
        _ if wanted.starts_with("tuple") => "a list",
        _ if wanted.starts_with("enum ") || wanted == "string or table" => "one of its usual words",
        _ if wanted.starts_with("struct ") || wanted == "a map" => "a group of named fields",
        _ => wanted,
    };
    plain.to_owned()
}

fn found_kind(found: &str) -> String {
    match found.split_once(' ') {
        Some(("string", text)) => format!("the text {}", super::truncate(text, 40)),
        Some(("integer" | "boolean", value)) => value.to_owned(),
        Some(("floating", value)) => value.trim_start_matches("point ").to_owned(),
        Some(("unit", _)) => "null".to_owned(),
        None if found == "sequence" => "a list".to_owned(),
        None if found == "map" => "a group of named fields".to_owned(),
        _ => found.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use crate::input::{Source, json};

    #[derive(Debug, serde::Deserialize)]
    #[allow(dead_code)]
    struct Sample {
        count: usize,
        at: Option<[f64; 2]>,
    }

    #[test]
    fn faults_in_json_name_no_rust_type() {
        for (text, words) in [
            (r#"{"count": -1}"#, "expected a whole number, 0 or more, but found `-1`"),
            (r#"{"count": "two"}"#, "expected a whole number, 0 or more, but found the text \"two\""),
            (r#"{"count": 1, "at": [1]}"#, "expected a list of 2, but found a list of 1"),
            (r#"{"count": 1, "at": [1, null]}"#, "expected a number, but found null"),
            ("7.5", "expected a group of named fields, but found `7.5`"),
            ("{}", "`count` is missing"),
            (r#"{"count": 1, "at": ["#, "the file ends inside a list"),
        ] {
            let error = json::parse_versioned::<Sample>(&Source::embedded("a.json", text), 1).unwrap_err();
            assert_eq!(error.cause, format!("the JSON is not as expected: {words}"));
        }
    }
}
