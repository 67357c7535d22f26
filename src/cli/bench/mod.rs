//! `treewright bench`: reruns the experiments behind the figures in the docs.

mod allocation;
mod learn;
mod patrol;
mod sokoban;
mod story;

use anyhow::Result;
use serde::Serialize;
use serde_json::json;

use super::Session;
use super::output::{self, Completion};
use super::table::Table;

#[derive(clap::Subcommand)]
pub enum Command {
    /// The default pack, its looks, the styles, the thesis's Table 6.2, what each half of `hybrid` adds, and the solver
    #[command(after_help = "Example:\n  treewright bench sokoban --parts pack,bulk --seeds 3")]
    Sokoban(sokoban::Arguments),
    /// `hybrid` against the proved best, variety, steering, mysteries, and the thesis's Figures 5.1, 5.4 and 5.5
    #[command(after_help = "Example:\n  treewright bench story --parts variety --domain fairy-tale")]
    Story(story::Arguments),
    /// The thesis's Figure 5.12 and Tables 5.2, 5.4 and 5.5: learning from books
    #[command(after_help = "Example:\n  treewright bench learn books/")]
    Learn(learn::Arguments),
    /// The thesis's Tables 3.1 to 3.3 and Figure 3.7 for each method, and what each technique adds
    #[command(after_help = "Example:\n  treewright bench patrol --seeds 3")]
    Patrol(patrol::Arguments),
    /// The thesis's Tables 4.1 to 4.3 and the effect of bounding, on a folder of instances
    #[command(after_help = "Example:\n  treewright bench allocation solomon/")]
    Allocation(allocation::Arguments),
}

#[derive(Serialize)]
struct TitledTable {
    title: String,
    #[serde(flatten)]
    table: Table,
}

/// Prints each table as it is finished, or keeps them all for one JSON document.
struct BenchReport {
    json: bool,
    tables: Vec<TitledTable>,
}

impl BenchReport {
    fn add(&mut self, title: String, table: Table) -> Result<()> {
        if !self.json {
            output::print_line(format_args!("{title}\n{table}\n"))?;
        }
        self.tables.push(TitledTable { title, table });
        Ok(())
    }
}

pub fn run(command: &Command, session: &Session) -> Result<Completion> {
    let mut report = BenchReport { json: session.json, tables: Vec::new() };
    match command {
        Command::Sokoban(arguments) => sokoban::run(arguments, session, &mut report)?,
        Command::Patrol(arguments) => patrol::run(arguments, session, &mut report)?,
        Command::Allocation(arguments) => allocation::run(arguments, &mut report)?,
        Command::Learn(arguments) => learn::run(arguments, &mut report)?,
        Command::Story(arguments) => story::run(arguments, session, &mut report)?,
    }
    if session.json {
        output::print_json(&json!({"tables": report.tables}))?;
    }
    Ok(Completion::Fully)
}

/// The most megabytes that this process has held, where the system tells.
fn memory() -> String {
    peak_megabytes().map_or_else(|| "-".to_owned(), |megabytes| megabytes.to_string())
}

fn peak_megabytes() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes: u64 = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?
        .split_whitespace()
        .next()?
        .parse()
        .ok()?;
    Some(kilobytes / 1024)
}
