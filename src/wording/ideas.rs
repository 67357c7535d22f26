//! What a hint says of each idea, and the titles and texts of the lessons.

use crate::sokoban::ideas::Idea;

/// A headline of at most 23 columns, and a sentence that names the idea without giving a move.
pub fn hint(idea: Idea) -> (&'static str, &'static str) {
    match idea {
        Idea::Turn => ("Change sides", "Walk to another side of a box to change its direction."),
        Idea::StopShort => ("Stop short", "One push too many puts a box where it can never reach a goal."),
        Idea::GoRound => ("Go round", "Take the long way round to get behind a box."),
        Idea::Order => ("Mind the order", "Some goals are out of reach once the others are filled."),
        Idea::PastGoal => ("Past the goal", "Push a box across a goal, and do not leave it there."),
        Idea::PushAway => ("Push away first", "One box starts by moving away from the goals."),
        Idea::OffGoal => ("Off the goal", "A box that is on a goal has to come off it."),
        Idea::RightGoal => ("Not the nearest goal", "One box belongs on a goal other than its nearest."),
        Idea::SideBySide => {
            ("Side by side", "On the way, leave two boxes touching where they can still be parted.")
        }
        Idea::MakeRoom => ("Make room", "Move several boxes before you push any onto a goal."),
        Idea::Park => {
            ("Park a box", "Push one box out of the way, see to another, and then come back for it.")
        }
        Idea::KeepOpen => {
            ("Keep the way open", "Leave a goal empty for as long as you need to walk through it.")
        }
        Idea::TurnRound => (
            "There and back",
            "Push a box to where you can get behind it, and bring it back the way it came.",
        ),
    }
}
