//! Decomposes a large solution into clusters of neighbouring routes, which can be improved in parallel.

use rand::RngExt;

use super::problem::Solution;
use crate::allocation::model::scaled::ScaledInstance;
use crate::random::Rng;

/// A route, or an unassigned task, that goes into a cluster as a whole.
struct Item<'a> {
    /// Empty for an unassigned task.
    route: &'a [usize],
    /// The task whose position stands for the item: a random one of the route, or the unassigned task
    /// itself.
    anchor: usize,
}

/// Splits `solution` into up to `count` clusters with about as many tasks each. The boundaries are random,
/// so that routes which are apart in one round can exchange tasks in a later one.
pub fn decompose(
    scaled: &ScaledInstance<'_>,
    solution: &Solution,
    count: usize,
    rng: &mut Rng,
) -> Vec<Solution> {
    let routes =
        solution.routes.iter().map(|route| Item { route, anchor: route[rng.random_range(0..route.len())] });
    let mut items: Vec<Item<'_>> =
        routes.chain(solution.unassigned.iter().map(|&anchor| Item { route: &[], anchor })).collect();
    let mut clusters = Vec::new();
    bisect(scaled, &mut items, count, rng, &mut clusters);
    clusters
}

/// Recursive bisection. It sorts the items along the line between two tasks that are far apart, and splits
/// them so that each side has its share of the tasks. It uses only distances, so it needs no coordinates.
fn bisect(
    scaled: &ScaledInstance<'_>,
    items: &mut [Item<'_>],
    count: usize,
    rng: &mut Rng,
    clusters: &mut Vec<Solution>,
) {
    if count == 1 || items.len() < 2 {
        let (unassigned, routes): (Vec<_>, Vec<_>) = items.iter().partition(|item| item.route.is_empty());
        let unassigned = unassigned.iter().map(|item| item.anchor).collect();
        return clusters
            .push(Solution { routes: routes.iter().map(|item| item.route.to_vec()).collect(), unassigned });
    }
    let mut any = || items[rng.random_range(0..items.len())].anchor;
    let one = any();
    let other = (0..3).map(|_| any()).max_by_key(|&other| scaled.leg(one, other)).unwrap_or(one);
    let side =
        |task: usize| i128::from(scaled.leg(one, task)).pow(2) - i128::from(scaled.leg(other, task)).pow(2);
    items.sort_by_cached_key(|item| side(item.anchor));
    let size = |item: &Item<'_>| item.route.len().max(1);
    let mut room = (items.iter().map(size).sum::<usize>() * (count / 2) / count) as isize;
    let fitting = items.iter().take_while(|item| {
        room -= size(item) as isize;
        room >= -(size(item) as isize) / 2
    });
    let middle = fitting.count().clamp(1, items.len() - 1);
    let (near, far) = items.split_at_mut(middle);
    bisect(scaled, near, count / 2, rng, clusters);
    bisect(scaled, far, count - count / 2, rng, clusters);
}
