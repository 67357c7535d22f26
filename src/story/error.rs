//! Why a request for a story cannot be run.

use crate::input::ValueError;
use crate::story::model::goal::GoalSpec;

/// Why a [`Request`](super::Request) cannot be run.
///
/// A goal that cannot be met is no error: see [`Story::unmet_goals`](super::Story::unmet_goals).
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The domain has no goal, action, actor or place of a name that the request gives.
    #[error(transparent)]
    UnknownName(#[from] ValueError),
    /// A believability is not a number from 0 to 1.
    #[error("the believability of `{action}` must be from 0 to 1")]
    #[non_exhaustive]
    BelievabilityOutOfRange {
        /// The action that it was given for.
        action: String,
    },
    /// A goal's count is not from 1 to 99.
    #[error("the count of `{goal}` must be from 1 to {}", GoalSpec::MAX_COUNT)]
    #[non_exhaustive]
    GoalCountOutOfRange {
        /// The goal that it was given for.
        goal: String,
    },
    /// A pin has a value that its choice cannot take.
    #[error("the pin `{key}` cannot be read: {cause}")]
    #[non_exhaustive]
    InvalidPin {
        /// The choice that was pinned.
        key: String,
        /// What is wrong with the value.
        cause: ValueError,
    },
    /// No situation was found that fits a pin together with the other pins and settings.
    #[error("no situation was found with `{key}={value}`{}", instead.iter().map(|pin| format!("; try `{pin}`")).collect::<String>())]
    #[non_exhaustive]
    ImpossiblePin {
        /// The choice that was pinned.
        key: String,
        /// What it was pinned to.
        value: String,
        /// A pin that would fit, as `KEY=VALUE`.
        instead: Option<String>,
    },
    /// The pins give two actors the same short name.
    #[error("`{}` and `{}` cannot both be called {name}", actors[0], actors[1])]
    #[non_exhaustive]
    SharedName {
        /// The name that they would share.
        name: String,
        /// Their keys.
        actors: [String; 2],
    },
    /// A pin or the count of a goal asks for more actors than the domain can be planned for.
    #[error("a cast of {actors} is too large for this domain, which would have too many possible events")]
    #[non_exhaustive]
    CastTooLarge {
        /// How many actors the story would have had.
        actors: usize,
    },
    /// The story was to open with events of an earlier one, and the new settings rule one of them out.
    #[error("event {index}, which was to be kept, cannot happen with these settings")]
    #[non_exhaustive]
    ImpossibleKeptEvent {
        /// The event's position, counted from 0.
        index: usize,
    },
    /// In no situation that was tried did the player of a game have a choice to make.
    #[error("no story was found in which {} has anything to choose", part.as_ref().map_or("anybody".to_owned(), |it| format!("`{it}`")))]
    #[non_exhaustive]
    NothingToChoose {
        /// The part that was asked for, if any.
        part: Option<String>,
    },
    /// A game was given a choice that it does not offer.
    #[error("choice {} is {choice}, but {}", turn + 1, match options {
        0 => "the story has ended by then".to_owned(),
        _ => format!("the options there are 0 to {}", options - 1),
    })]
    #[non_exhaustive]
    NoSuchChoice {
        /// How many choices had been made before it.
        turn: usize,
        /// The option that was asked for, counted from 0.
        choice: usize,
        /// How many options there were. It is 0 if the game had ended.
        options: usize,
    },
    /// The planner returned a plot that the domain does not allow. This is a bug.
    #[error("the planner's event {index} cannot happen; this is a fault in Treewright")]
    #[non_exhaustive]
    InvalidPlot {
        /// The position of the first impossible event, counted from 0.
        index: usize,
    },
}
