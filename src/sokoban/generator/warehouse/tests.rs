//! Tests of whole warehouses, and of the packer against brute force.

use super::aim::Aim;
use super::annealer::Annealer;
use super::floor_plan::FloorPlan;
use super::{Grower, WarehouseSpec};
use crate::anytime::Stop;
use crate::random::seeded;
use crate::sokoban::bitboards::interior::Interior;
use crate::sokoban::difficulty::band::Band;
use crate::sokoban::generator::model::layout::Walls;
use crate::sokoban::generator::model::shape::{groups, unpartnered};
use crate::sokoban::generator::model::similarity::DistinctRooms;
use crate::sokoban::generator::model::wide::{WideBits, WideGrid};
use crate::sokoban::model::level::Level;
use crate::sokoban::model::style::Style;
use crate::sokoban::rules::solution::Solution;
use crate::sokoban::testing::brute_force_pushes;

fn spec(target: f64, band: Band, boxes: &str, size: &str) -> WarehouseSpec {
    WarehouseSpec { target, band, boxes: boxes.parse().ok(), size: size.parse().ok() }
}

/// Spends the work in equal rounds.
fn grown(spec: WarehouseSpec, seed: u64, work: f64, rounds: u32) -> Option<Level> {
    let (mut grower, rooms, stop) =
        (Grower::new(spec, seeded(seed, 0)), DistinctRooms::default(), Stop::default());
    (1..=rounds)
        .for_each(|round| grower.advance(work * f64::from(round) / f64::from(rounds), work, &rooms, &stop));
    grower.finish(work, &rooms, &stop);
    grower.best_level()
}

#[test]
fn a_level_has_its_boxes_and_size_and_a_solution_and_no_dead_end() {
    for (boxes, size) in [(1, "5x5"), (3, "14x12"), (6, "9x9"), (8, "24x7"), (12, ""), (24, "24x24")] {
        let spec = spec(70.0, Band::ANY, &boxes.to_string(), size);
        let level = grown(spec, 1, 3.0e5, 1).unwrap_or_else(|| panic!("{spec:?}"));
        let (board, interior) = (&level.board, Interior::of(&level.board));
        assert!(Solution::from_lurd(board, &level.solution.unwrap().to_string()).is_ok());
        assert_eq!((board.boxes_off_goal(), level.style), (boxes, Some(Style::Warehouse)));
        assert!(spec.size.is_none_or(|size| size.interior() == (interior.width, interior.height)));
        let grid = WideGrid::new(interior.width, interior.height);
        let goals: WideBits = interior.cells(board, |square| square.goal);
        assert!(grid.dead_ends(interior.cells(board, |_| true)).is_empty());
        assert!(
            groups(&grid, goals) == 2 || groups(&grid, goals) == 1 && unpartnered(&grid, goals, true) == 0
        );
    }
}

#[test]
fn the_fewest_pushes_lie_between_the_bounds_and_the_packers_solution() {
    let spec = spec(30.0, Band::ANY, "2", "9x8");
    let (mut compared, mut parked) = ([0, 0], 0);
    for seed in 0..120 {
        let (rng, work) = (&mut seeded(seed, 0), &mut 0.0);
        let aim = Aim { goal_rooms: 1 + seed as usize % 2, ..Aim::draw(&spec, rng) };
        let plan = FloorPlan::draw(&aim.draw_space(&spec, rng), rng);
        let Some(mut annealer) = plan.and_then(|plan| Annealer::new(aim, plan, rng, work)) else { continue };
        for _ in 0..300 {
            annealer.step(0.5, 1.0, rng, work);
        }
        let (board, solution) = annealer.layout().replayed(Walls::Trimmed).unwrap();
        let fewest = brute_force_pushes(&board).unwrap();
        assert!((annealer.best.bounds.lone_box as usize..=solution.pushes()).contains(&fewest), "{seed}");
        compared[aim.goal_rooms - 1] += 1;
        parked += annealer.best.packed.parkings;
    }
    assert!(compared[0] > 5 && compared[1] > 0 && parked > 0, "{compared:?} {parked}");
}

#[test]
fn an_expert_level_is_long_and_its_detour_is_proved() {
    let spec = spec(78.0, Band::EXPERT, "11", "");
    let level = grown(spec, 1, spec.usual_work(), 1).unwrap();
    let rating = level.rating.unwrap();
    assert!(Band::EXPERT.admits(&rating) && rating.detour >= 20, "{rating:?}");
    assert!(level.solution.unwrap().pushes() >= 120);
}

#[test]
fn a_level_for_a_band_with_a_ceiling_is_rated_completely() {
    let spec = spec(40.0, Band::MEDIUM, "", "");
    let level = grown(spec, 1, spec.usual_work(), 1).unwrap();
    assert!(level.optimal && Band::MEDIUM.admits(&level.rating.unwrap()), "{:?}", level.rating);
}

#[test]
fn the_number_of_rounds_changes_nothing() {
    let spec = spec(75.0, Band::ANY, "9", "");
    assert_eq!(grown(spec, 2, 4.0e5, 1).unwrap(), grown(spec, 2, 4.0e5, 7).unwrap());
}

#[test]
fn a_run_that_is_stopped_early_keeps_a_level() {
    let (rooms, stop) = (DistinctRooms::default(), Stop::default());
    let mut grower = Grower::new(spec(75.0, Band::ANY, "12", ""), seeded(3, 0));
    grower.advance(6.0e5, 1.0e9, &rooms, &stop);
    stop.request();
    grower.advance(1.0e9, 1.0e9, &rooms, &stop);
    grower.finish(1.0e9, &rooms, &stop);
    assert!(grower.work() < 1.0e6 && grower.best_level().is_some());
}

#[test]
fn boxes_that_cannot_fit_give_no_level() {
    assert!(grown(spec(50.0, Band::ANY, "5", "5x5"), 1, 1.0e5, 1).is_none());
}
