//! Large sets. Each level depends on the seed and its place alone, so levels can be handed on as
//! they are made, and machines can share the places out.

use std::collections::HashSet;

use rayon::prelude::*;

use crate::anytime::{Budget, Meter, Stop};
use crate::sokoban::generator::request::{Method, Request};
use crate::sokoban::generator::{Harvest, Progress, hybrid};
use crate::sokoban::{Level, symmetry};

const LARGEST_PACK: usize = 100;
const PLACES_PER_THREAD: usize = 32;

/// Small easy rooms are so few that each level must know of the others, as in a pack.
pub(in crate::sokoban::generator) fn suits(request: &Request) -> bool {
    let rooms_abound = request.size.map_or(request.difficulty.low >= 30.0, |size| size.area() >= 36);
    request.method == Method::Hybrid && request.count > LARGEST_PACK && rooms_abound
}

/// Gives `deliver` each level of the request's shard, with its place, until it returns false.
pub(in crate::sokoban::generator) fn grow<const N: usize>(
    request: &Request,
    stop: &Stop,
    observe: &mut dyn FnMut(Progress<'_>),
    deliver: &mut dyn FnMut(usize, Level) -> bool,
) -> Harvest {
    let meter = Meter::start(request.budget.unwrap_or(Budget::Iterations(0)), stop);
    let (mut harvest, mut seen, places) = (Harvest::default(), HashSet::new(), request.places());
    let batch = PLACES_PER_THREAD * rayon::current_num_threads();
    for first in places.clone().step_by(batch).take_while(|_| !meter.stop().is_due()) {
        let end = places.end.min(first + batch);
        let levels: Vec<_> = (first..end)
            .into_par_iter()
            .with_max_len(1)
            .filter_map(|place| Some((place, hybrid::grow_alone::<N>(request, place, meter.stop())?)))
            .collect();
        observe(Progress {
            spent: (end - places.start) as f64 / places.len() as f64,
            best: levels.last().map(|(_, level)| level),
            ladder: &[],
        });
        for (place, level) in levels {
            if !harvest.admits(request, &level) {
                continue;
            }
            if !seen.insert(symmetry::puzzle_key(&level.board)) {
                harvest.repeats += 1;
            } else if !deliver(place, level) {
                return harvest;
            }
        }
        if seen.is_empty() {
            break;
        }
    }
    harvest
}
