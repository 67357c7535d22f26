//! The room that a chain starts from: the best level of a short run of the thesis's tree search, adjusted to
//! have the size, the look and the number of goals that are wanted.

use rand::RngExt;

use crate::anytime::{Budget, Stop};
use crate::random::Rng;
use crate::search::Config;
use crate::sokoban::generator::hybrid::look::Look;
use crate::sokoban::generator::hybrid::spec::LevelSpec;
use crate::sokoban::generator::model::layout::Layout;
use crate::sokoban::generator::model::room::{Room, goal_sites, random_below, random_cell};
use crate::sokoban::generator::model::room_symmetry::RoomSymmetry;
use crate::sokoban::generator::model::wide::{MAX_WORDS, WideBits, WideGrid};
use crate::sokoban::generator::options::BoxRange;
use crate::sokoban::generator::parameters::SearchParameters;
use crate::sokoban::generator::thesis::tree_search::{LevelSearch, MAX_FLOOR_SHARE};

/// The tree search carves about this many cells, and this many more for each box. A tight room has few
/// positions, so the first steps of annealing are cheap.
const BASE_FLOOR: f64 = 8.0;
const FLOOR_PER_BOX: f64 = 4.5;
/// It carves only this share of that if dead ends are then to be widened, which adds floor.
const DESIGNED_FLOOR_SHARE: f64 = 0.75;
/// The limits of the width and the height of a chamber that is added to fill the grid.
const MIN_CHAMBER_SIDE: usize = 2;
const MAX_CHAMBER_SIDE: usize = 3;
/// The chance that a chamber may join the floor by more than one cell. Without it a room that has no space
/// for a narrow door could never get its floor.
const WIDE_DOOR_CHANCE: f64 = 0.01;
/// The draws after which a room is proposed with the goals that it has, although they are too few.
const MAX_GOAL_DRAWS: usize = 2000;

pub struct Proposal {
    pub room: Room<MAX_WORDS>,
    /// The tree search's own level before any adjustment, and the iterations that it took.
    pub layout: Layout,
    pub iterations: u64,
}

pub fn propose(
    spec: &LevelSpec,
    boxes: BoxRange,
    parameters: &SearchParameters,
    rng: &mut Rng,
    stop: &Stop,
) -> Proposal {
    let LevelSpec { width, height, .. } = *spec;
    let symmetry = spec.look.symmetry();
    let fits = |&count: &usize| symmetry.is_none_or(|symmetry| symmetry.fits(width, height, count));
    let boxes = (boxes.min..=boxes.max)
        .chain((1..boxes.min).rev())
        .chain(boxes.max..=spec.boxes.max)
        .find(fits)
        .unwrap_or(boxes.min);
    let floor_cells = (BASE_FLOOR + FLOOR_PER_BOX * boxes as f64)
        * if spec.look == Look::Wild { 1.0 } else { DESIGNED_FLOOR_SHARE };
    let search = LevelSearch {
        width,
        height,
        player: height / 2 * width + width / 2,
        boxes: BoxRange::exactly(boxes),
        floor_share: (floor_cells / (width * height) as f64).min(MAX_FLOOR_SHARE),
        weights: &parameters.weights,
    };
    let iterations = (parameters.proposal_iterations as f64 * spec.pace.proposal_share).ceil() as u64;
    let config = Config::new(rng.random(), Budget::Iterations(iterations));
    let layout = search.run(&config, stop, &mut |_| {});

    let grid = WideGrid::new(width, height);
    let mut floor = grid.flood(layout.player, layout.floor);
    if spec.must_fill_grid {
        add_chambers(&grid, &mut floor, spec.min_floor(), rng);
    }
    let mut room =
        Room { floor, goals: layout.goals & goal_sites(&grid, floor), max_depth: spec.max_pushes() };
    if spec.look != Look::Wild {
        // The search's goals are scattered, so new ones are placed together.
        room.goals = WideBits::EMPTY;
        widen_dead_ends(&grid, &mut room.floor, symmetry, rng);
    }
    add_goals(&grid, &mut room, spec.look, boxes, rng);
    Proposal { room, layout, iterations }
}

/// Makes the floor symmetric if it should be, and makes each dead end part of a 2x2 square of floor.
fn widen_dead_ends(grid: &WideGrid, floor: &mut WideBits, symmetry: Option<RoomSymmetry>, rng: &mut Rng) {
    let completed = |cells| symmetry.map_or(cells, |symmetry| symmetry.completed(grid, cells));
    if symmetry.is_some() {
        // Carving began in the middle of the grid, so the images of the floor are joined there.
        let middle =
            grid.rectangle(((grid.width - 1) / 2, (grid.height - 1) / 2), (grid.width / 2, grid.height / 2));
        *floor = completed(*floor | middle);
    }
    while let Some(cell) = random_cell(grid.dead_ends(*floor), rng) {
        let (x, y) = grid.coordinates(cell);
        let left = x.saturating_sub(random_below(2, rng)).min(grid.width - 2);
        let top = y.saturating_sub(random_below(2, rng)).min(grid.height - 2);
        *floor = *floor | completed(grid.rectangle((left, top), (left + 1, top + 1)));
    }
}

/// Adds goals until there are `count`, and carves more floor whenever there is no site for one.
fn add_goals(grid: &WideGrid, room: &mut Room<MAX_WORDS>, look: Look, count: usize, rng: &mut Rng) {
    let symmetry = look.symmetry();
    let orbit = |cell| symmetry.map_or(WideBits::only(cell), |symmetry| symmetry.orbit(grid, cell));
    for _ in 0..MAX_GOAL_DRAWS {
        let missing = count.saturating_sub(room.goals.count());
        if missing == 0 {
            return;
        }
        let sites = goal_sites(grid, room.floor) & !room.goals;
        let sites: WideBits = sites.cells().filter(|&cell| orbit(cell).count() <= missing).collect();
        let beside_goals = random_cell(sites & grid.around(room.goals), rng).filter(|_| look != Look::Wild);
        if let Some(site) = beside_goals.or_else(|| random_cell(sites, rng)) {
            room.goals = room.goals | orbit(site);
        } else if let Some(cell) = random_cell(grid.around(room.floor) & !room.floor, rng) {
            room.floor = room.floor | orbit(cell);
            if look != Look::Wild {
                widen_dead_ends(grid, &mut room.floor, symmetry, rng);
            }
        } else {
            // Goals on an axis have left a number that no whole orbit fills.
            room.goals = WideBits::EMPTY;
        }
    }
}

/// Adds small chambers at the edge of the floor until it touches all four sides and has `min_floor` cells.
/// Carving the grid evenly would leave a hall that is too open to be a puzzle and too large to search.
fn add_chambers(grid: &WideGrid, floor: &mut WideBits, min_floor: usize, rng: &mut Rng) {
    let (mut span_missing, mut border) = (grid.span_missing(*floor), grid.around(*floor));
    while span_missing > 0 || floor.count() < min_floor {
        let Some(door) = random_cell(border & !*floor, rng) else { return };
        // The first and the last column, or row, of a chamber that includes the door's.
        let mut extent = |door: usize, side: usize| {
            let length = MIN_CHAMBER_SIDE + random_below(MAX_CHAMBER_SIDE - MIN_CHAMBER_SIDE + 1, rng);
            let first = door.saturating_sub(random_below(length, rng));
            (first, (first + length - 1).min(side - 1))
        };
        let (columns, rows) = (extent(door % grid.width, grid.width), extent(door / grid.width, grid.height));
        let chamber = grid.rectangle((columns.0, rows.0), (columns.1, rows.1));
        let span_missing_after = grid.span_missing(*floor | chamber);
        let door_is_acceptable = (chamber & border).count() == 1 || rng.random_bool(WIDE_DOOR_CHANCE);
        if span_missing_after < span_missing || door_is_acceptable && floor.count() < min_floor {
            *floor = *floor | chamber;
            (span_missing, border) = (span_missing_after, grid.around(*floor));
        }
    }
}
