//! `treewright story play`. On a terminal it opens the game's screen. Elsewhere it makes the choices that it is
//! given, and prints how the game stands.

use std::io::{IsTerminal, stdin, stdout};
use std::path::PathBuf;
use std::str::FromStr;

use anyhow::{Context, Result, anyhow, ensure};
use serde::Serialize;

use super::steering::SteeringOptions;
use crate::cli::Session;
use crate::cli::destination::{Destination, OutOptions, Writable};
use crate::cli::output::{self, Completion};
use crate::random::random_seed;
use crate::store::GameOrDomain;
use crate::story::Error;
use crate::story::formats::domain::built_in::DEFAULT_DOMAIN;
use crate::story::formats::export::{self, Format};
use crate::story::play::{Casting, Game, Part};
use crate::tui::{self, GameRequest, Opening, StoryScreen};
use crate::wording::{self, Worded};

const EXAMPLES: &str = "\
Examples:
  treewright story play detective
  treewright story play crime --seed 7 --choose 0,1 --json

With --json or --out, or without a terminal, it prints the story so far and saves nothing in the library.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A domain's name or file, or a saved game's to carry on with
    #[arg(default_value = DEFAULT_DOMAIN)]
    domain: PathBuf,
    /// The part to play: a part of the domain, or an actor's key or name [default: the domain's first]
    #[arg(long = "as", alias = "view", value_name = "ACTOR")]
    part: Option<String>,
    /// Make these choices first. Each is counted from 0 among those on offer
    #[arg(long, value_name = "0,2,1", allow_hyphen_values = true)]
    choose: Option<Choices>,
    #[command(flatten)]
    steering: SteeringOptions,
    #[command(flatten)]
    out: OutOptions,
}

#[derive(Clone, Default)]
struct Choices(Vec<usize>);

impl FromStr for Choices {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.trim().is_empty() {
            return Ok(Self::default());
        }
        let number = |word: &str| {
            word.trim()
                .parse()
                .ok()
                .with_context(|| format!("`{word}` is not the number of an option; write 0,2,1"))
        };
        text.split(',').map(number).collect::<Result<_>>().map(Self)
    }
}

pub fn run(arguments: &Arguments, session: Session) -> Result<Completion> {
    let Arguments { domain, part, steering, .. } = arguments;
    let Choices(choices) = arguments.choose.clone().unwrap_or_default();
    let destination = arguments.out.destination::<Game>(session.json)?;
    let has_screen =
        !session.json && destination.is_none() && stdin().is_terminal() && stdout().is_terminal();
    let screen = match session.store.open_game_or_domain(domain)? {
        GameOrDomain::Game(mut stored) => {
            ensure!(
                part.is_none() && *steering == SteeringOptions::default(),
                "{}: a saved game has its part, seed and settings already; only --choose can change it",
                domain.display()
            );
            make_choices(&mut stored.game, &choices)?;
            if !has_screen {
                let (domain, story) = (stored.game.domain(), stored.game.story());
                let casting =
                    session.json.then(|| Casting::new(domain, &story.settings, story.seed)).transpose()?;
                return report(&stored.game, casting.map(|it| it.parts()), destination.as_ref());
            }
            StoryScreen::SavedGame(stored)
        }
        GameOrDomain::Domain(domain) => {
            domain.warnings().into_iter().for_each(output::warn);
            let settings = (steering.applied_to(session.settings.story.to_settings(), &domain.lifted))
                .map_err(|cause| domain.source.error(cause))?;
            let seed = steering.seed.unwrap_or_else(random_seed);
            // A wrong part or choice is reported here as a mistake in the command, before a screen opens.
            if !has_screen || part.is_some() || !choices.is_empty() {
                let in_domain = |error: Error| domain.source.error(error.worded());
                let casting = Casting::new(&domain, &settings, seed).map_err(in_domain)?;
                let mut game = Game::start_in(&casting, part.as_deref()).map_err(in_domain)?;
                make_choices(&mut game, &choices)?;
                if !has_screen {
                    return report(&game, session.json.then(|| casting.parts()), destination.as_ref());
                }
            }
            let (is_seed_given, part) = (steering.seed.is_some(), part.clone());
            StoryScreen::Play(Box::new(GameRequest { domain, settings, seed, is_seed_given, part, choices }))
        }
    };
    tui::run(session.store, session.settings, Opening::Story(screen)).map(|()| Completion::Fully)
}

fn make_choices(game: &mut Game, choices: &[usize]) -> Result<()> {
    for (index, &choice) in choices.iter().enumerate() {
        let which = format!("--choose: choice {} of {}", index + 1, choices.len());
        ensure!(!game.has_ended(), "{which} comes after the end of the game");
        let options = game.choices().len();
        ensure!(choice < options, "{which} is {choice}, but the options there are 0 to {}", options - 1);
        game.choose(choice).map_err(|error| anyhow!(error.worded()))?;
    }
    Ok(())
}

/// `parts` is given for `--json`.
fn report(
    game: &Game,
    parts: Option<Vec<Part>>,
    destination: Option<&Destination<Game>>,
) -> Result<Completion> {
    #[derive(Serialize)]
    struct WithParts<T> {
        #[serde(flatten)]
        game: T,
        parts: Vec<Part>,
    }
    let written = destination.map(|destination| destination.write(game)).transpose()?;
    match (parts, written.as_deref()) {
        (Some(parts), _) => output::print_json(&WithParts { game: game.document(), parts })?,
        // The story has gone to standard output.
        (None, Some([])) => {}
        (None, Some([path, ..])) => {
            output::print_line(format_args!("{}\nWritten to {}.", summary(game), path.display()))?;
        }
        (None, None) => output::print_line(summary(game))?,
    }
    Ok(Completion::Fully)
}

/// The story so far, and then the numbered options or the verdict.
fn summary(game: &Game) -> String {
    let story = game.story();
    let mut blocks = vec![story.written_as(Format::Text).trim_end().to_owned()];
    blocks.extend(game.outcome().map(|outcome| export::wrapped(&outcome.text)));
    blocks.extend(game.status().map(export::wrapped));
    let options = game.choices().iter().enumerate().map(|(number, text)| format!("  {number}  {text}"));
    blocks.extend((!game.has_ended()).then(|| options.collect::<Vec<_>>().join("\n")));
    blocks.push(wording::story::game_so_far(game));
    blocks.join("\n\n")
}
