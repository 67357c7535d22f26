//! Cuts a large plan into districts of neighbouring routes, which can be improved side by side.

use rand::RngExt;

use super::Plan;
use crate::allocation::model::scaled::Model;
use crate::random::Rng;

/// A route or an absent task, and the task that stands for it on the map.
struct Piece<'a> {
    route: &'a [usize],
    anchor: usize,
}

/// `count` districts with about as many tasks each. Each call cuts along other lines.
pub fn cut(model: &Model<'_>, plan: &Plan, count: usize, rng: &mut Rng) -> Vec<Plan> {
    let routes =
        plan.routes.iter().map(|route| Piece { route, anchor: route[rng.random_range(0..route.len())] });
    let mut pieces: Vec<Piece<'_>> =
        routes.chain(plan.absent.iter().map(|&anchor| Piece { route: &[], anchor })).collect();
    let mut districts = Vec::new();
    halve(model, &mut pieces, count, rng, &mut districts);
    districts
}

/// Orders the pieces from one of two far-apart tasks to the other, and splits them there.
fn halve(
    model: &Model<'_>,
    pieces: &mut [Piece<'_>],
    count: usize,
    rng: &mut Rng,
    districts: &mut Vec<Plan>,
) {
    if count == 1 || pieces.len() < 2 {
        let (absent, routes): (Vec<_>, Vec<_>) = pieces.iter().partition(|piece| piece.route.is_empty());
        let absent = absent.iter().map(|piece| piece.anchor).collect();
        return districts
            .push(Plan { routes: routes.iter().map(|piece| piece.route.to_vec()).collect(), absent });
    }
    let mut any = || pieces[rng.random_range(0..pieces.len())].anchor;
    let one = any();
    let other = (0..3).map(|_| any()).max_by_key(|&other| model.leg(one, other)).unwrap_or(one);
    let side =
        |task: usize| i128::from(model.leg(one, task)).pow(2) - i128::from(model.leg(other, task)).pow(2);
    pieces.sort_by_cached_key(|piece| side(piece.anchor));
    let size = |piece: &Piece<'_>| piece.route.len().max(1);
    let mut room = (pieces.iter().map(size).sum::<usize>() * (count / 2) / count) as isize;
    let fitting = pieces.iter().take_while(|piece| {
        room -= size(piece) as isize;
        room >= -(size(piece) as isize) / 2
    });
    let middle = fitting.count().clamp(1, pieces.len() - 1);
    let (near, far) = pieces.split_at_mut(middle);
    halve(model, near, count / 2, rng, districts);
    halve(model, far, count - count / 2, rng, districts);
}
