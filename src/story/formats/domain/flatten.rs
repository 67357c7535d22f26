//! Merges a domain file with the one that it extends, keeping comments and order. A saved story holds the
//! result, so that it never depends on another file or release.

use toml_edit::{DocumentMut, Item, Table, TableLike};

use super::built_in::built_in_source;
use crate::input::{InputError, Source};

pub fn parse_document(source: &Source) -> Result<DocumentMut, InputError> {
    source.text.parse().map_err(|error| source.error(error))
}

/// The text of a valid domain file, with the built-in domain that it extends merged in.
pub fn self_contained(source: &Source) -> Result<String, InputError> {
    let mut document = parse_document(source)?;
    let base = key_as_spelled(document.as_table(), "extends").and_then(|key| document.remove(&key));
    let Some(name) = base.as_ref().and_then(Item::as_str) else { return Ok(source.text.clone()) };
    let base = built_in_source(name).map_err(|error| source.error(error))?;
    let mut whole = parse_document(&Source::embedded(name, &self_contained(&base)?))?;
    merge(whole.as_table_mut(), document.as_table());
    // Each table remembers its position in one of two files. They are numbered afresh, because the order of
    // the entities decides their ids, and so which story a seed gives.
    renumber(whole.as_item_mut(), &mut 0);
    Ok(whole.to_string())
}

/// `key` as the table spells it, since keys match in any letter case.
pub fn key_as_spelled(table: &dyn TableLike, key: &str) -> Option<String> {
    table.iter().map(|(own, _)| own.to_owned()).find(|own| own.eq_ignore_ascii_case(key))
}

/// Tables are merged key by key, and any other value of `over` replaces that of `base`.
fn merge(base: &mut dyn TableLike, over: &dyn TableLike) {
    for (key, item) in over.iter() {
        let key = key_as_spelled(base, key).unwrap_or_else(|| key.to_owned());
        match (base.get_mut(&key).and_then(Item::as_table_like_mut), item.as_table_like()) {
            (Some(base), Some(over)) => merge(base, over),
            _ => {
                // `toml_edit` writes inline tables before the others. So an inline table that follows a full
                // one is made a full one too, or the entities would change their order.
                let follows_tables = base.iter().any(|(_, earlier)| earlier.is_table());
                let as_table = item.clone().into_table().ok().filter(|_| follows_tables).map(Item::Table);
                base.insert(&key, as_table.unwrap_or_else(|| item.clone()));
            }
        }
    }
}

/// Gives the tables consecutive positions, in the order in which they are nested.
fn renumber(item: &mut Item, next: &mut isize) {
    let tables: Vec<&mut Table> = match item {
        Item::Table(table) => vec![table],
        Item::ArrayOfTables(tables) => tables.iter_mut().collect(),
        _ => Vec::new(),
    };
    for table in tables {
        table.set_position(Some(*next));
        *next += 1;
        table.iter_mut().for_each(|(_, inner)| renumber(inner, next));
    }
}
