//! `treewright sokoban generate`: builds the request from the settings and the flags, runs it, and saves or
//! prints the pack.

use anyhow::{Result, anyhow};

use super::{loss, report};
use crate::anytime::Run;
use crate::cli::Session;
use crate::cli::destination::OutOptions;
use crate::cli::generation::SavedTo;
use crate::cli::options::BudgetOptions;
use crate::cli::output::{self, Completion};
use crate::input::{OrAuto, single_line};
use crate::sokoban::formats::format::Format;
use crate::sokoban::formats::write::write_pack;
use crate::sokoban::generator::options::{BoxRange, Method, Shard, Size};
use crate::sokoban::generator::request::Request;
use crate::sokoban::generator::result::GeneratedPack;
use crate::sokoban::{Band, Level, Pack};
use crate::wording::generator::SettingNames;
use crate::wording::sokoban::estimate_mark;
use crate::wording::{self, Worded};

const EXAMPLES: &str = "\
Examples:
  treewright sokoban generate --seed 7
  treewright sokoban generate --count 5 --difficulty expert --time 60s
  treewright sokoban generate --size 12x9 --boxes 3-4 --out pack.sok
  treewright sokoban generate --count 1000 --size 10x10 --boxes 4 --difficulty medium --format boxoban

The budget is for the whole pack. Ctrl-C keeps the best so far.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Levels in the pack [default: 20]
    #[arg(long, value_name = "N")]
    count: Option<usize>,
    /// The size of every level, outer wall included, from 5x5 to 24x24 [default: auto]
    #[arg(long, value_name = "WxH")]
    size: Option<OrAuto<Size>>,
    /// Boxes in each level, up to 24 [default: auto]
    #[arg(long, value_name = "N|A-B")]
    boxes: Option<OrAuto<BoxRange>>,
    /// easy, medium, hard, expert, or a range within 0-100 [default: any]
    #[arg(long, value_name = "GRADE|A-B")]
    difficulty: Option<Band>,
    /// hybrid, or mcts for the thesis's generator [default: hybrid]
    #[arg(long)]
    method: Option<Method>,
    /// The same seed gives the same pack [default: random]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Make only part I of N of the set. Every part needs the same --seed
    #[arg(long, value_name = "I/N", requires = "seed")]
    shard: Option<Shard>,
    /// The pack's title, from which its library name is made
    #[arg(long)]
    title: Option<String>,
    #[command(flatten)]
    budget: BudgetOptions,
    #[command(flatten)]
    out: OutOptions,
}

impl Arguments {
    fn request(&self, session: &Session) -> Request {
        let defaults = session.settings.sokoban.generator_request(self.seed);
        Request {
            method: self.method.unwrap_or(defaults.method),
            count: self.count.unwrap_or(defaults.count),
            size: self.size.map_or(defaults.size, |size| size.0),
            boxes: self.boxes.map_or(defaults.boxes, |boxes| boxes.0),
            difficulty: self.difficulty.unwrap_or(defaults.difficulty),
            budget: self.budget.budget(),
            shard: self.shard,
            ..defaults
        }
    }
}

pub fn run(arguments: &Arguments, session: &Session) -> Result<Completion> {
    let request = arguments.request(session);
    let destination = arguments.out.destination::<Pack>(session.json)?;
    let stop = output::stop_on_interrupt()?;
    let title = arguments.title.as_deref().map(single_line).filter(|title| !title.is_empty());
    if let Some(destination) =
        destination.as_ref().filter(|to| request.is_large_set() && to.format.streams() && !session.json)
    {
        return super::stream::run(&request, title, destination, &stop);
    }
    let bar = output::ShareBar::new();
    let result = request.run_with(&stop, &mut |progress| {
        bar.set(progress.spent());
        if let Some(level) = progress.new_best().and_then(|best| best.level) {
            bar.set_message(progress_message(&level));
        }
    });
    drop(bar);
    let GeneratedPack { mut pack, shortfall, .. } = result.map_err(|error| anyhow!(error.worded()))?;
    wording::generator::record_command(&mut pack, &request);
    pack.title = title.unwrap_or(pack.title);

    let save_in_library = || session.store.save_pack(&pack);
    let saved_to = if pack.entries.is_empty() {
        SavedTo::Nowhere
    } else {
        SavedTo::save(&pack, destination.as_ref(), save_in_library)?
    };
    if let (Some(destination), SavedTo::InFile(_) | SavedTo::Printed) = (&destination, &saved_to) {
        loss::warn(&loss::left_out(&pack, destination));
    }
    let printed = print(&pack, &request, &saved_to, session);
    if let Some(shortfall) = &shortfall {
        output::warn(wording::generator::shortfall(shortfall, &request, SettingNames::Flags));
    }
    printed?;
    Ok(Completion::fully_if(shortfall.is_none() && saved_to.is_as_requested(destination.is_some())))
}

/// What the progress bar says of the best level so far. Only the levels of `mcts` have a score.
fn progress_message(level: &Level) -> String {
    if let Some(score) = level.score {
        return format!("best score so far: {score:.2}");
    }
    let mark = level.rating.map_or("", |rating| estimate_mark(rating));
    format!("hardest so far: {mark}{:.1}", level.difficulty().unwrap_or_default())
}

/// Prints the pack as JSON, or a summary that says where it is. A pack that could not be saved is printed
/// whole.
fn print(pack: &Pack, request: &Request, saved_to: &SavedTo, session: &Session) -> Result<()> {
    let summary = |last_line: String| {
        output::print_line(format_args!(
            "{} (seed {})\n\n{}\n\n{last_line}",
            pack.title,
            request.seed,
            report::table(pack)
        ))
    };
    match saved_to {
        SavedTo::InLibrary(name) if session.json => report::print_json(pack, None, Some(name)),
        _ if session.json => report::print_json(pack, None, None),
        SavedTo::InLibrary(name) => summary(report::saved_as(name)),
        SavedTo::InFile(path) => summary(format!("Written to {path}.")),
        SavedTo::Printed => Ok(()),
        SavedTo::Nowhere if pack.entries.is_empty() => {
            output::print_line(format_args!("No levels (seed {}).", request.seed))
        }
        SavedTo::Nowhere => output::print_raw(&write_pack(pack, Format::Xsb)),
    }
}
