//! Coordinates at which to draw each place on a flat screen.

use super::instance::{FORBIDDEN_DISTANCE, Geometry, Instance};
use super::metric::{Metric, degrees};

/// A point for each place. Latitudes and longitudes are projected around the depot, and an instance without
/// coordinates gets points that roughly keep its distances.
pub fn layout(instance: &Instance) -> Vec<[f64; 2]> {
    let Some(points) = instance.places.iter().map(|place| place.position).collect::<Option<Vec<_>>>() else {
        return fast_map(instance);
    };
    if instance.geometry == Geometry::Tsplib(Metric::Geographical) {
        return points.into_iter().map(|[north, east]| [east, north].map(degrees)).collect();
    }
    let [east, north] = points[0];
    let project =
        |point: [f64; 2]| [((point[0] - east + 540.0) % 360.0 - 180.0) * north.to_radians().cos(), point[1]];
    if instance.geometry == Geometry::Globe { points.into_iter().map(project).collect() } else { points }
}

/// FastMap (Faloutsos and Lin, 1995). Each axis runs between two places that are far apart, and every place
/// is projected onto it. The second axis uses only the distance that the first leaves unexplained.
fn fast_map(instance: &Instance) -> Vec<[f64; 2]> {
    let mut points = vec![[0.0; 2]; instance.places.len()];
    let longest = match &instance.geometry {
        Geometry::Matrix(matrix) => {
            matrix.iter().copied().filter(|&leg| leg != FORBIDDEN_DISTANCE).fold(0.0, f64::max)
        }
        _ => f64::MAX,
    };
    let leg = |from: usize, to: usize| instance.distance(from, to).min(longest);
    for axis in 0..2 {
        let squared = |a: usize, b: usize| {
            let (distance, along): (f64, f64) = ((leg(a, b) + leg(b, a)) / 2.0, points[a][0] - points[b][0]);
            (distance.powi(2) - along.powi(2)).max(0.0)
        };
        let farthest = |from: usize| {
            (0..points.len()).max_by(|&a, &b| squared(from, a).total_cmp(&squared(from, b))).unwrap_or(0)
        };
        let (one, other) = (farthest(0), farthest(farthest(0)));
        let length = squared(one, other).sqrt().max(1e-9);
        let places = (0..points.len())
            .map(|place| (squared(one, place) + length.powi(2) - squared(other, place)) / (2.0 * length));
        places
            .collect::<Vec<_>>()
            .into_iter()
            .zip(&mut points)
            .for_each(|(along, point)| point[axis] = along);
    }
    points
}
