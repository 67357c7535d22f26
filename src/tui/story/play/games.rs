//! The list from which a saved game is carried on, or a new one is begun in some domain.

use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::request::GameRequest;
use super::screen::GameScreen;
use crate::input::phrases::noun;
use crate::input::{InputError, single_line};
use crate::store::{ContentKind, GameSummary};
use crate::story::Domain;
use crate::story::model::english::capitalised;
use crate::tui::browser::tagged_row;
use crate::tui::input::Input;
use crate::tui::job::Job;
use crate::tui::screen::{Context, KeyHint, Screen, Transition};
use crate::tui::story::prose::READING_WIDTH;
use crate::tui::theme::Theme;
use crate::tui::widgets::{
    Menu, MenuEvent, confirm_deletion, draw_lines, hanging, list_and_preview, panel, paragraph,
};

/// The unfinished games that come before the domains. The others come after, so that a new game stays in view.
const RECENT_GAMES: usize = 5;

/// A domain with its name, and its content once that has been read.
type ListedDomain = (String, Option<Result<Domain, InputError>>);

#[derive(Clone, Copy)]
enum Entry<'a> {
    Game(&'a str, &'a GameSummary),
    Domain(&'a ListedDomain),
}

#[derive(Default)]
pub struct GameList {
    /// If it is set, only the unfinished games of its domain are offered, and the new game that it asks for.
    request: Option<GameRequest>,
    /// The unfinished ones come first.
    games: Vec<(String, GameSummary)>,
    domains: Vec<ListedDomain>,
    /// Reads the domains in order, and ends with `None`.
    job: Option<Job<Option<Result<Domain, InputError>>>>,
    menu: Menu,
    is_confirming_deletion: bool,
}

impl GameList {
    pub fn new(context: &Context) -> Self {
        let store = context.store.clone();
        let names: Vec<String> = store.listings(ContentKind::Domains).into_iter().map(|it| it.name).collect();
        let domains = names.iter().map(|name| (name.clone(), None)).collect();
        let job = context.jobs.submit(move |stop, report| {
            let wanted = names.iter().take_while(|_| !stop.is_requested());
            wanted.for_each(|name| report(Some(store.listed_domain(name))));
            None
        });
        Self { domains, job: Some(job), ..Self::default() }
    }

    /// The game that `request` asks for. If it asks for none in particular and its domain has unfinished ones,
    /// those are offered first.
    pub fn offering(request: GameRequest, context: &mut Context) -> Box<dyn Screen> {
        let domains = vec![(request.domain.name().to_owned(), Some(Ok(request.domain.clone())))];
        let mut list = Self { request: Some(request.clone()), domains, ..Self::default() };
        if !request.is_seed_given && request.choices.is_empty() {
            list.on_show(context);
        }
        if list.games.is_empty() { Box::new(GameScreen::start(request, context)) } else { Box::new(list) }
    }

    fn entries(&self) -> Vec<Entry<'_>> {
        let recent = self.games.iter().take(RECENT_GAMES).filter(|(_, game)| !game.has_ended).count();
        let mut entries: Vec<_> = self.games.iter().map(|(name, game)| Entry::Game(name, game)).collect();
        entries.splice(recent..recent, self.domains.iter().map(Entry::Domain));
        entries
    }

    fn selected(&self) -> Option<Entry<'_>> {
        self.entries().get(self.menu.selected).copied()
    }

    fn take_domain(&mut self, domain: Result<Domain, InputError>) {
        if let Some((_, unread)) = self.domains.iter_mut().find(|(_, content)| content.is_none()) {
            *unread = Some(domain);
        }
    }

    fn open(&mut self, context: &mut Context) -> Transition {
        while matches!(self.selected(), Some(Entry::Domain((_, None))))
            && let Some(domain) = self.job.as_ref().and_then(Job::next_report).flatten()
        {
            self.take_domain(domain);
        }
        match (self.selected(), &self.request) {
            (Some(Entry::Game(name, _)), None) => {
                Transition::open(GameScreen::load(name.to_owned(), context))
            }
            (Some(Entry::Game(name, _)), _) => {
                Transition::Replace(Box::new(GameScreen::load(name.to_owned(), context)))
            }
            (_, Some(request)) => Transition::Replace(Box::new(GameScreen::start(request.clone(), context))),
            (Some(Entry::Domain((_, Some(Ok(domain))))), _) => {
                let request = GameRequest::new(
                    domain.clone(),
                    context.settings.story.to_settings(),
                    context.take_seed(),
                );
                Transition::open(GameScreen::after_picking(request, context))
            }
            _ => Transition::Stay,
        }
    }
}

impl Entry<'_> {
    fn title(self) -> String {
        match self {
            Self::Game(_, game) => capitalised(&game.player_name),
            Self::Domain((_, Some(Ok(domain)))) => single_line(domain.title()),
            Self::Domain((name, _)) => single_line(name),
        }
    }

    fn tag(self) -> &'static str {
        match self {
            Self::Game(_, game) if game.has_ended => "ended",
            Self::Game(..) => "carry on",
            Self::Domain(_) => "new",
        }
    }

    fn preview(self, width: u16, theme: &Theme) -> Vec<Line<'static>> {
        let text = |text: &str, style| paragraph(&single_line(text), width, style);
        let mut sections = match self {
            Self::Game(name, game) => {
                let made = format!("{} {} made", game.turns.len(), noun("choice", game.turns.len()));
                let choice = game.turns.last().filter(|_| !game.has_ended);
                vec![
                    [text(&game.title, theme.accent), text(&format!("{made}. Saved as {name}."), theme.dim)]
                        .concat(),
                    choice.map_or_else(Vec::new, |turn| hanging("›", &turn.text, width, theme.gold)),
                    text(&game.last_scene(), theme.text),
                ]
            }
            Self::Domain((name, Some(Ok(domain)))) => {
                let parts = domain.lifted.play.parts.iter().filter(|part| !part.about.is_empty());
                let parts: Vec<_> =
                    parts.flat_map(|it| hanging("·", &single_line(&it.about), width, theme.text)).collect();
                let lead = if parts.is_empty() {
                    "Play any of its people."
                } else {
                    "The parts that you may be offered:"
                };
                vec![
                    text(&format!("A new game of {name}."), theme.accent),
                    [text(lead, theme.dim), parts].concat(),
                ]
            }
            Self::Domain((_, Some(Err(mistake)))) => vec![text(&mistake.to_string(), theme.gold)],
            Self::Domain(_) => vec![text("Reading…", theme.dim)],
        };
        sections.retain(|lines| !lines.is_empty());
        sections.join(&Line::default())
    }
}

impl Screen for GameList {
    fn title(&self) -> String {
        "Play a story".to_owned()
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        if self.is_confirming_deletion {
            return vec![KeyHint::new("y", "delete", "Delete it"), KeyHint::new("Esc", "keep", "Keep it")];
        }
        vec![
            KeyHint::new("↑↓", "choose", "Choose a saved game, or a world for a new one"),
            KeyHint::new("Enter", "play", "Carry on, or begin"),
            KeyHint::new("d", "delete", "Delete the chosen game"),
            KeyHint::BACK,
        ]
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "Take a part in a story, and choose what to do. A game is saved after every choice, and is listed here under the name of the person whom you play.",
            "Domains that you have saved can be played too.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let ([list, preview], entries) = (list_and_preview(area), self.entries());
        let heading = if self.games.is_empty() { "Choose a world" } else { "Carry on, or begin anew?" };
        let list = panel(heading, list, buffer, theme);
        let width = usize::from(list.width).saturating_sub(Menu::MARK_WIDTH);
        let row = |index: usize| tagged_row(&entries[index].title(), entries[index].tag(), width, theme);
        self.menu.draw(entries.len(), list, buffer, theme, row);
        let Some(entry) = self.selected() else { return };
        let inside = panel(&entry.title(), preview, buffer, theme);
        draw_lines(entry.preview(inside.width.min(READING_WIDTH), theme), inside, buffer);
        if let (true, Entry::Game(name, _)) = (self.is_confirming_deletion, entry) {
            confirm_deletion(&single_line(name), area, buffer, theme);
        }
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        if std::mem::take(&mut self.is_confirming_deletion) {
            if let (Input::Letter('y'), Some(Entry::Game(name, _))) = (input, self.selected()) {
                context.or_report(context.store.remove(name));
                self.on_show(context);
            }
            return Transition::Stay;
        }
        let count = self.entries().len();
        match (self.menu.handle(&input, count), input) {
            (MenuEvent::Chosen, _) => return self.open(context),
            (_, Input::Back) => return Transition::Back,
            (_, Input::Letter('d')) => {
                self.is_confirming_deletion = matches!(self.selected(), Some(Entry::Game(..)))
            }
            _ => {}
        }
        Transition::Stay
    }

    fn refresh(&mut self, _: Instant, _: &mut Context) -> bool {
        let reports = self.job.as_ref().map(Job::reports).unwrap_or_default();
        let has_changed = !reports.is_empty();
        reports.into_iter().flatten().for_each(|domain| self.take_domain(domain));
        has_changed
    }

    fn on_show(&mut self, context: &mut Context) {
        let store = context.store.clone();
        self.games = store.game_summaries().filter_map(|it| context.or_report(it)).collect();
        if let Some(GameRequest { domain, .. }) = &self.request {
            self.games
                .retain(|(_, it)| !it.has_ended && it.domain.trim_end_matches(".toml") == domain.name());
        }
        self.games.sort_by_key(|(_, game)| game.has_ended);
        self.menu.selected = 0;
    }
}
