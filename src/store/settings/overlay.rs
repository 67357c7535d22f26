//! Merges a user's TOML into the defaults. The settings are checked after each value, so that an error has
//! its line, which crates for layered configuration do not report.

use serde::de::DeserializeOwned;
use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

use super::Refusal;
use crate::input::{InputError, Source, nearest};

/// `check` refuses values that have the right type and are still out of range.
pub(super) fn overlay<T: DeserializeOwned>(
    defaults: &Source,
    user: Option<&Source>,
    check: fn(&T) -> Result<(), Refusal>,
) -> Result<T, InputError> {
    let build = |table: &Table| -> Result<T, Refusal> {
        let built = table.clone().try_into()?;
        check(&built).map(|()| built)
    };
    let mut merged: Table = defaults.text.parse().map_err(|error| defaults.toml_error(&error))?;
    if let Some(user) = user {
        let spans = DeTable::parse(&user.text).map_err(|error| user.toml_error(&error))?;
        let values: Table = user.text.parse().map_err(|error| user.toml_error(&error))?;
        let mut changes = Vec::new();
        collect(user, spans.get_ref(), &values, &merged, &[], &mut changes)?;
        for UserSetting { path, value, line } in changes {
            set(&mut merged, &path, value);
            build(&merged).map_err(|cause| user.error_at(line, format!("{}: {cause}", path.join("."))))?;
        }
    }
    build(&merged).map_err(|cause| defaults.error(cause))
}

struct UserSetting {
    path: Vec<String>,
    value: Value,
    line: usize,
}

fn collect(
    source: &Source,
    spans: &DeTable<'_>,
    values: &Table,
    defaults: &Table,
    path: &[String],
    changes: &mut Vec<UserSetting>,
) -> Result<(), InputError> {
    for (key, spanned) in spans {
        let line = source.line_of(key.span().start);
        let name = key.get_ref().to_lowercase().replace('-', "_");
        let Some(default) = defaults.get(&name) else {
            let hint = nearest(&name, defaults.keys().map(String::as_str)).map_or_else(
                || "`treewright config --defaults` lists them".to_owned(),
                |near| format!("did you mean `{near}`?"),
            );
            return Err(
                source.error_at(line, format!("there is no setting `{}` here; {hint}", key.get_ref()))
            );
        };
        let path = [path, &[name]].concat();
        let value = match (spanned.get_ref(), &values[key.get_ref().as_ref()], default) {
            (DeValue::Table(spans), Value::Table(values), Value::Table(defaults)) => {
                collect(source, spans, values, defaults, &path, changes)?;
                continue;
            }
            // `boxes = 4` means the same as `boxes = "4"`.
            (_, number @ (Value::Integer(_) | Value::Float(_)), Value::String(_)) => {
                Value::String(number.to_string())
            }
            (_, Value::String(text), _) => Value::String(text.to_lowercase()),
            (_, value, _) => value.clone(),
        };
        changes.push(UserSetting { path, value, line });
    }
    Ok(())
}

fn set(table: &mut Table, path: &[String], value: Value) {
    match (path, path.first().and_then(|key| table.get_mut(key))) {
        ([_], Some(slot)) => *slot = value,
        ([_, rest @ ..], Some(Value::Table(inner))) => set(inner, rest, value),
        _ => {}
    }
}
