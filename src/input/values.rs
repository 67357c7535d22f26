//! Values that a flag, a setting and a form field all spell the same way.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::nearest;

/// An error lists up to this many of the valid names.
const MAX_LISTED: usize = 24;

/// Text that cannot be read as the value that it should be, such as a size, a time or a method.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ValueError {
    /// The text does not have the right form, or is out of range. This describes what would do.
    #[error("expected {0}")]
    Expected(String),
    /// The text is none of the names that are valid here.
    #[error("there is no {what} `{name}`; {}", hint(name, known))]
    #[non_exhaustive]
    UnknownName {
        /// What kind of thing was to be named, such as `method`.
        what: &'static str,
        /// The name that was given.
        name: String,
        /// The valid names.
        known: Vec<String>,
    },
}

impl ValueError {
    pub(crate) fn expected(description: impl Into<String>) -> Self {
        Self::Expected(description.into())
    }
}

fn hint(name: &str, known: &[String]) -> String {
    match nearest(name, known.iter().map(String::as_str)) {
        Some(near) => format!("did you mean `{near}`?"),
        None if known.is_empty() => "there are none".to_owned(),
        None => format!("there are: {}", known[..known.len().min(MAX_LISTED)].join(", ")),
    }
}

/// The position of `name` among `names`, in any letter case, or an error that offers the nearest.
pub fn look_up<'a>(
    what: &'static str,
    name: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> Result<usize, ValueError> {
    position_among(what, name, &names.into_iter().collect::<Vec<_>>())
}

fn position_among(what: &'static str, name: &str, names: &[&str]) -> Result<usize, ValueError> {
    let wanted = name.trim().to_lowercase();
    let is_wanted = |known: &&str| {
        if known.is_ascii() { known.eq_ignore_ascii_case(&wanted) } else { known.to_lowercase() == wanted }
    };
    names.iter().position(is_wanted).ok_or_else(|| ValueError::UnknownName {
        what,
        name: name.to_owned(),
        known: names.iter().map(|&known| known.to_owned()).collect(),
    })
}

/// Implements serde's traits through `Display` and `FromStr`, so that a file spells a value as a flag does.
macro_rules! serde_as_text {
    ($($name:ty),*) => {$(
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                <String as serde::Deserialize>::deserialize(deserializer)?
                    .parse()
                    .map_err(serde::de::Error::custom)
            }
        }
    )*};
}
pub(crate) use serde_as_text;

/// Reads an enum by the names that strum gives its variants. strum's own `FromStr` is not used, because its
/// error cannot suggest the nearest name.
macro_rules! parse_by_name {
    ($name:ty, $what:literal) => {
        impl $name {
            pub(crate) const ALL: &[Self] = <Self as strum::VariantArray>::VARIANTS;
            pub(crate) const NAMES: &[&str] = <Self as strum::VariantNames>::VARIANTS;
        }

        impl std::str::FromStr for $name {
            type Err = $crate::input::ValueError;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                $crate::input::look_up($what, text, Self::NAMES.iter().copied()).map(|index| Self::ALL[index])
            }
        }

        $crate::input::serde_as_text!($name);
    };
}
pub(crate) use parse_by_name;

/// A value, or `auto` to let the program choose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OrAuto<T>(pub Option<T>);

impl<T: FromStr> FromStr for OrAuto<T> {
    type Err = T::Err;

    fn from_str(text: &str) -> Result<Self, T::Err> {
        if text.trim().eq_ignore_ascii_case("auto") {
            return Ok(Self(None));
        }
        text.parse().map(|value| Self(Some(value)))
    }
}

impl<T: fmt::Display> fmt::Display for OrAuto<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Some(value) => value.fmt(formatter),
            None => formatter.write_str("auto"),
        }
    }
}

impl<T: fmt::Display> Serialize for OrAuto<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de, T: FromStr<Err: fmt::Display>> Deserialize<'de> for OrAuto<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

/// A time limit such as `2.5s`, `500ms` or `1m`. A bare number is seconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TimeLimit(pub Duration);

impl TimeLimit {
    const MAX: Duration = Duration::from_secs(365 * 24 * 3600);

    /// The valid limit that is nearest to `time`, so that whatever is stored can be read again.
    pub fn nearest(time: Duration) -> Self {
        Self(time.clamp(Duration::from_nanos(1), Self::MAX))
    }
}

impl FromStr for TimeLimit {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        let text = text.trim().to_lowercase();
        let seconds = text
            .trim_end_matches('s')
            .parse()
            .ok()
            .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let time = seconds.or_else(|| humantime::parse_duration(&text).ok());
        time.filter(|time| !time.is_zero() && *time <= Self::MAX).map(Self).ok_or_else(|| {
            ValueError::expected("a time above zero and up to a year, such as 500ms, 2.5s or 1m")
        })
    }
}

impl fmt::Display for TimeLimit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}s", self.0.as_secs_f64())
    }
}

serde_as_text!(TimeLimit);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_read_in_any_usual_unit() {
        for (text, millis) in
            [("2.5s", 2500), ("3", 3000), ("500ms", 500), ("1M", 60_000), ("1m 30s", 90_000)]
        {
            assert_eq!(text.parse(), Ok(TimeLimit(Duration::from_millis(millis))), "{text}");
        }
        for wrong in ["0s", "-1", "soon", "nan", "1e300", ""] {
            assert!(wrong.parse::<TimeLimit>().is_err(), "{wrong}");
        }
    }
}
