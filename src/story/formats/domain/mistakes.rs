//! Collects the mistakes of a domain file, so that a writer hears of them all at once.

use std::cell::RefCell;
use std::collections::HashSet;

use crate::input::InputError;

/// The most mistakes that are reported.
pub const MAX_REPORTED: usize = 50;
/// Reading stops after this many, since each one costs a search for the nearest name.
const MAX_NOTED: usize = 1000;

/// Turns several results into the tuple of their values, or into one error that holds all their errors.
macro_rules! all {
    ($($result:expr),+ $(,)?) => {{
        let mut errors = Vec::new();
        let values = all!(@values errors [] $($result,)+);
        values.ok_or_else(|| $crate::input::InputError::joined(errors).expect("a result has failed"))
    }};
    (@values $errors:ident [$($value:ident)*] $first:expr, $($rest:expr,)*) => {{
        let value = $first.map_err(|error| $errors.push(error)).ok();
        all!(@values $errors [$($value)* value] $($rest,)*)
    }};
    (@values $errors:ident [$($value:ident)*]) => {
        if let ($(Some($value),)*) = ($($value,)*) { Some(($($value,)*)) } else { None }
    };
}
pub(super) use all;

/// The mistakes after which reading went on. All the files of one domain share it.
#[derive(Default)]
pub struct Mistakes {
    noted: RefCell<Vec<InputError>>,
    /// What the entries that failed would have declared, in lower case.
    undeclared: RefCell<HashSet<String>>,
}

impl Mistakes {
    /// Notes the error, if there is one, and otherwise gives the value.
    pub fn note<T>(&self, result: Result<T, InputError>) -> Option<T> {
        result.map_err(|error| self.noted.borrow_mut().extend(error.separated())).ok()
    }

    /// Records that `name` is missing only because of a mistake that has been noted.
    pub fn excuse(&self, name: &str) {
        self.undeclared.borrow_mut().insert(name.to_lowercase());
    }

    pub fn any(&self) -> bool {
        !self.noted.borrow().is_empty()
    }

    pub fn are_too_many(&self) -> bool {
        self.noted.borrow().len() >= MAX_NOTED
    }

    /// Ends a reading. It fails if `result` does or if anything was noted, with the mistakes in the order of
    /// their files and lines.
    pub fn conclude<T>(&self, result: Result<T, InputError>) -> Result<T, InputError> {
        let value = self.note(result);
        let (noted, undeclared) = (self.noted.take(), self.undeclared.take());
        let follows_on = |error: &InputError| {
            let unknown = error.cause.split_once("there is no ").and_then(|(_, rest)| rest.split('`').nth(1));
            unknown.is_some_and(|name| undeclared.contains(&name.to_lowercase()))
        };
        // Nothing came before the first mistake, so it follows from none.
        let mut errors: Vec<InputError> = Vec::new();
        for error in noted {
            if errors.is_empty() || !follows_on(&error) && !errors.contains(&error) {
                errors.push(error);
            }
        }
        errors.sort_by_key(|error| (error.line.is_none(), error.file.clone(), error.line));
        if let Some(next) = errors.get(MAX_REPORTED) {
            let notice = format!("there are more mistakes than these {MAX_REPORTED}");
            errors[MAX_REPORTED] = InputError::new(&next.file, None, notice);
            errors.truncate(MAX_REPORTED + 1);
        }
        InputError::joined(errors).map_or_else(|| Ok(value.expect("a failure has been noted")), Err)
    }
}
