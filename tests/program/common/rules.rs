//! Sokoban's rules once more, on plain coordinates, sharing no code with the program.

use std::collections::{BTreeSet, HashSet};

use serde_json::Value;

type Point = (i32, i32);
const STEPS: [(char, Point); 4] = [('l', (-1, 0)), ('u', (0, -1)), ('r', (1, 0)), ('d', (0, 1))];

pub struct Puzzle {
    walls: BTreeSet<Point>,
    goals: BTreeSet<Point>,
    pub boxes: BTreeSet<Point>,
    player: Point,
    pub size: (usize, usize),
}

fn moved(point: Point, step: Point) -> Point {
    (point.0 + step.0, point.1 + step.1)
}

impl Puzzle {
    pub fn of(level: &Value) -> Self {
        let rows: Vec<&str> =
            level["board"].as_array().unwrap().iter().map(|row| row.as_str().unwrap()).collect();
        let find = |symbols: &str| -> BTreeSet<Point> {
            let cells = rows
                .iter()
                .zip(0..)
                .flat_map(|(row, y)| row.chars().zip(0..).map(move |(symbol, x)| (symbol, (x, y))));
            cells.filter(|(symbol, _)| symbols.contains(*symbol)).map(|(_, point)| point).collect()
        };
        let size = (rows.iter().map(|row| row.len()).max().unwrap(), rows.len());
        Self {
            walls: find("#"),
            goals: find(".*+"),
            boxes: find("$*"),
            player: find("@+").pop_first().unwrap(),
            size,
        }
    }

    /// Each square that the player could walk to if there were no boxes, and whether it is a goal.
    pub fn room(&self) -> BTreeSet<(i32, i32, bool)> {
        let (mut room, mut open) = (BTreeSet::new(), vec![self.player]);
        while let Some(point) = open.pop() {
            if !self.walls.contains(&point) && room.insert((point.0, point.1, self.goals.contains(&point))) {
                open.extend(STEPS.map(|(_, step)| moved(point, step)));
            }
        }
        room
    }

    /// Checks the level's solution letter by letter. Returns the boxes that it never moves.
    #[track_caller]
    pub fn replay(level: &Value) -> usize {
        let Self { walls, goals, mut boxes, mut player, .. } = Self::of(level);
        let (mut idle, mut pushes) = (boxes.clone(), 0);
        for letter in level["solution"].as_str().unwrap().chars() {
            let step = STEPS.iter().find(|(name, _)| *name == letter.to_ascii_lowercase()).unwrap().1;
            player = moved(player, step);
            assert!(!walls.contains(&player), "{level}");
            assert_eq!(boxes.remove(&player), letter.is_uppercase(), "{level}");
            if letter.is_uppercase() {
                assert!(
                    !walls.contains(&moved(player, step)) && boxes.insert(moved(player, step)),
                    "{level}"
                );
                idle.remove(&player);
                pushes += 1;
            }
        }
        assert!(boxes == goals && level["pushes"] == pushes, "{level}");
        idle.len()
    }

    /// Breadth-first search over pushes, with no pruning and no bound.
    pub fn fewest_pushes(&self) -> Option<usize> {
        let mut seen = HashSet::new();
        let mut layer = vec![(self.player, self.boxes.clone())];
        for pushes in 1.. {
            let mut next = Vec::new();
            while let Some((player, boxes)) = layer.pop() {
                if !seen.insert((player, boxes.clone())) {
                    continue;
                }
                for (_, step) in STEPS {
                    let (near, far) = (moved(player, step), moved(moved(player, step), step));
                    let mut boxes = boxes.clone();
                    if !boxes.remove(&near) {
                        layer.extend((!self.walls.contains(&near)).then_some((near, boxes)));
                    } else if !self.walls.contains(&far) && boxes.insert(far) {
                        if boxes == self.goals {
                            return Some(pushes);
                        }
                        next.push((near, boxes));
                    }
                }
            }
            layer = Some(next).filter(|next| !next.is_empty())?;
        }
        None
    }
}
