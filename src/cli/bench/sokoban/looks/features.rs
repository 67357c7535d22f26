//! What a player sees of a board at a glance. Each feature is a share or a flag, so that it does not tell the
//! board's size. None uses the generator's own idea of looks, since that is what they check.

use std::collections::BTreeSet;

use crate::sokoban::rules::floor_graph::FloorGraph;
use crate::sokoban::solver::deadlock::dead_squares::dead_cells;
use crate::sokoban::{Board, Square};

type Point = (i32, i32);
type Points = BTreeSet<Point>;

/// The steps to a square's neighbours, in turn round it.
const STEPS: [Point; 4] = [(1, 0), (0, 1), (-1, 0), (0, -1)];

/// The name and the value of each feature.
pub fn features(board: &Board) -> Vec<(&'static str, f64)> {
    let (floor, goals, boxes) = (
        points(board, |_| true),
        points(board, |square| square.goal),
        points(board, |square| square.has_box),
    );
    let player = (board.player_position().0 as i32, board.player_position().1 as i32);
    let walls_round = |point: Point| neighbours(point).map(|next| !floor.contains(&next));
    let wall_count = |point: Point| walls_round(point).into_iter().filter(|&is_wall| is_wall).count();
    let is_dead_end = |point: Point| wall_count(point) == 3;
    let is_corner = |point: Point| {
        let [right, below, left, above] = walls_round(point);
        (left || right) && (above || below)
    };
    let touches = |set: &Points, point: Point| neighbours(point).iter().any(|next| set.contains(next));
    let (width, height) = extent(&floor);
    let area = |set: &Points| f64::from(extent(set).0 * extent(set).1);
    let (pillars, outline) = (pillars(&floor), Outline::of(&floor));
    let (broad, open) = (in_blocks(&floor, 2), in_blocks(&floor, 3));
    let overlap = |symmetry| image(&floor, &floor, symmetry).intersection(&floor).count();
    let of_floor = |count: usize| count as f64 / floor.len() as f64;
    let edges: usize = floor.iter().map(|&point| wall_count(point)).sum();

    vec![
        ("Has a dead end", floor.iter().any(|&point| is_dead_end(point)).into()),
        ("Floor in dead ends", share(&floor, is_dead_end)),
        ("Floor in corridors", share(&floor, |point| !broad.contains(&point))),
        ("Floor in open space", of_floor(open.len())),
        ("Floor that is dead for a box", of_floor(dead_cells(&FloorGraph::new(board)).len())),
        ("Floor in its bounding box", floor.len() as f64 / area(&floor)),
        ("Short side over long side", f64::from(width.min(height)) / f64::from(width.max(height))),
        ("Corners for each edge of wall", outline.corners as f64 / edges as f64),
        ("Has walls that meet only at a corner", outline.has_diagonal.into()),
        ("Has a pillar", (!pillars.is_empty()).into()),
        ("Floor beside a pillar", share(&floor, |point| touches(&pillars, point))),
        ("The room is symmetric", is_symmetric(&floor).into()),
        ("Floor that the best symmetry keeps", of_floor((1..8).map(overlap).max().unwrap_or(0))),
        ("Room and goals share a symmetry", has_symmetric_room_and_goals(board).into()),
        ("The goals are symmetric", is_symmetric(&goals).into()),
        ("The goals are one group", (groups(&goals) == 1).into()),
        ("Goals beside a goal", share(&goals, |goal| touches(&goals, goal))),
        ("Goals in their bounding box", goals.len() as f64 / area(&goals)),
        ("Goals in corners", share(&goals, is_corner)),
        ("Goals in dead ends", share(&goals, is_dead_end)),
        ("Goals along a wall", share(&goals, |goal| wall_count(goal) > 0)),
        ("The boxes are symmetric", is_symmetric(&boxes).into()),
        ("The boxes are one group", (groups(&boxes) == 1).into()),
        ("Boxes beside a box", share(&boxes, |point| touches(&boxes, point))),
        ("Boxes in their bounding box", boxes.len() as f64 / area(&boxes)),
        ("Boxes along a wall", share(&boxes, |point| wall_count(point) > 0)),
        ("Boxes on goals", share(&boxes, |point| goals.contains(&point))),
        ("The player is in a dead end", is_dead_end(player).into()),
        ("The player is in a corner", is_corner(player).into()),
        ("The player is on a goal", goals.contains(&player).into()),
        ("The player is beside a box", touches(&boxes, player).into()),
    ]
}

/// Whether one mirroring or turn leaves both the floor and the goals as they are.
pub fn has_symmetric_room_and_goals(board: &Board) -> bool {
    let (floor, goals) = (points(board, |_| true), points(board, |square| square.goal));
    symmetries(&floor).any(|symmetry| image(&goals, &floor, symmetry) == goals)
}

/// The number of groups of goals that are joined by their edges.
pub fn goal_groups(board: &Board) -> usize {
    groups(&points(board, |square| square.goal))
}

/// The squares inside the walls that pass a test.
fn points(board: &Board, is_wanted: fn(&Square) -> bool) -> Points {
    let wanted = board.squares().iter().enumerate().filter(|(_, square)| square.inside && is_wanted(square));
    wanted.map(|(cell, _)| ((cell % board.width()) as i32, (cell / board.width()) as i32)).collect()
}

fn neighbours((x, y): Point) -> [Point; 4] {
    STEPS.map(|(right, down)| (x + right, y + down))
}

fn share(set: &Points, counts: impl Fn(Point) -> bool) -> f64 {
    set.iter().filter(|&&point| counts(point)).count() as f64 / set.len().max(1) as f64
}

/// The top left and the bottom right of the bounding box.
fn bounds(set: &Points) -> (Point, Point) {
    let (xs, ys) = (set.iter().map(|point| point.0), set.iter().map(|point| point.1));
    (
        (xs.clone().min().unwrap_or(0), ys.clone().min().unwrap_or(0)),
        (xs.max().unwrap_or(0), ys.max().unwrap_or(0)),
    )
}

fn extent(set: &Points) -> (i32, i32) {
    let ((left, top), (right, bottom)) = bounds(set);
    (right - left + 1, bottom - top + 1)
}

fn rectangle((left, top): Point, (right, bottom): Point) -> impl Iterator<Item = Point> {
    (top..=bottom).flat_map(move |y| (left..=right).map(move |x| (x, y)))
}

/// Where a symmetry of the bounding box of `frame` takes the set. Its three bits mirror the columns, mirror the
/// rows, and swap the two.
fn image(set: &Points, frame: &Points, symmetry: u8) -> Points {
    let ((left, top), (right, bottom)) = bounds(frame);
    let moved = |&(x, y): &Point| {
        let x = if symmetry & 1 == 0 { x - left } else { right - x };
        let y = if symmetry & 2 == 0 { y - top } else { bottom - y };
        if symmetry & 4 == 0 { (left + x, top + y) } else { (left + y, top + x) }
    };
    set.iter().map(moved).collect()
}

fn symmetries(set: &Points) -> impl Iterator<Item = u8> {
    (1..8).filter(move |&symmetry| image(set, set, symmetry) == *set)
}

fn is_symmetric(set: &Points) -> bool {
    symmetries(set).next().is_some()
}

/// What is left of the set without the group of its first point.
fn without_first_group(mut set: Points) -> Points {
    let mut open: Vec<Point> = set.pop_first().into_iter().collect();
    while let Some(point) = open.pop() {
        open.extend(neighbours(point).into_iter().filter(|next| set.remove(next)));
    }
    set
}

fn groups(set: &Points) -> usize {
    let remainders = std::iter::successors(Some(set.clone()), |rest| Some(without_first_group(rest.clone())));
    remainders.take_while(|rest| !rest.is_empty()).count()
}

/// The walls that are not joined to the outer wall by an edge.
fn pillars(floor: &Points) -> Points {
    let ((left, top), (right, bottom)) = bounds(floor);
    let all = rectangle((left - 1, top - 1), (right + 1, bottom + 1));
    without_first_group(all.filter(|point| !floor.contains(point)).collect())
}

/// The floor that lies in a square block of floor with this side.
fn in_blocks(floor: &Points, side: i32) -> Points {
    let block = |&(x, y): &Point| rectangle((x, y), (x + side - 1, y + side - 1));
    floor.iter().filter(|corner| block(corner).all(|point| floor.contains(&point))).flat_map(block).collect()
}

/// The line between floor and wall.
struct Outline {
    corners: usize,
    has_diagonal: bool,
}

impl Outline {
    fn of(floor: &Points) -> Self {
        let ((left, top), end) = bounds(floor);
        let mut outline = Self { corners: 0, has_diagonal: false };
        for (x, y) in rectangle((left - 1, top - 1), end) {
            let [a, b, c, d] =
                [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)].map(|point| floor.contains(&point));
            let is_diagonal = a == c && b == d && a != b;
            outline.corners += usize::from(a ^ b ^ c ^ d) + 2 * usize::from(is_diagonal);
            outline.has_diagonal |= is_diagonal;
        }
        outline
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::testing::board;

    #[test]
    fn features_match_counts_on_paper() {
        let found = features(&board("#######|#.   .#|# $#$ #|#     #|###@###|  ###"));
        for expected in [
            ("Floor in dead ends", 1.0 / 15.0),
            ("Floor in corridors", 3.0 / 15.0),
            ("Floor in open space", 0.0),
            ("Floor in its bounding box", 15.0 / 20.0),
            ("Corners for each edge of wall", 12.0 / 22.0),
            ("Floor beside a pillar", 4.0 / 15.0),
            ("Room and goals share a symmetry", 1.0),
            ("The goals are one group", 0.0),
            ("Goals in corners", 1.0),
            ("Boxes in their bounding box", 2.0 / 3.0),
            ("The player is in a dead end", 1.0),
            ("The player is beside a box", 0.0),
        ] {
            assert!(found.contains(&expected), "{expected:?} is not in {found:?}");
        }
    }

    #[test]
    fn turning_a_board_or_thickening_its_walls_changes_no_feature() {
        let plain = features(&board("#######|#@  .##|# $#$.#|#     #|##  ###|#######"));
        let turned = features(&board("#######|###  @#|##  $ #|##  # #|### $.#|### .##|#######"));
        assert_eq!(plain, turned);
    }
}
