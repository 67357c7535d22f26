//! Draws what the generator has made so far: the charts, the best level, and what can be done with it.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use super::form::style_description;
use super::generation::{Generation, Offer};
use crate::input::phrases::counted;
use crate::sokoban::Level;
use crate::sokoban::generator::Style;
use crate::sokoban::generator::options::Method;
use crate::tui::sokoban::board::BoardView;
use crate::tui::sokoban::open_pack::difficulty_label;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Chart, centred, draw_lines, panel, paragraph, progress_bar};
use crate::wording;
use crate::wording::generator::SettingNames;
use crate::wording::sokoban::detour_label;

const INVITATION: &str = "Press Enter to grow a pack. A tree search proposes each room, and its walls and goals are then changed, thousands of times, until it takes real thought.";
const TEXT_WIDTH: u16 = 40;

pub fn draw_charts(generation: Option<&Generation>, area: Rect, buffer: &mut Buffer, theme: &Theme) {
    let (history, level_measures) = generation.map_or((&[0.0][..], &[0.0][..]), |generation| {
        (&generation.history.points, &generation.level_measures)
    });
    let (measure, ceiling) = match generation.map(|generation| generation.request.method) {
        Some(Method::Mcts) => {
            ("score", history.iter().fold(1.0, |most: f64, score| most.max((score * 2.0).ceil() / 2.0)))
        }
        _ => ("difficulty", 100.0),
    };
    let [upper, lower] = Layout::vertical([Constraint::Fill(1); 2]).areas(area);
    let inside = panel(&format!("Best {measure} over time"), upper, buffer, theme);
    Chart { values: history, ceiling, separate: false, style: theme.accent }.draw(inside, buffer, theme);
    let inside = panel(&format!("Each level's {measure}"), lower, buffer, theme);
    Chart { values: level_measures, ceiling, separate: true, style: theme.gold }.draw(inside, buffer, theme);
}

pub fn draw_invitation(style: Style, area: Rect, buffer: &mut Buffer, theme: &Theme) {
    let inside = panel("Best level so far", area, buffer, theme);
    let width = inside.width.min(TEXT_WIDTH);
    let lines = [
        paragraph(INVITATION, width, theme.text),
        vec![Line::default(), Line::styled(format!("Style: {style}"), theme.accent)],
        paragraph(style_description(style), width, theme.text),
    ]
    .concat();
    let place = centred(inside, TEXT_WIDTH, lines.len() as u16);
    draw_lines(lines, place, buffer);
}

/// Draws the best level, or the nearest if the request fell short. `enter_plays` is false once the form has
/// been changed.
pub fn draw_best(generation: &Generation, enter_plays: bool, area: Rect, buffer: &mut Buffer, theme: &Theme) {
    let (heading, level) = match &generation.offer {
        Some(offer) => ("Nearest miss", Some(&offer.nearest.level)),
        None if generation.is_running() => ("Best level so far", generation.best.as_ref()),
        None => ("Best level", generation.best.as_ref()),
    };
    let inside = panel(&format!("{heading} (seed {})", generation.request.seed), area, buffer, theme);
    let mut lines = paragraph(&level.map(level_summary).unwrap_or_default(), inside.width, theme.text);
    lines.extend(generation.offer.iter().flat_map(|offer| offer_lines(offer, inside.width, theme)));
    lines.extend(match generation.is_running() {
        true => progress(generation, inside.width, theme),
        false => outcome(generation, enter_plays, inside.width, theme),
    });
    let [picture, text] =
        Layout::vertical([Constraint::Fill(1), Constraint::Length(lines.len() as u16)]).areas(inside);
    if let Some(level) = level {
        BoardView::preview(&level.board, picture, buffer, theme);
    }
    draw_lines(lines.into_iter().map(Line::centered), text, buffer);
}

/// The line under the picture. It leaves out the level's idea, which is what the first hint tells.
fn level_summary(level: &Level) -> String {
    let figures = [
        level.style.map(|style| style.to_string()),
        level.score.map(|score| format!("score {score:.2}")).or_else(|| difficulty_label(level)),
        level.solution.as_ref().and_then(|solution| counted(solution.pushes(), "push", "pushes")),
        level.rating.map(|rating| format!("detour {}", detour_label(rating))),
    ];
    figures.into_iter().flatten().collect::<Vec<_>>().join(" · ")
}

fn offer_lines(offer: &Offer, width: u16, theme: &Theme) -> Vec<Line<'static>> {
    let choice = match &offer.saved_as {
        Some(_) => "Kept in the library. Press n to play it.",
        None => "Press n to play it, or s to keep it.",
    };
    let miss = format!("Not what you asked for ({}).", offer.nearest.miss);
    [paragraph(&miss, width, theme.gold), paragraph(choice, width, theme.accent)].concat()
}

fn progress(generation: &Generation, width: u16, theme: &Theme) -> Vec<Line<'static>> {
    let spent = generation.history.spent;
    let [done, to_do] = progress_bar(spent, usize::from(width.saturating_sub(14).min(TEXT_WIDTH)), theme);
    let percent = Span::raw(format!(" {:>3.0}%", spent * 100.0));
    // The line is there from the start, so that the picture does not move when the first level is ready.
    let ready = match generation.ready.len() {
        0 => String::new(),
        1 => "Level 1 is ready. Press Enter to play.".to_owned(),
        count => format!("{count} levels are ready. Press Enter to play."),
    };
    vec![Line::from(vec![Span::raw("Growing "), done, to_do, percent]), Line::styled(ready, theme.accent)]
}

/// Any shortfall, and where the pack is.
fn outcome(generation: &Generation, enter_plays: bool, width: u16, theme: &Theme) -> Vec<Line<'static>> {
    let advice = generation.shortfall.as_ref().map_or(String::new(), |shortfall| {
        format!(
            "It {}.",
            wording::generator::shortfall(shortfall, &generation.request, SettingNames::FormFields)
        )
    });
    let next = if enter_plays { "Press Enter to play." } else { "Enter grows another." };
    let saved = match (&generation.pack, &generation.saved_as) {
        (Some(pack), Some(_)) => format!("Saved as {}. {next}", pack.title),
        (Some(_), None) => format!("Not saved. {next}"),
        (None, _) => String::new(),
    };
    [paragraph(&advice, width, theme.gold), paragraph(&saved, width, theme.accent)].concat()
}
