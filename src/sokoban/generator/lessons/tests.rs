//! The built-in lessons and freshly generated ones must both teach what they say.

use super::*;
use crate::sokoban::ideas::{self, Among, Ideas};
use crate::sokoban::testing::brute_force_pushes;

fn check(pack: &Pack) {
    assert!(pack.is_lessons());
    assert_eq!(pack.levels().count(), Lesson::COURSE.len());
    let stop = Stop::default();
    for (level, lesson) in pack.levels().zip(Lesson::COURSE) {
        let (board, solution) = (level.board(), level.solution().unwrap());
        assert_eq!((level.idea, board.box_count()), (lesson.idea(), lesson.boxes()));
        assert_eq!(brute_force_pushes(board), Some(solution.pushes()));
        assert!(level.optimal && level.is_difficulty_exact() && !level.notes.is_empty());
        let needed = ideas::unavoidable(board, None, Ideas::ALL, Among::All, &stop);
        assert!(lesson.idea().is_none_or(|idea| needed.has(idea)), "{lesson:?}\n{board}");
        let untaught = needed.except(lesson.taught_before()).except(lesson.idea().into_iter().collect());
        assert_eq!(untaught, Ideas::NONE, "{lesson:?}\n{board}");
    }
    assert_eq!(pack.levels().next().unwrap().solution().unwrap().to_string(), "R");
    let rooms: std::collections::HashSet<_> = pack.levels().map(|level| room_key(level.board())).collect();
    assert_eq!(rooms.len(), Lesson::COURSE.len());
}

#[test]
fn each_built_in_lesson_needs_its_idea_and_no_later_one() {
    check(&Pack::built_in("lessons").unwrap());
}

#[test]
fn another_seed_teaches_the_same_lessons() {
    check(&generate(77, |_| ("Title", "Text"), &Stop::default()));
}

#[test]
fn a_stopped_run_ends_the_pack() {
    let stop = Stop::default();
    stop.request();
    assert_eq!(generate(1, |_| ("Title", "Text"), &stop).levels().count(), 0);
}
