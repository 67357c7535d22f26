//! `--branches`, which writes a gamebook in place of one story.

use anyhow::{Result, ensure};

use crate::cli::Session;
use crate::cli::destination::{OutOptions, Writable};
use crate::cli::output::{self, Completion};
use crate::story::formats::export::{self, GamebookFormat};
use crate::story::gamebook::Gamebook;
use crate::story::play::Game;
use crate::story::settings::Settings;
use crate::story::{Domain, Error, branching};
use crate::wording::{self, Worded};

pub struct Request<'a> {
    pub domain: &'a Domain,
    pub settings: Settings,
    pub seed: u64,
    pub part: Option<&'a str>,
    pub ways: u64,
}

pub fn run(request: &Request<'_>, out: &OutOptions, session: &Session) -> Result<Completion> {
    let Request { domain, ref settings, seed, part, ways } = *request;
    let destination = out.destination::<Gamebook>(session.json)?;
    ensure!(
        destination.is_some() || session.json,
        "--branches needs somewhere to write: add --out FILE.twee, --out FILE.ink or --json"
    );
    let stop = output::stop_on_interrupt()?;
    let in_domain = |error: Error| domain.source.error(error.worded());
    let book = {
        let bar = output::ShareBar::new();
        let game = Game::start(domain, settings, seed, part).map_err(in_domain)?;
        branching::gamebook(&game, domain, ways, &stop, &mut |share| bar.set(share)).map_err(in_domain)?
    };
    let written = destination.map(|destination| destination.write(&book)).transpose()?;
    if session.json {
        output::print_json(&book)?;
    } else if let Some(path) = written.iter().flatten().next() {
        let summary = wording::story::gamebook(&book);
        output::print_line(format_args!("{}\n\n{summary}\nWritten to {}.", book.title, path.display()))?;
    }
    if stop.is_requested() {
        output::warn("the search was stopped early");
    }
    let shortfall = wording::story::missing_ways(&book, ways);
    shortfall.iter().for_each(output::warn);
    Ok(Completion::fully_if(shortfall.is_none() && !stop.is_requested()))
}

impl Writable for Gamebook {
    type Format = GamebookFormat;
    const EXTENSIONS: &str = "twee, ink or json with --branches";
    const DEFAULT: Self::Format = GamebookFormat::Twee;

    fn format_named(name: &str) -> Option<Self::Format> {
        GamebookFormat::named(name)
    }

    fn written_as(&self, format: Self::Format) -> String {
        export::write_gamebook(self, format)
    }
}
