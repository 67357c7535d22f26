//! The study screen: it shows two playable levels and asks which is harder.

use std::cell::Cell;
use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::board::BoardView;
use super::play::move_input::MoveInput;
use crate::random::seeded;
use crate::sokoban::calibration::study::{self, Answer, FeatureCorrelation};
use crate::sokoban::formats::level_id;
use crate::sokoban::play::box_paths::BoxPaths;
use crate::sokoban::{Board, Game};
use crate::tui::input::Input;
use crate::tui::job::Job;
use crate::tui::screen::{Context, KeyHint, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::widgets::{dialog, draw_lines, labelled_value, panel, paragraph};
use crate::wording::sokoban::signed;

/// One of the two levels on the screen.
struct Side {
    index: usize,
    game: Game,
    box_paths: BoxPaths,
    /// Where the last frame put its panel and its board.
    drawn: Cell<(Rect, BoardView)>,
}

/// The dialog of correlations, which are computed in the background because each level has to be solved.
struct Results {
    job: Job<Vec<FeatureCorrelation>>,
    correlations: Option<Vec<FeatureCorrelation>>,
}

pub struct Study {
    boards: Vec<Board>,
    ids: Vec<String>,
    answers: Vec<Answer>,
    sides: Vec<Side>,
    active: usize,
    move_input: MoveInput,
    results: Option<Results>,
}

impl Study {
    pub fn new(boards: Vec<Board>, context: &mut Context) -> Self {
        let (ids, answers) = (
            boards.iter().map(level_id::encode).collect(),
            context.or_report(context.store.answers()).unwrap_or_default(),
        );
        let mut study = Self {
            boards,
            ids,
            answers,
            sides: Vec::new(),
            active: 0,
            move_input: MoveInput::default(),
            results: None,
        };
        study.next_pair(context);
        study
    }

    fn next_pair(&mut self, context: &mut Context) {
        let pair = study::next_pair(&self.ids, &self.answers, &mut seeded(context.take_seed(), 0));
        let side = |index: usize| Side {
            index,
            game: Game::new(self.boards[index].clone()),
            box_paths: BoxPaths::new(&self.boards[index]),
            drawn: Cell::default(),
        };
        (self.sides, self.active, self.move_input) =
            (pair.into_iter().flatten().map(side).collect(), 0, MoveInput::default());
    }

    fn answer(&mut self, harder: usize, tie: bool, context: &mut Context) {
        let id = |side: usize| self.sides.get(side).map(|side| self.ids[side.index].clone());
        let Some((harder, easier)) = id(harder).zip(id(1 - harder)) else { return };
        if let Some(answers) = context.or_report(context.store.add_answer(Answer { harder, easier, tie })) {
            self.answers = answers;
            self.next_pair(context);
        }
    }

    fn draw_results(&self, results: &Results, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let width = area.width.saturating_sub(4).min(44);
        let row = |correlation: &FeatureCorrelation| {
            labelled_value(correlation.feature, signed(correlation.pearson), width, theme)
        };
        let heading =
            format!("Each feature's correlation with the ratings from your {} answers:", self.answers.len());
        let rows = results
            .correlations
            .as_ref()
            .map_or(vec![Line::styled("Solving…", theme.dim)], |correlations| {
                correlations.iter().map(row).collect()
            });
        dialog(
            "Results",
            [paragraph(&heading, width, theme.text), rows].concat(),
            width,
            area,
            buffer,
            theme,
        );
    }
}

impl Screen for Study {
    fn title(&self) -> String {
        "Which is harder?".to_owned()
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        vec![
            KeyHint::new("1", "left", "The left one is harder"),
            KeyHint::new("2", "right", "The right one is harder"),
            KeyHint::new("0", "same", "They are about the same"),
            KeyHint::new("Tab", "play other", "Play the other level"),
            KeyHint::new("v", "results", "View what the answers say of each feature"),
            KeyHint::new("n", "pass", "Another pair, with no answer"),
            KeyHint::new("u", "undo", "Undo a move; r restarts"),
            KeyHint::BACK,
        ]
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "Play either level for as long as you like, and then say which is harder. Each answer is saved, and updates a rating for both levels. Your moves here are only a trial, and are not kept.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let [boards, foot] = Layout::vertical([Constraint::Fill(1), Constraint::Length(1)]).areas(area);
        for ((number, side), area) in
            self.sides.iter().enumerate().zip(Layout::horizontal([Constraint::Fill(1); 2]).areas::<2>(boards))
        {
            let state = if side.game.is_solved() {
                "Solved".to_owned()
            } else {
                format!("Pushes {}", side.game.pushes())
            };
            let (pointer, marks) =
                if number == self.active { ("▸ ", self.move_input.marks()) } else { ("", Vec::new()) };
            let inside = panel(&format!("{pointer}{} · {state}", number + 1), area, buffer, theme);
            side.drawn.set((area, BoardView::draw(side.game.board().into(), &marks, inside, buffer, theme)));
        }
        let question = if self.sides.is_empty() {
            "A study needs two different levels.".to_owned()
        } else {
            format!("Which is harder, 1 or 2? Answers so far: {}", self.answers.len())
        };
        draw_lines([Line::styled(question, theme.accent).centered()], foot, buffer);
        self.results.iter().for_each(|results| self.draw_results(results, area, buffer, theme));
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        let clicked =
            |side: &Side| matches!(input, Input::Click(position) if side.drawn.get().0.contains(position));
        match input {
            Input::Drag(_) => {}
            _ if self.results.take().is_some() => {}
            Input::Letter(digit @ ('1' | '2' | '0')) => {
                self.answer(usize::from(digit == '2'), digit == '0', context)
            }
            Input::Letter('n') => self.next_pair(context),
            Input::Letter('v') => {
                let answers = self.answers.clone();
                let job = context.jobs.submit(move |stop, _| study::feature_correlations(&answers, stop));
                self.results = Some(Results { job, correlations: None });
            }
            Input::Back if !self.move_input.has_selection() => return Transition::Back,
            _ if input == Input::Next || self.sides.get(1 - self.active).is_some_and(clicked) => {
                (self.active, self.move_input) = (1 - self.active, MoveInput::default())
            }
            _ => drop(self.sides.get_mut(self.active).map(|side| {
                self.move_input.handle(&input, &mut side.game, &side.box_paths, side.drawn.get().1)
            })),
        }
        Transition::Stay
    }

    fn refresh(&mut self, _now: Instant, _context: &mut Context) -> bool {
        let Some(results) = &mut self.results else { return false };
        let Some(correlations) = results.job.reports().pop() else { return false };
        results.correlations = Some(correlations);
        true
    }
}
