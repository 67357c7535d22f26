//! Reads numbers in JSON as scripts and spreadsheets write them: `12`, `12.0` or `"12"`.

use std::str::FromStr;

use serde::de::Error;
use serde::{Deserialize, Deserializer};
use serde_json::Value;

fn parse<T: FromStr>(value: &Value) -> Option<T> {
    let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    text.strip_suffix(".0").unwrap_or(&text).parse().ok()
}

/// For serde's `deserialize_with`. Anything that is not such a number becomes `None`.
pub fn lenient<'de, D: Deserializer<'de>, T: FromStr>(deserializer: D) -> Result<Option<T>, D::Error> {
    Ok(parse(&Value::deserialize(deserializer)?))
}

/// For serde's `deserialize_with`: a whole number of people. Anything else is an error.
pub fn count<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u64, D::Error> {
    let value = Value::deserialize(deserializer)?;
    parse(&value).ok_or_else(|| D::Error::custom(format!("{value} is not a count of people")))
}
