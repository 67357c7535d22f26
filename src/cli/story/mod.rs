//! `treewright story`: its subcommands, and the opening of their domains and stories. `generate`, `check` and
//! `learn` do the work, `play` may, and the other subcommands open a screen.

mod branches;
mod check;
mod generate;
pub mod learn;
mod play;
mod steering;

use std::path::PathBuf;

use anyhow::Result;

use super::Session;
use super::output::Completion;
use crate::cli::destination::Writable;
use crate::story::Story;
use crate::story::formats::domain::built_in::DEFAULT_DOMAIN;
use crate::story::formats::export;
use crate::tui::{self, Opening, StoryScreen};

const EXAMPLES: &str = "\
Examples:
  treewright story generate --goal dead=3 --goal murderer-arrested
  treewright story generate --believe citizen-arrest=1 --believe arrest=0.1
  treewright story generate fairy-tale --length long --out tale.md
  treewright story generate detective --view all
  treewright story generate crime --branches 16 --out book.twee

`treewright story check DOMAIN` lists a domain's goals and actions.";

#[derive(clap::Subcommand)]
pub enum Command {
    /// Plan a story and tell it
    #[command(after_help = EXAMPLES)]
    Generate {
        /// A domain file, or crime, crime-large, detective, fairy-tale, or a saved domain
        #[arg(default_value = DEFAULT_DOMAIN)]
        domain: PathBuf,
        #[command(flatten)]
        options: generate::Options,
    },
    /// Take a part in a story, and choose what to do
    Play(play::Arguments),
    /// Steer a story with sliders, and watch it change
    #[command(after_help = "Example:\n  treewright story studio fairy-tale")]
    Studio {
        #[arg(default_value = DEFAULT_DOMAIN)]
        domain: PathBuf,
    },
    /// Read a story, ask why, and change its course
    #[command(after_help = "Example:\n  treewright story read tale.json")]
    Read {
        /// A library name or a story's JSON file [default: choose from the saved ones]
        story: Option<PathBuf>,
    },
    /// Another story with the same domain and settings, a new seed and a different plot
    #[command(after_help = "Example:\n  treewright story regenerate tale.json --believe earthquake=0")]
    Regenerate {
        /// A library name or a story's JSON file
        story: PathBuf,
        /// Keep the situation, and the events before this one, counted from 0
        #[arg(long, value_name = "EVENT", conflicts_with = "branches")]
        from: Option<usize>,
        /// Also forbid the event that --from names
        #[arg(long, requires = "from")]
        forbid: bool,
        #[command(flatten)]
        options: generate::Options,
    },
    /// Check a domain, and list its goals and actions
    #[command(after_help = "Example:\n  treewright story check my-world.toml")]
    Check { domain: PathBuf },
    /// Learn a domain from books: its cast, and what is believable of each
    Learn(learn::Arguments),
}

pub fn run(command: &Command, session: Session) -> Result<Completion> {
    let store = &session.store;
    let open_domain = |word| {
        store.open_domain(word).inspect(|domain| domain.warnings().into_iter().for_each(super::output::warn))
    };
    let opening = match command {
        Command::Generate { domain, options } => {
            return generate::run(
                &open_domain(domain)?,
                session.settings.story.to_settings(),
                None,
                options,
                &session,
            );
        }
        Command::Regenerate { story, from, forbid, options } => {
            return generate::regenerate(&store.open_story(story)?, *from, *forbid, options, &session);
        }
        Command::Play(arguments) => return play::run(arguments, session),
        Command::Check { domain } => return check::run(&open_domain(domain)?, &session),
        Command::Learn(arguments) => return learn::run(arguments, session),
        Command::Studio { domain } => StoryScreen::Studio(open_domain(domain)?),
        Command::Read { story } => {
            StoryScreen::Reader(story.as_ref().map(|word| store.open_story(word).map(Box::new)).transpose()?)
        }
    };
    tui::run(session.store, session.settings, Opening::Story(opening)).map(|()| Completion::Fully)
}

impl Writable for Story {
    type Format = export::Format;
    const EXTENSIONS: &str = Self::Format::EXTENSIONS;
    const DEFAULT: Self::Format = Self::Format::Text;

    fn format_named(name: &str) -> Option<Self::Format> {
        Self::Format::named(name)
    }

    fn written_as(&self, format: Self::Format) -> String {
        export::write(self, format)
    }
}
