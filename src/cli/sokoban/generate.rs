//! `treewright sokoban generate`: builds the request from the settings and the flags, runs it, and saves or
//! prints the pack.

use anyhow::{Result, anyhow, ensure};
use serde::Serialize;

use super::nearest::{Offer, OfferJson};
use super::{loss, report};
use crate::anytime::{Run, Stop};
use crate::cli::Session;
use crate::cli::destination::OutOptions;
use crate::cli::generation::SavedTo;
use crate::cli::options::BudgetOptions;
use crate::cli::output::{self, Completion};
use crate::input::{OrAuto, single_line};
use crate::sokoban::formats::format::Format;
use crate::sokoban::formats::write::write_pack;
use crate::sokoban::generator::Style;
use crate::sokoban::generator::lessons::{self, Lesson};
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
  treewright sokoban generate --style symmetric --count 10
  treewright sokoban generate --count 5 --difficulty expert --time 60s
  treewright sokoban generate --size 12x9 --boxes 3-4 --out pack.sok
  treewright sokoban generate --count 1000 --size 10x10 --boxes 4 --difficulty medium --format boxoban

Styles:
  mixed      A pack in which neighbours differ in look and in idea
  compact    Small, with nothing wasted and goals in a pattern, round one idea
  symmetric  The room and the goals are exactly mirrored or turned
  warehouse  8 to 20 boxes, several rooms, and one or two goal areas to pack
  wild       As difficult as possible, whatever it looks like

The budget is for the whole pack. Ctrl-C keeps the best so far.";

/// The lessons set their own number, sizes and work.
const NOT_FOR_LESSONS: [&str; 9] =
    ["count", "size", "boxes", "difficulty", "style", "method", "shard", "time", "iterations"];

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
    /// mixed, compact, symmetric, warehouse or wild [default: mixed]
    #[arg(long)]
    style: Option<Style>,
    /// hybrid, or mcts for the thesis's generator [default: hybrid]
    #[arg(long)]
    method: Option<Method>,
    /// Make twelve tiny levels that teach, one idea each
    #[arg(long, conflicts_with_all = NOT_FOR_LESSONS)]
    lessons: bool,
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
    fn request(&self, session: &Session) -> Result<Request> {
        let defaults = session.settings.sokoban.generator_request(self.seed);
        let method = self.method.unwrap_or(defaults.method);
        ensure!(
            method != Method::Mcts || self.style.is_none_or(|style| style == Style::Wild),
            "the method mcts makes only wild levels: leave out --style, or use --method hybrid"
        );
        Ok(Request {
            method,
            style: self.style.unwrap_or(defaults.style),
            count: self.count.unwrap_or(defaults.count),
            size: self.size.map_or(defaults.size, |size| size.0),
            boxes: self.boxes.map_or(defaults.boxes, |boxes| boxes.0),
            difficulty: self.difficulty.unwrap_or(defaults.difficulty),
            budget: self.budget.budget(),
            shard: self.shard,
            ..defaults
        })
    }
}

pub fn run(arguments: &Arguments, session: &Session) -> Result<Completion> {
    let request = arguments.request(session)?;
    let destination = arguments.out.destination::<Pack>(session.json)?;
    let stop = output::stop_on_interrupt()?;
    let title = arguments.title.as_deref().map(single_line).filter(|title| !title.is_empty());
    if let Some(destination) = destination
        .as_ref()
        .filter(|to| !arguments.lessons && request.is_large_set() && to.format.streams() && !session.json)
    {
        return super::stream::run(&request, title, destination, &stop, session);
    }
    let GeneratedPack { mut pack, shortfall, nearest, .. } =
        if arguments.lessons { make_lessons(request.seed, &stop) } else { make_pack(&request, &stop)? };
    pack.title = title.unwrap_or(pack.title);

    let save_in_library = || session.store.save_pack(&pack);
    let saved_to = match &destination {
        _ if !pack.entries.is_empty() => SavedTo::save(&pack, destination.as_ref(), save_in_library)?,
        Some(destination) if destination.path.is_none() => {
            output::warn(format_args!("note: the seed was {}", request.seed));
            SavedTo::Printed
        }
        _ => SavedTo::Nowhere,
    };
    if let (Some(destination), SavedTo::InFile(_) | SavedTo::Printed) = (&destination, &saved_to)
        && !pack.entries.is_empty()
    {
        loss::warn(&loss::left_out(&pack, destination));
    }
    let offer = nearest.as_ref().map(|nearest| Offer::keep(nearest, &pack, &request, session));
    // Where a script expects levels on standard output, it must not find the board of one that misses.
    let prints_levels = matches!(saved_to, SavedTo::Printed)
        || !session.json && matches!(saved_to, SavedTo::Nowhere) && !pack.entries.is_empty();
    let printed = print(&pack, offer.as_ref().filter(|_| !prints_levels), &request, &saved_to, session);
    if let Some(shortfall) = &shortfall {
        output::warn(wording::generator::shortfall(shortfall, &request, SettingNames::Flags));
    }
    if let Some(offer) = offer.filter(|_| prints_levels) {
        offer.warn();
    }
    let lacks_lessons = arguments.lessons && pack.entries.len() < Lesson::COURSE.len();
    if lacks_lessons {
        output::warn(wording::ideas::missing_lessons(pack.entries.len(), stop.is_requested()));
    }
    printed?;
    Ok(Completion::fully_if(
        shortfall.is_none() && !lacks_lessons && saved_to.is_as_requested(destination.is_some()),
    ))
}

fn make_pack(request: &Request, stop: &Stop) -> Result<GeneratedPack> {
    let bar = output::ShareBar::new();
    let result = request.run_with(stop, &mut |progress| {
        bar.set(progress.spent());
        if let Some(level) = progress.new_best().and_then(|best| best.level) {
            bar.set_message(progress_message(&level));
        }
    });
    let mut generated = result.map_err(|error| anyhow!(error.worded()))?;
    wording::generator::record_command(&mut generated.pack, request);
    Ok(generated)
}

fn make_lessons(seed: u64, stop: &Stop) -> GeneratedPack {
    let mut pack = lessons::generate(seed, wording::ideas::lesson, stop);
    wording::ideas::head_lessons(&mut pack, seed);
    GeneratedPack { pack, shortfall: None, nearest: None, proposed_difficulties: Vec::new() }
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
fn print(
    pack: &Pack,
    offer: Option<&Offer<'_>>,
    request: &Request,
    saved_to: &SavedTo,
    session: &Session,
) -> Result<()> {
    if session.json {
        #[derive(Serialize)]
        struct GenerateReport<'a> {
            #[serde(flatten)]
            pack: report::PackReport<'a>,
            #[serde(skip_serializing_if = "Option::is_none")]
            nearest: Option<OfferJson<'a>>,
        }
        let name = if let SavedTo::InLibrary(name) = saved_to { Some(name.as_str()) } else { None };
        let pack = report::PackReport::of(pack, None, name);
        return output::print_json(&GenerateReport { pack, nearest: offer.map(Offer::json) });
    }
    let summary = |last_line: String| {
        format!("{} (seed {})\n\n{}\n\n{last_line}", pack.title, request.seed, report::table(pack))
    };
    let text = match saved_to {
        SavedTo::InLibrary(name) => summary(report::saved_as(name)),
        SavedTo::InFile(path) => summary(format!("Written to {path}.")),
        SavedTo::Nowhere if pack.entries.is_empty() => format!("No levels (seed {}).", request.seed),
        SavedTo::Nowhere => return output::print_raw(&write_pack(pack, Format::Xsb)),
        SavedTo::Printed => return Ok(()),
    };
    output::print_line(text)?;
    offer.map_or(Ok(()), |offer| output::print_line(format_args!("\n{}", offer.text())))
}
