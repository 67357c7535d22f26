//! What a hint says of each idea, and the titles and texts of the lessons.

use crate::sokoban::Pack;
use crate::sokoban::generator::lessons::Lesson;
use crate::sokoban::ideas::Idea;

/// A headline of at most 23 columns, and a sentence that names the idea without giving a move.
pub fn hint(idea: Idea) -> (&'static str, &'static str) {
    match idea {
        Idea::Turn => ("Change sides", "Walk to another side of a box to change its direction."),
        Idea::StopShort => ("Stop short", "One push too many puts a box where it can never reach a goal."),
        Idea::GoRound => ("Go round", "Take the long way round to get behind a box."),
        Idea::Order => ("Mind the order", "Some goals are out of reach once the others are filled."),
        Idea::PastGoal => ("Past the goal", "Push a box across a goal, and do not leave it there."),
        Idea::PushAway => ("Push away first", "One of the boxes must first be pushed away from the goals."),
        Idea::OffGoal => ("Off the goal", "A box that is on a goal has to come off it."),
        Idea::RightGoal => ("Not the nearest goal", "One box belongs on a goal other than its nearest."),
        Idea::SideBySide => {
            ("Side by side", "Two boxes must touch at some point. It looks fatal, but they can be parted.")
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

/// A lesson's title, and the text that is shown while it is played.
pub fn lesson(lesson: Lesson) -> (&'static str, &'static str) {
    match lesson {
        Lesson::FirstPush => ("One push", "Push the box onto the goal: press the right arrow."),
        Lesson::TwoBoxes => ("Two boxes", "Every box needs a goal, and you can push only one box at a time."),
        Lesson::Of(Idea::Turn) => {
            ("Round a corner", "You can push but never pull. To turn a box, walk to another side of it.")
        }
        Lesson::Of(Idea::StopShort) => (
            "Walls are for ever",
            "A box against a wall can only slide along it, and in a corner it is stuck. Press u to undo.",
        ),
        Lesson::Of(Idea::GoRound) => {
            ("The long way round", "If the box is in your way, look for another way to get behind it.")
        }
        Lesson::Of(Idea::Order) => {
            ("Far goal first", "A box on a goal can block another goal. Choose which to fill first.")
        }
        Lesson::Of(Idea::PushAway) => {
            ("Away first", "If you cannot get behind a box, push it away from the goal until you can.")
        }
        Lesson::Of(Idea::PastGoal) => {
            ("Past the goal", "A box that reaches a goal need not stay there. Push it across and off again.")
        }
        Lesson::Of(Idea::OffGoal) => {
            ("Off the goal", "A box that starts on a goal may be in the way. Push it off for now.")
        }
        Lesson::Of(Idea::KeepOpen) => {
            ("Keep the door open", "Do not fill a goal in a doorway while you still need to walk through it.")
        }
        Lesson::Of(Idea::Park) => {
            ("Park a box", "Push one box out of the way, bring the other home, and come back for the first.")
        }
        Lesson::Of(Idea::TurnRound) => (
            "There and back",
            "Push the box to where you can walk round it, and bring it back the way it came.",
        ),
        Lesson::Of(idea) => hint(idea),
    }
}

/// Gives a pack of lessons its title, and the command that makes it again.
pub fn head_lessons(pack: &mut Pack, seed: u64) {
    pack.title = "Lessons".to_owned();
    super::generator::record_made_by(pack, format!("treewright sokoban generate --lessons --seed {seed}"));
}

pub fn missing_lessons(made: usize, was_stopped: bool) -> String {
    let cause = if was_stopped { "the search was stopped" } else { "try another --seed" };
    format!("made only {made} of the {} lessons: {cause}", Lesson::COURSE.len())
}
