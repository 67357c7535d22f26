//! Partitions the patrollable vertices into regions, each with its own tour and robots. That beats one shared
//! tour where the tour would have to cross long edges.
//!
//! The aim is the least spacing: a tour's length divided by its robots, in the worst region. The regions are
//! reshaped by ruin and recreate with string removals, as in SISR, under simulated annealing. The search
//! minimises the total length plus a penalty for exceeding a target spacing, and lowers the target whenever
//! it is met.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::cyclic_strategy::{Circuit, CyclicStrategy};
use super::tour::Tour;
use crate::annealing::Cooling;
use crate::anytime::Stop;
use crate::patrol::model::paths::DistanceMatrix;
use crate::random::Rng;

/// The region of a vertex that is in none.
const UNASSIGNED: usize = usize::MAX;
/// The most consecutive vertices of a tour that one removal takes.
const MAX_STRING_LENGTH: usize = 6;
/// The extra cost of each unit of length by which a region exceeds what the target spacing allows.
const OVERRUN_PENALTY: i64 = 4;
/// The estimated work of one ruin and recreate, not counting the copying of the regions.
const TRIAL_WORK: u64 = 2000;

/// Every region's tour, as a circular doubly linked list. The first three fields are indexed by vertex, and
/// the others by region.
#[derive(Clone)]
struct Regions {
    region: Vec<usize>,
    next: Vec<usize>,
    previous: Vec<usize>,
    lengths: Vec<i64>,
    robots: Vec<usize>,
}

/// Divides `robots` among `count` regions. Returns the spacing that was reached, and the strategy.
pub fn split(
    tour: &Tour,
    distances: &DistanceMatrix<'_>,
    [count, robots]: [usize; 2],
    work: u64,
    rng: &mut Rng,
    stop: &Stop,
) -> (i64, CyclicStrategy) {
    let mut current = Regions::around_centres(tour, distances, count, rng);
    current.assign_robots(robots);
    let (mut best, mut trial, mut removed) = (current.clone(), current.clone(), Vec::new());
    let trials = work / (TRIAL_WORK + tour.order.len() as u64);
    let mean_edge = tour.length as f64 / tour.order.len() as f64 + 1e-9;
    let cooling = Cooling { hot: mean_edge * 3.0, cold: mean_edge * 0.1 };
    let mut target = best.spacing() - 1;
    for number in (0..trials).take_while(|number| number % 16 > 0 || !stop.is_due()) {
        trial.copy_from(&current);
        trial.ruin(distances, rng, &mut removed);
        removed.shuffle(rng);
        removed.drain(..).for_each(|vertex| trial.insert(vertex, distances, target, rng));
        if number % 64 == 0 {
            trial.assign_robots(robots);
        }
        if (trial.cost(target) - current.cost(target)) as f64
            <= cooling.slack(number as f64 / trials as f64, rng)
        {
            std::mem::swap(&mut current, &mut trial);
            if current.spacing() <= target {
                best.copy_from(&current);
                target = best.spacing() - 1;
            }
        }
        if target < 1 {
            break;
        }
    }
    best.assign_robots(robots);
    (best.spacing(), best.strategy(distances, rng))
}

impl Regions {
    /// The first partition. Centres are drawn far apart, as in k-means++, and each vertex joins the nearest.
    /// Each region visits its vertices in the order of `tour`.
    fn around_centres(tour: &Tour, distances: &DistanceMatrix<'_>, count: usize, rng: &mut Rng) -> Self {
        let size = distances.map.vertex_count();
        let (mut region, mut to_centre) = (vec![UNASSIGNED; size], vec![i64::MAX; size]);
        for index in 0..count {
            let centre = tour.order.choose_weighted(rng, |&vertex| (to_centre[vertex] as f64).powi(2));
            let centre = *centre.unwrap_or(&tour.order[0]);
            for &vertex in &tour.order {
                if distances.between(centre, vertex) < to_centre[vertex] {
                    (region[vertex], to_centre[vertex]) = (index, distances.between(centre, vertex));
                }
            }
        }
        let (mut next, mut previous, mut lengths) =
            (vec![UNASSIGNED; size], vec![UNASSIGNED; size], Vec::new());
        for index in 0..count {
            let members: Vec<usize> =
                tour.order.iter().copied().filter(|&vertex| region[vertex] == index).collect();
            for (&from, &to) in members.iter().zip(members.iter().cycle().skip(1)) {
                (next[from], previous[to]) = (to, from);
            }
            lengths.push(distances.tour_length(&members));
        }
        Self { region, next, previous, lengths, robots: vec![1; count] }
    }

    /// Like `clone`, but without allocating.
    fn copy_from(&mut self, other: &Self) {
        self.region.clone_from(&other.region);
        self.next.clone_from(&other.next);
        self.previous.clone_from(&other.previous);
        self.lengths.clone_from(&other.lengths);
        self.robots.clone_from(&other.robots);
    }

    /// Gives each region one robot, and each further robot to the region whose spacing is then widest.
    fn assign_robots(&mut self, robots: usize) {
        self.robots.fill(1);
        for _ in self.robots.len()..robots {
            let widest_spaced =
                (0..self.robots.len()).max_by_key(|&region| self.spacing_in(region)).unwrap_or(0);
            self.robots[widest_spaced] += 1;
        }
    }

    /// The time between consecutive robots on a region's tour.
    fn spacing_in(&self, region: usize) -> i64 {
        (self.lengths[region] as u64).div_ceil(self.robots[region] as u64) as i64
    }

    fn spacing(&self) -> i64 {
        (0..self.robots.len()).map(|region| self.spacing_in(region)).fold(1, i64::max)
    }

    /// What the search would pay for this region if its tour had `length`.
    fn region_cost(&self, region: usize, length: i64, target: i64) -> i64 {
        length + OVERRUN_PENALTY * (length - target * self.robots[region] as i64).max(0)
    }

    fn cost(&self, target: i64) -> i64 {
        self.lengths
            .iter()
            .enumerate()
            .map(|(region, &length)| self.region_cost(region, length, target))
            .sum()
    }

    /// Removes a few short strings of consecutive vertices that begin near each other. No region is emptied.
    fn ruin(&mut self, distances: &DistanceMatrix<'_>, rng: &mut Rng, removed: &mut Vec<usize>) {
        let mut first = distances.patrollable[rng.random_range(0..distances.patrollable.len())];
        for _ in 0..rng.random_range(1..=3) {
            let (mut vertex, forward) = (first, rng.random());
            for _ in 0..rng.random_range(1..=MAX_STRING_LENGTH) {
                let (before, after) = (self.previous[vertex], self.next[vertex]);
                if self.region[vertex] == UNASSIGNED || after == vertex {
                    break;
                }
                self.lengths[self.region[vertex]] -= insertion_cost(distances, before, vertex, after);
                (self.next[before], self.previous[after], self.region[vertex]) = (after, before, UNASSIGNED);
                removed.push(vertex);
                vertex = if forward { after } else { before };
            }
            first = *distances.nearest[first].choose(rng).unwrap_or(&first);
        }
    }

    /// Puts `vertex` back where it costs least, next to one of its nearest vertices if any is in a region.
    /// Ties are broken at random.
    fn insert(&mut self, vertex: usize, distances: &DistanceMatrix<'_>, target: i64, rng: &mut Rng) {
        let cheapest = |anchors: &[usize], rng: &mut Rng| {
            let anchors = anchors.iter().filter(|&&anchor| self.region[anchor] != UNASSIGNED);
            anchors.flat_map(|&anchor| [anchor, self.previous[anchor]]).min_by_key(|&before| {
                let (region, extra) =
                    (self.region[before], insertion_cost(distances, before, vertex, self.next[before]));
                let length = self.lengths[region];
                (
                    self.region_cost(region, length + extra, target)
                        - self.region_cost(region, length, target),
                    rng.random::<u32>(),
                )
            })
        };
        if let Some(before) =
            cheapest(&distances.nearest[vertex], rng).or_else(|| cheapest(distances.patrollable, rng))
        {
            let (region, after) = (self.region[before], self.next[before]);
            self.lengths[region] += insertion_cost(distances, before, vertex, after);
            (self.region[vertex], self.previous[vertex], self.next[vertex]) = (region, before, after);
            (self.next[before], self.previous[after]) = (vertex, vertex);
        }
    }

    fn strategy(&self, distances: &DistanceMatrix<'_>, rng: &mut Rng) -> CyclicStrategy {
        let circuit = |(region, &robots): (usize, &usize)| {
            let first = self.region.iter().position(|&own| own == region);
            let onward = |&vertex: &usize| Some(self.next[vertex]).filter(|&next| Some(next) != first);
            let stops: Vec<usize> = std::iter::successors(first, onward).collect();
            Circuit { walk: distances.closed_walk(&stops, rng), robots }
        };
        self.robots.iter().enumerate().map(circuit).collect()
    }
}

/// How much longer a tour gets if it passes `vertex` between `before` and `after`.
fn insertion_cost(distances: &DistanceMatrix<'_>, before: usize, vertex: usize, after: usize) -> i64 {
    distances.between(before, vertex) + distances.between(vertex, after) - distances.between(before, after)
}
