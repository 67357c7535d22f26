//! Writes a domain that extends another as one file that needs no other.

use toml_edit::{DocumentMut, Item, TableLike};

use super::{Domain, built_in};
use crate::input::Source;

impl Domain {
    /// The text of a valid domain file, with the built-in domain that it extends written in.
    pub fn self_contained(source: &Source) -> Result<String, String> {
        let mut document: DocumentMut =
            source.text.parse().map_err(|error| format!("{}: {error}", source.name))?;
        let base = spelling(document.as_table(), "extends").and_then(|key| document.remove(&key));
        let Some(name) = base.as_ref().and_then(Item::as_str) else { return Ok(source.text.clone()) };
        let mut whole: DocumentMut =
            Self::self_contained(&built_in(name)?)?.parse().map_err(|error| format!("{name}: {error}"))?;
        merge(whole.as_table_mut(), document.as_table());
        // Tables remember their places in two different files, and the cast's order matters.
        renumber(whole.as_item_mut(), &mut 0);
        Ok(whole.to_string())
    }
}

/// `key` as the table spells it, since keys match in any letter case.
pub fn spelling(table: &dyn TableLike, key: &str) -> Option<String> {
    table.iter().map(|(own, _)| own.to_owned()).find(|own| own.eq_ignore_ascii_case(key))
}

fn merge(base: &mut dyn TableLike, over: &dyn TableLike) {
    for (key, item) in over.iter() {
        let key = spelling(base, key).unwrap_or_else(|| key.to_owned());
        match (base.get_mut(&key).and_then(Item::as_table_like_mut), item.as_table_like()) {
            (Some(base), Some(over)) => merge(base, over),
            _ => {
                // Inline tables are written before the others, which would change the order.
                let follows_tables = base.iter().any(|(_, earlier)| earlier.is_table());
                let as_table = item.clone().into_table().ok().filter(|_| follows_tables).map(Item::Table);
                base.insert(&key, as_table.unwrap_or_else(|| item.clone()));
            }
        }
    }
}

fn renumber(item: &mut Item, next: &mut isize) {
    let tables: Vec<&mut toml_edit::Table> = match item {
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
