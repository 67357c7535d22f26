//! The command line: arguments in, text or JSON out.

mod allocation;
mod bench;
mod config;
mod destination;
mod generation;
mod library;
mod manual;
mod options;
mod output;
mod patrol;
mod sokoban;
mod story;
mod table;

use std::process::ExitCode;

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, Parser, Subcommand};
use strum::VariantNames;

use self::output::Completion;
use crate::store::{Settings, Store, StoreError, ThemeName};
use crate::tui;

const EXAMPLES: &str = "\
Examples:
  treewright                                   Open the game
  treewright sokoban generate                  Grow 20 levels and save them in the library
  treewright sokoban play levels.sok           Play a file of your own
  treewright sokoban solve levels.sok --json   Solve it, for a script
  treewright story generate fairy-tale         Write a story
  treewright story play detective              Solve a murder
  treewright patrol watch museum               Watch robots guard a map
  treewright allocation solve deliveries       Schedule jobs for a fleet

Exit status: 0 done; 1 done in part; 2 bad usage or input.";

/// A terminal game and content generator, grown by Monte Carlo tree search.
#[derive(Parser)]
#[command(name = "treewright", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// Print one JSON document and nothing else
    #[arg(long, global = true, help_heading = "Global options")]
    json: bool,
    /// Threads for searching [default: all cores]
    #[arg(long, global = true, help_heading = "Global options", value_name = "N", value_parser = clap::value_parser!(u16).range(1..=i64::from(Settings::MAX_THREADS)))]
    threads: Option<u16>,
    /// Draw with ASCII characters only
    #[arg(long, global = true, help_heading = "Global options")]
    ascii: bool,
    /// The colours of the screens
    #[arg(long, global = true, help_heading = "Global options", ignore_case = true, value_parser = theme_name())]
    theme: Option<ThemeName>,
}

fn theme_name() -> impl TypedValueParser<Value = ThemeName> {
    PossibleValuesParser::new(ThemeName::VARIANTS).try_map(|name| name.parse::<ThemeName>())
}

#[derive(Subcommand)]
enum Command {
    /// Generate, play, edit, solve, rate and convert Sokoban levels
    #[command(subcommand)]
    Sokoban(sokoban::Command),
    /// Generate, play, steer and read stories
    #[command(subcommand)]
    Story(story::Command),
    /// Plan and watch endless patrols of a robot team
    #[command(subcommand)]
    Patrol(patrol::Command),
    /// Share tasks out among robots, watch them work, and check any solution
    #[command(subcommand)]
    Allocation(allocation::Command),
    /// List, show, import, export and remove saved content
    Library(library::Arguments),
    /// Show the settings and where they are read from
    #[command(after_help = "Example:\n  treewright config --defaults")]
    Config(config::Arguments),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  treewright completions bash > treewright.bash")]
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    #[command(after_help = "Example:\n  treewright man | man -l -")]
    Man,
    /// Rerun an experiment and print its tables
    #[command(subcommand)]
    Bench(bench::Command),
}

/// What every command works with. The global flags have been applied to its settings.
struct Session {
    store: Store,
    settings: Settings,
    json: bool,
}

/// Runs the `treewright` program with the arguments of this process.
pub fn run() -> ExitCode {
    // A limit on file size then gives an error, as a full disk does, and not death by a signal.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, crate::anytime::Stop::default().flag());
    match dispatch(Arguments::try_parse().unwrap_or_else(|error| with_full_names(error).exit())) {
        Ok(Completion::Fully) => ExitCode::SUCCESS,
        Ok(Completion::Partly) => ExitCode::from(1),
        Ok(Completion::NothingUsable) => ExitCode::from(2),
        Err(error) if error.is::<output::ClosedPipe>() => ExitCode::SUCCESS,
        Err(error) => {
            output::warn(format_args!("{error:#}"));
            if let Some(StoreError::Input(mistakes)) = error.downcast_ref() {
                mistakes.clone().separated().skip(1).for_each(output::warn);
            }
            let could_not_write = matches!(error.downcast_ref(), Some(StoreError::Write { .. }))
                || error.is::<std::io::Error>();
            ExitCode::from(if could_not_write { 1 } else { 2 })
        }
    }
}

/// `treewright solve` is answered with the commands that have a `solve`.
fn with_full_names(mut error: clap::Error) -> clap::Error {
    if let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand).cloned() {
        let program = Arguments::command();
        let parents = program.get_subcommands().filter(|parent| parent.find_subcommand(&word).is_some());
        let names: Vec<String> =
            parents.map(|parent| format!("treewright {} {word}", parent.get_name())).collect();
        if !names.is_empty() {
            error.insert(ContextKind::SuggestedSubcommand, ContextValue::Strings(names));
        }
    }
    error
}

fn dispatch(arguments: Arguments) -> Result<Completion> {
    match &arguments.command {
        None => {
            let Session { store, settings, .. } = arguments.session()?;
            tui::run(store, settings, tui::Opening::Home).map(|()| Completion::Fully)
        }
        Some(Command::Sokoban(command)) => sokoban::run(command, arguments.session()?),
        Some(Command::Story(command)) => story::run(command, arguments.session()?),
        Some(Command::Patrol(command)) => patrol::run(command, arguments.session()?),
        Some(Command::Allocation(command)) => allocation::run(command, arguments.session()?),
        Some(Command::Library(command)) => library::run(command, &arguments.session()?),
        Some(Command::Config(command)) => config::run(command, || arguments.session()),
        Some(Command::Bench(command)) => bench::run(command, &arguments.session()?),
        Some(Command::Man) => {
            output::print_raw(&manual::page(Arguments::command())?).map(|()| Completion::Fully)
        }
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "treewright", &mut script);
            output::print_raw(&String::from_utf8_lossy(&script)).map(|()| Completion::Fully)
        }
    }
}

impl Arguments {
    fn session(&self) -> Result<Session> {
        let store = Store::locate()?;
        let mut settings = store.settings()?;
        settings.threads = self.threads.unwrap_or(settings.threads);
        settings.display.ascii |= self.ascii;
        settings.display.theme = self.theme.unwrap_or(settings.display.theme);
        rayon::ThreadPoolBuilder::new().num_threads(settings.threads.into()).build_global()?;
        Ok(Session { store, settings, json: self.json })
    }
}
