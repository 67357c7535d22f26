//! What the program says about the level generator: its errors, its advice after a shortfall, and the command
//! that makes a pack again.

use super::Worded;
use crate::anytime::Budget;
use crate::sokoban::Pack;
use crate::sokoban::generator::Style;
use crate::sokoban::generator::error::Error;
use crate::sokoban::generator::hybrid::grow::GrowError;
use crate::sokoban::generator::options::{MAX_STREAMED_COUNT, Method};
use crate::sokoban::generator::request::Request;
use crate::sokoban::generator::shortfall::{Shortfall, ShortfallCause};

impl Worded for Error {
    fn worded(&self) -> String {
        match self {
            Self::Count => format!(
                "{self}. Up to {MAX_STREAMED_COUNT} levels of 8x8 or more (10x10 if symmetric) can be streamed to a text format, or made in shards"
            ),
            Self::TimedShard => {
                "shards need a work budget, or none: under --time each would make different levels".to_owned()
            }
            _ => self.to_string(),
        }
    }
}

impl Worded for GrowError {
    fn worded(&self) -> String {
        let advice = match self {
            Self::TooLarge => "Draw it smaller, or keep the locked squares closer together",
            Self::CutOff(_) => "Unlock a wall between them",
            Self::FrozenBox(_) => "Move it, or unlock it or a square beside it",
            Self::DeadBox(_) => "Move it away from the walls, enlarge the board, or unlock a goal",
            Self::UnreachableGoal(_) => "A push needs two squares of floor in line with it",
            Self::TooFewBoxes { .. } => "Press t to allow more",
            Self::NoSpace => "Unlock some, or make the board larger with the arrows",
            Self::NoSymmetry => "Press t to choose another style",
            Self::NothingFound => {
                "Press m to try again, unlock some squares, enlarge the board, or press t for another style"
            }
            Self::NothingHarder => "Give it more room, or another box",
        };
        let cause = self.to_string();
        format!("{}{}. {advice}.", cause[..1].to_uppercase(), &cause[1..])
    }
}

/// How advice names the settings that it suggests changing.
#[derive(Clone, Copy)]
pub enum SettingNames {
    /// As on the command line.
    Flags,
    /// As on the generate screen, whose fields have the names of the flags.
    FormFields,
}

/// What is missing from the pack that `request` asked for, why, and which settings to change.
pub fn shortfall(shortfall: &Shortfall, request: &Request, names: SettingNames) -> String {
    let Shortfall { requested, made, estimated, cause } = *shortfall;
    let mut text = format!("made {made} of {requested} levels");
    if estimated > 0 {
        text += &format!(", {estimated} of them in the band only by an estimate (~)");
    }
    text += &format!(": {cause}");
    let remedies = remedies(cause, request, names);
    if !remedies.is_empty() {
        text += &format!(". Try {}", remedies.join(", or "));
    }
    text
}

/// The changes to the request that could help. Size, boxes and style are named only if the request sets them.
fn remedies(cause: ShortfallCause, request: &Request, names: SettingNames) -> Vec<String> {
    let (dashes, budget_settings) = match names {
        SettingNames::Flags => ("--", "--time or --iterations"),
        SettingNames::FormFields => ("", "time"),
    };
    let count = |change: &str| (request.count > 1).then(|| format!("{change} {dashes}count"));
    let difficulty = |change: &str| Some(format!("{change} {dashes}difficulty"));
    let size = |change: &str| request.size.map(|_| format!("{change} {dashes}size"));
    let boxes = |change: &str| {
        request
            .boxes
            .filter(|boxes| boxes.max > 1 || change != "fewer")
            .map(|_| format!("{change} {dashes}boxes"))
    };
    let hybrid = (request.method == Method::Mcts).then(|| format!("{dashes}method hybrid"));
    let is_restricted =
        request.method == Method::Hybrid && !matches!(request.style, Style::Mixed | Style::Wild);
    let style = is_restricted.then(|| format!("another {dashes}style"));
    let budget = Some(format!("a larger budget ({budget_settings})"));
    let remedies = match cause {
        ShortfallCause::Stopped => Vec::new(),
        ShortfallCause::Repeats => vec![count("a lower"), size("a larger"), difficulty("a wider"), style],
        ShortfallCause::UnfinishedRatings => {
            let any_difficulty = Some(format!("{dashes}difficulty any, which accepts an estimate"));
            vec![any_difficulty, boxes("fewer"), size("a smaller"), style, hybrid, budget]
        }
        ShortfallCause::TooEasy { .. } => {
            vec![difficulty("a lower"), size("a larger"), boxes("other"), style, hybrid, budget]
        }
        ShortfallCause::TooHard { .. } => {
            vec![difficulty("a higher"), size("a smaller"), boxes("fewer"), style, budget]
        }
        ShortfallCause::NoneFound => vec![boxes("fewer"), size("another"), count("a lower"), style, budget],
    };
    remedies.into_iter().flatten().collect()
}

/// Writes the command that makes the pack again into its notes and its origin.
pub fn record_command(pack: &mut Pack, request: &Request) {
    record_made_by(pack, command(request));
}

pub(super) fn record_made_by(pack: &mut Pack, command: String) {
    pack.notes = format!("Made by: {command}");
    if let Some(origin) = &mut pack.origin {
        origin.command = command;
    }
}

fn command(request: &Request) -> String {
    let Request { seed, count, method, difficulty, .. } = request;
    let parts = [
        Some("treewright sokoban generate".to_owned()),
        Some(format!("--seed {seed} --count {count} --method {method} --difficulty {difficulty}")),
        (*method == Method::Hybrid).then(|| format!("--style {}", request.style)),
        request.size.map(|size| format!("--size {size}")),
        request.boxes.map(|boxes| format!("--boxes {boxes}")),
        request.shard.map(|shard| format!("--shard {shard}")),
        request.budget.map(|budget| match budget {
            Budget::Iterations(iterations) => format!("--iterations {iterations}"),
            Budget::Time(time) => format!("--time {}s", time.as_secs_f64()),
        }),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn advice_names_flags_or_fields_and_only_settings_that_were_given() {
        let request = Request::new().size(5, 5);
        let cause = ShortfallCause::TooEasy { reached: 21.5, wanted: 70.0 };
        let missing = Shortfall { requested: 3, made: 0, estimated: 0, cause };
        let start = "made 0 of 3 levels: the search reached only about difficulty 21.5, short of 70. Try";
        assert_eq!(
            shortfall(&missing, &request, SettingNames::Flags),
            format!(
                "{start} a lower --difficulty, or a larger --size, or a larger budget (--time or --iterations)"
            )
        );
        assert_eq!(
            shortfall(&missing, &request, SettingNames::FormFields),
            format!("{start} a lower difficulty, or a larger size, or a larger budget (time)")
        );
    }
}
