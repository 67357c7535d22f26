//! `treewright story learn`, which makes a domain from books and saves it, or opens its cast for review.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use serde_json::{Value, json};

use crate::cli::Session;
use crate::cli::destination::OutOptions;
use crate::cli::generation::{Report, deliver, run_with_bar};
use crate::cli::output::{self, Completion};
use crate::cli::table::Table;
use crate::input::{Source, single_line};
use crate::random::random_seed;
use crate::store::ContentKind;
use crate::story::learn::cast::candidate::{Candidate, Cast};
use crate::story::learn::classify::contexts::Evidence;
use crate::story::learn::request::{LearnedCast, Request};
use crate::story::learn::text::book;
use crate::story::learn::text::grammar::ActionType;
use crate::story::model::term::EntityKind;
use crate::tui::{self, Opening, StoryScreen};

const EXAMPLES: &str = "\
Examples:
  treewright story learn sherlock --out holmes.toml
  treewright story learn hamlet.txt macbeth.txt --review

The built-in prior is derived from WordNet 3.0, Copyright 2006 by Princeton University.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// English books as plain text, or folders of .txt files
    #[arg(required = true, value_name = "BOOK_OR_FOLDER")]
    books: Vec<PathBuf>,
    /// Take the prior from this ConceptNet file, plain or gzipped
    #[arg(long, value_name = "FILE")]
    conceptnet: Option<PathBuf>,
    /// Judge words by the prior alone, for comparison
    #[arg(long)]
    prior_only: bool,
    /// Go over the cast on screen, and then open the studio
    #[arg(long)]
    review: bool,
    /// The domain's title [default: the book's, or from the folder's name]
    #[arg(long)]
    title: Option<String>,
    /// The same seed gives the same domain [default: random]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    out: OutOptions,
}

pub fn run(arguments: &Arguments, session: Session) -> Result<Completion> {
    ensure!(!(arguments.review && session.json), "--review opens a screen, which --json has no place for");
    let destination = arguments.out.destination::<Source>(session.json)?;
    let book::Corpus { books, errors, warnings } = book::read_all(&arguments.books)?;
    errors.iter().chain(&warnings).for_each(output::warn);
    if books.is_empty() {
        return Ok(Completion::NothingUsable);
    }
    let title =
        arguments.title.as_deref().map_or_else(|| book::title_of(&arguments.books, &books), single_line);
    let seed = arguments.seed.unwrap_or_else(random_seed);
    let request = Request::new(books.into(), title)
        .conceptnet(arguments.conceptnet.clone())
        .evidence(if arguments.prior_only { Evidence::Prior } else { Evidence::All })
        .seed(seed);
    // The review screen handles Ctrl-C itself, so no signal handler is installed for it.
    let stop = if arguments.review { Default::default() } else { output::stop_on_interrupt()? };
    let learned = run_with_bar(&request, &stop)?;
    if arguments.review {
        let file = destination.and_then(|destination| Some((destination.path?, destination.if_exists)));
        let opening = StoryScreen::Review { cast: Box::new(learned.cast), file };
        return tui::run(session.store, session.settings, Opening::Story(opening))
            .map(|()| Completion::fully_if(errors.is_empty()));
    }

    let domain = learned.cast.to_domain()?.source;
    let save = || session.store.save_new(ContentKind::Domains, &learned.cast.title, &domain.text);
    let report = Report {
        json: &document(&learned, seed),
        summary: summary(&learned, seed),
        reopen: "To tell its stories: treewright story studio",
        shortfalls: Vec::new(),
    };
    let completion = deliver(&*domain, destination.as_ref(), save, report, &stop, &session)?;
    Ok(Completion::fully_if(completion == Completion::Fully && errors.is_empty()))
}

/// What `--json` prints.
fn document(LearnedCast { cast, words, unsure, word_count, .. }: &LearnedCast, seed: u64) -> Value {
    let [actors, items, places] =
        EntityKind::ALL.map(|kind| cast.kept(kind).map(|(_, kept)| &kept.word).collect::<Vec<_>>());
    let member = |(_, kept): (usize, &Candidate)| {
        let believability: serde_json::Map<_, _> = ActionType::of_kind(kept.kind)
            .iter()
            .map(|&action| (action.name().to_owned(), json!(kept.believability(action))))
            .collect();
        json!({
            "word": kept.word, "kind": kept.kind.name(), "name": kept.full_name, "aliases": kept.aliases,
            "pronouns": (kept.kind == EntityKind::Actor).then_some(kept.pronouns), "confidence": kept.confidence(),
            "mentions": kept.mentions, "example": kept.example, "believability": believability,
        })
    };
    let members: Vec<Value> =
        EntityKind::ALL.into_iter().flat_map(|kind| cast.kept(kind)).map(member).collect();
    json!({
        "title": cast.title, "seed": seed, "actors": actors, "items": items, "places": places, "cast": members,
        "default_goals": cast.default_goals(), "word_count": word_count, "words": words, "unsure": unsure,
    })
}

/// The kept actors, items and places, in three columns.
pub fn cast_table(cast: &Cast) -> Table {
    let columns = EntityKind::ALL
        .map(|kind| cast.kept(kind).map(|(_, kept)| kept.full_name.clone()).collect::<Vec<_>>());
    let mut table = Table::new(&["Actors", "Items", "Places"]);
    for row in 0..columns.iter().map(Vec::len).max().unwrap_or(0) {
        table.add(columns.iter().map(|column| column.get(row).cloned().unwrap_or_default()).collect());
    }
    table
}

fn summary(LearnedCast { cast, word_count, .. }: &LearnedCast, seed: u64) -> String {
    format!(
        "{}, from {word_count} words\n\n{}\n\nSeed {seed}; default goals: {}.",
        cast.title,
        cast_table(cast),
        cast.default_goals().join(" and ")
    )
}
