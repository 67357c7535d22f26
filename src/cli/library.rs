//! `treewright library`.

use std::path::{Path, PathBuf};

use anyhow::Result;
use serde::Serialize;
use serde_json::json;

use super::Session;
use super::destination::{BuiltInText, OutOptions, Writable};
use super::output::{self, Completion};
use super::sokoban::{convert, loss, report};
use super::table::Table;
use crate::allocation::formats::read::InstanceOrPlan;
use crate::input::InputError;
use crate::patrol::formats::read::MapOrPlan;
use crate::sokoban::formats::format::Format as PackFormat;
use crate::sokoban::formats::omissions::left_out;
use crate::store::{ContentKind, Listing, PackId};
use crate::story::formats::export::Format;
use crate::story::play::Game;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(clap::Subcommand)]
enum Command {
    /// List the packs, stories, games, domains, maps, task sets and plans (the default)
    #[command(after_help = "Example:\n  treewright library list --json")]
    List,
    /// Show a pack's levels, a story, a game, a domain, a map, a task set or a plan
    #[command(after_help = "Example:\n  treewright library show seedlings")]
    Show { name: String },
    /// Copy a level file into the library
    #[command(after_help = "Example:\n  treewright library import levels.slc")]
    Import { file: PathBuf },
    /// Write one of them to a file, or to standard output
    #[command(after_help = "Example:\n  treewright library export deliveries --out tasks.csv")]
    Export {
        name: String,
        #[command(flatten)]
        out: OutOptions,
    },
    /// Delete something saved. Progress on a pack's levels is kept
    #[command(after_help = "Example:\n  treewright library remove my-levels")]
    Remove { name: String },
}

pub fn run(arguments: &Arguments, session: &Session) -> Result<Completion> {
    let store = &session.store;
    match arguments.command.as_ref().unwrap_or(&Command::List) {
        Command::List => list(session),
        Command::Show { name } => show(store.listing(&ContentKind::ALL, name)?, session),
        Command::Import { file } => import(file, session),
        Command::Export { name, out } => match store.listing(&ContentKind::ALL, name)? {
            Listing { kind: ContentKind::Packs, name, .. } => {
                convert::run(&PackId::Library(name), out, session)
            }
            listing @ Listing { kind: ContentKind::Stories, .. } => {
                export(&store.listed_story(&listing.name)?, listing, out, session)
            }
            listing @ Listing { kind: ContentKind::Games, .. } => {
                export(&store.listed_game(&listing.name)?.game, listing, out, session)
            }
            listing @ Listing { kind: ContentKind::Patrols, built_in: false, .. } => {
                export(&store.listed_patrol(&listing.name)?, listing, out, session)
            }
            listing @ Listing { kind: ContentKind::Allocations, built_in: false, .. } => {
                export(&store.listed_allocation(&listing.name)?, listing, out, session)
            }
            listing @ Listing { kind: ContentKind::Domains, .. } => {
                export(&store.domain_source(&listing.name)?, listing, out, session)
            }
            listing @ Listing { kind: ContentKind::Patrols | ContentKind::Allocations, .. } => {
                export(&BuiltInText::of(&listing), listing, out, session)
            }
        },
        Command::Remove { name } => {
            store.remove(name)?;
            print(session, &json!({"removed": name}), &format!("Removed {name}.")).map(|()| Completion::Fully)
        }
    }
}

fn print(session: &Session, document: &impl Serialize, text: &str) -> Result<()> {
    if session.json { output::print_json(document) } else { output::print_line(text.trim_end()) }
}

fn show(listing: Listing, session: &Session) -> Result<Completion> {
    let name = listing.name.clone();
    match listing.kind {
        ContentKind::Patrols | ContentKind::Allocations if listing.built_in => {
            let BuiltInText(text) = BuiltInText::of(&listing);
            print(session, &json!({"name": name, "text": text}), &text)?;
        }
        ContentKind::Patrols => {
            let patrol = session.store.listed_patrol(&name)?;
            print(session, &patrol, &super::patrol::summary(&patrol))?;
        }
        ContentKind::Allocations => {
            let plan = session.store.listed_allocation(&name)?;
            print(session, &plan, &super::allocation::summary(&plan))?;
        }
        ContentKind::Packs => {
            let pack = report::open(session, &PackId::Library(name))?;
            if session.json {
                report::print_json(&pack, None, None)?;
            } else {
                output::print_line(format_args!("{}\n\n{}", report::heading(&pack), report::table(&pack)))?;
            }
        }
        ContentKind::Stories => {
            let story = session.store.listed_story(&name)?;
            print(session, &story, &story.written_as(Format::Text))?;
        }
        ContentKind::Games => {
            let game = session.store.listed_game(&name)?.game;
            print(session, &game.document(), &game.written_as(Format::Text))?;
        }
        ContentKind::Domains => {
            let text = session.store.domain_source(&name)?.text;
            print(session, &json!({"name": name, "text": text}), &text)?;
        }
    }
    Ok(Completion::Fully)
}

fn export<T: Writable>(
    content: &T,
    listing: Listing,
    out: &OutOptions,
    session: &Session,
) -> Result<Completion> {
    if let Some(destination) = out.or_standard_output(session.json)? {
        destination.write(content)?;
    }
    if session.json { show(listing, session) } else { Ok(Completion::Fully) }
}

/// A game's JSON can be played on from. The other formats have its story so far.
impl Writable for Game {
    type Format = Format;
    const EXTENSIONS: &str = Format::EXTENSIONS;
    const DEFAULT: Format = Format::Text;

    fn format_named(name: &str) -> Option<Format> {
        Format::named(name)
    }

    fn written_as(&self, format: Format) -> String {
        if matches!(format, Format::Json) { self.to_json() } else { self.story().written_as(format) }
    }
}

fn import(file: &Path, session: &Session) -> Result<Completion> {
    let pack = report::open(session, &PackId::File(file.to_owned()))?;
    if pack.levels().count() == 0 {
        return Ok(Completion::NothingUsable);
    }
    let name = session.store.save_pack(&pack)?;
    loss::warn(&left_out(&pack, PackFormat::Json, &name));
    print(session, &json!({"name": name, "levels": pack.levels().count()}), &report::saved_as(&name))?;
    Ok(Completion::fully_if(pack.errors().count() == 0))
}

#[derive(Default, Serialize)]
struct Item {
    name: String,
    kind: &'static str,
    title: String,
    built_in: bool,
    seed: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    levels: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    solved: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    turns: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ended: Option<bool>,
}

fn describe(
    Listing { kind, name, built_in }: Listing,
    session: &Session,
    errors: &mut Vec<InputError>,
) -> Result<Item, InputError> {
    let store = &session.store;
    let item = match kind {
        ContentKind::Packs => {
            let pack = store.open_pack_unchecked(&PackId::Library(name.clone()))?;
            let solved = store
                .pack_progress(&pack, &mut |error| errors.push(error))
                .iter()
                .filter(|progress| progress.is_solved())
                .count();
            Item {
                levels: Some(pack.levels().count()),
                solved: Some(solved),
                seed: pack.seed,
                title: pack.title,
                ..Item::default()
            }
        }
        ContentKind::Stories => store.listed_story_without_search(&name).map(|story| Item {
            seed: Some(story.seed),
            title: story.title,
            ..Item::default()
        })?,
        ContentKind::Games => store.game_summary(&name).map(|game| Item {
            seed: Some(game.seed),
            turns: Some(game.turns.len()),
            ended: Some(game.has_ended),
            title: game.title,
            ..Item::default()
        })?,
        ContentKind::Patrols => match store.listed_map_or_plan(&name)? {
            MapOrPlan::Map(loaded) => Item { title: loaded.map.title, kind: "map", ..Item::default() },
            MapOrPlan::Plan(plan) => Item { seed: Some(plan.seed), title: plan.title, ..Item::default() },
        },
        ContentKind::Allocations => match store.listed_instance(&name)? {
            InstanceOrPlan::Instance(loaded) => {
                Item { title: loaded.instance.title, kind: "tasks", ..Item::default() }
            }
            InstanceOrPlan::Plan(plan) => {
                Item { seed: Some(plan.seed), title: plan.title, ..Item::default() }
            }
        },
        ContentKind::Domains => {
            Item { title: store.listed_domain(&name)?.title().to_owned(), ..Item::default() }
        }
    };
    Ok(Item { name, kind: if item.kind.is_empty() { kind.name() } else { item.kind }, built_in, ..item })
}

fn list(session: &Session) -> Result<Completion> {
    let mut errors = Vec::new();
    let mut items = Vec::new();
    for listing in ContentKind::ALL.into_iter().flat_map(|kind| session.store.listings(kind)) {
        match describe(listing, session, &mut errors) {
            Ok(item) => items.push(item),
            Err(error) => errors.push(error),
        }
    }
    errors.iter().for_each(output::warn);
    let mut table = Table::new(&["Name", "Kind", "Title", "Solved", "From"]);
    for item in &items {
        let solved = item
            .solved
            .zip(item.levels)
            .map_or(String::new(), |(solved, levels)| format!("{solved}/{levels}"));
        let from = if item.built_in { "built in" } else { "saved" };
        table.add(vec![item.name.clone(), item.kind.to_owned(), item.title.clone(), solved, from.to_owned()]);
    }
    print(session, &json!({"items": items}), &table.to_string())?;
    Ok(Completion::fully_if(errors.is_empty()))
}
