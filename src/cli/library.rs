//! `treewright library`.

use std::path::PathBuf;

use anyhow::Result;
use serde::Serialize;
use serde_json::json;

use super::Session;
use super::destination::OutOptions;
use super::output::{self, Done};
use super::sokoban::{convert, report};
use super::table::Table;
use crate::store::PackId;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(clap::Subcommand)]
enum Command {
    /// List the packs and how much of each is solved (the default)
    List,
    /// Show a pack's levels
    Show { name: String },
    /// Copy a level file into the library
    Import { file: PathBuf },
    /// Write a pack to a file, or to standard output
    Export {
        name: String,
        #[command(flatten)]
        out: OutOptions,
    },
    /// Delete a saved pack. Progress on its levels is kept
    Remove { name: String },
}

pub fn run(arguments: &Arguments, session: &Session) -> Result<Done> {
    let store = &session.store;
    match arguments.command.as_ref().unwrap_or(&Command::List) {
        Command::List => list(session),
        Command::Show { name } => {
            let pack = report::open(session, &PackId::Library(store.library_name(name)?))?;
            if session.json {
                report::print_json(&pack, None, None)?;
            } else {
                output::print_line(format_args!("{}\n\n{}", report::heading(&pack), report::table(&pack)))?;
            }
            Ok(Done::fully_if(pack.errors().count() == 0))
        }
        Command::Import { file } => {
            let pack = report::open(session, &PackId::File(file.clone()))?;
            if pack.levels().count() == 0 {
                return Ok(Done::NothingUsable);
            }
            let name = store.save_pack(&pack)?;
            if session.json {
                output::print_json(&json!({"name": name, "levels": pack.levels().count()}))?;
            } else {
                output::print_line(report::saved_as(&name))?;
            }
            Ok(Done::fully_if(pack.errors().count() == 0))
        }
        Command::Export { name, out } => {
            convert::run(&PackId::Library(store.library_name(name)?), out, session)
        }
        Command::Remove { name } => {
            store.remove_pack(name)?;
            if session.json {
                output::print_json(&json!({"removed": name}))
            } else {
                output::print_line(format_args!("Removed {name}."))
            }?;
            Ok(Done::Fully)
        }
    }
}

#[derive(Serialize)]
struct Item {
    name: String,
    kind: &'static str,
    title: String,
    built_in: bool,
    seed: Option<u64>,
    levels: usize,
    solved: usize,
}

fn list(session: &Session) -> Result<Done> {
    let mut faults = Vec::new();
    let mut items = Vec::new();
    for listing in session.store.listings() {
        match session.store.open_pack(&PackId::Library(listing.name.clone())) {
            Ok(pack) => items.push(Item {
                solved: session
                    .store
                    .records(&pack, |fault| faults.push(fault))
                    .iter()
                    .filter(|record| record.is_solved())
                    .count(),
                levels: pack.levels().count(),
                name: listing.name,
                kind: "sokoban",
                built_in: listing.built_in,
                seed: pack.seed,
                title: pack.title,
            }),
            Err(fault) => faults.push(fault),
        }
    }
    faults.iter().for_each(output::warn);
    if session.json {
        output::print_json(&json!({"items": items}))?;
    } else {
        let mut table = Table::new(&["Name", "Kind", "Title", "Levels", "Solved", "From"]);
        for item in items {
            let from = if item.built_in { "built in" } else { "saved" };
            table.add(vec![
                item.name,
                item.kind.to_owned(),
                item.title,
                item.levels.to_string(),
                item.solved.to_string(),
                from.to_owned(),
            ]);
        }
        output::print_line(table)?;
    }
    Ok(Done::fully_if(faults.is_empty()))
}
