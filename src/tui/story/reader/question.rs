//! The two questions that the reader asks: from whose side to tell the story, and who did it.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};

use super::revision::Revision;
use crate::story::view::ALL;
use crate::tui::input::Input;
use crate::tui::screen::KeyHint;
use crate::tui::story::notebook::notebook_lines;
use crate::tui::theme::Theme;
use crate::tui::widgets::{NumberedList, ScrollView, centred, draw_lines, panel, paragraph};

const LIST_WIDTH: u16 = 32;
const WIDTH: u16 = 112;

#[derive(Clone, PartialEq)]
pub enum Answer {
    /// An actor's key, or `all`.
    Side(String),
    /// A suspect's key and name.
    Accuse(String, String),
    ReadOn,
    Cancel,
}

pub struct Question {
    title: &'static str,
    text: &'static str,
    options: Vec<String>,
    answers: Vec<Answer>,
    list: NumberedList,
    /// Scrolls the notebook, if the question has that beside it.
    notebook: Option<ScrollView>,
}

impl Question {
    /// The option that changes nothing is selected, so that a key which is held down gives nothing away.
    fn new(title: &'static str, text: &'static str, options: Vec<(String, Answer)>) -> Self {
        let (options, answers): (Vec<_>, Vec<_>) = options.into_iter().unzip();
        let list = NumberedList::selecting(answers.iter().position(|it| *it == Answer::Cancel).unwrap_or(0));
        Self { title, text, options, answers, list, notebook: None }
    }

    pub fn side(revision: &Revision) -> Self {
        let now = revision.story.viewer.as_deref().unwrap_or(ALL);
        let actors = revision.actors.iter().map(|(key, name)| (key.as_str(), name.as_str()));
        let option = |(key, name): (&str, &str)| match key == now {
            true => (format!("{name} (as now)"), Answer::Cancel),
            false => (name.to_owned(), Answer::Side(key.to_owned())),
        };
        let text = match revision.is_stopped() {
            true => "Careful: any other side will show you who did it.",
            false => "The same events, as one person saw them and learned of them.",
        };
        Self::new(
            "Read it from whose side?",
            text,
            [(ALL, "All sides")].into_iter().chain(actors).map(option).collect(),
        )
    }

    pub fn culprit(revision: &Revision) -> Self {
        let suspects = revision.story.mystery.iter().flat_map(|mystery| &mystery.suspects);
        let accused = revision.actors.iter().filter(|(key, _)| suspects.clone().any(|it| it == key));
        let accused = accused.map(|(key, name)| (name.clone(), Answer::Accuse(key.clone(), name.clone())));
        let others = [("Just read on".to_owned(), Answer::ReadOn), ("Not yet".to_owned(), Answer::Cancel)];
        let text = "The next scene gives the solution. Whom do you accuse?";
        Self {
            notebook: Some(ScrollView::default()),
            ..Self::new("Who did it?", text, accused.chain(others).collect())
        }
    }

    pub fn key_hints(&self) -> Vec<KeyHint> {
        let scroll = KeyHint::new("PgUp PgDn", "notebook", "Scroll the notebook; the wheel does too");
        let hints = [
            KeyHint::new("↑↓", "choose", "Choose"),
            KeyHint::new("Enter", "answer", "Answer; so do a number and a click"),
            KeyHint::new("Esc", "page", "Back to the page"),
        ];
        hints.into_iter().chain(self.notebook.as_ref().map(|_| scroll)).collect()
    }

    pub fn handle(&mut self, input: &Input) -> Option<Answer> {
        match input {
            Input::Back => Some(Answer::Cancel),
            _ if self.notebook.as_mut().is_some_and(|notebook| notebook.handle(input)) => None,
            _ => self.list.handle(input, self.answers.len()).map(|index| self.answers[index].clone()),
        }
    }

    pub fn draw(&self, revision: &Revision, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let notes = revision.notes_at(revision.passages.len() - 1);
        let notebook = self.notebook.as_ref().filter(|_| !notes.is_empty());
        let width =
            if notebook.is_some() { LIST_WIDTH.min(area.width / 2) } else { area.width.min(2 * LIST_WIDTH) };
        let notes_width = if notebook.is_some() { area.width.min(WIDTH) - width } else { 0 };
        let inner_width = width.saturating_sub(4);
        let text = paragraph(self.text, inner_width, theme.gold);
        let lines = notebook_lines(notes, |_| false, notes_width.saturating_sub(4), theme);
        let height = text.len() + 1 + usize::from(NumberedList::height(&self.options, inner_width));
        let height = height.max(notebook.map_or(0, |_| lines.len())).min(area.height.into()) as u16;
        let stage = centred(area, notes_width + width, height.saturating_add(2));
        let [left, right] = Layout::horizontal([notes_width, width]).areas(stage);
        if let Some(view) = notebook {
            view.draw(lines, panel("The notebook", left, buffer, theme), buffer, theme);
        }
        let [upper, lower] = Layout::vertical([Constraint::Max(text.len() as u16 + 1), Constraint::Fill(1)])
            .areas(panel(self.title, right, buffer, theme));
        draw_lines(text, upper, buffer);
        self.list.draw(&self.options, lower, buffer, theme);
    }
}
