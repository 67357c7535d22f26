//! A workload in scaled integers, so that sums and comparisons are exact.
//!
//! Times are multiplied by the speed, which makes a leg's distance its travel time too. Under
//! `exact`, legs are rounded up to the unit, about a billionth, so a plan is never late in truth.

use super::workload::{Geometry, Rounding, Workload};

/// Far beyond any sum of times or loads, and far from overflow.
pub const UNLIMITED: i64 = i64::MAX / 8;
/// Every sum stays below this, so that it is exact as a float too.
const LARGEST_SUM: f64 = 4e15;

#[derive(Clone, Copy)]
pub struct Need {
    pub demand: i64,
    pub ready: i64,
    pub due: i64,
    pub service: i64,
}

pub struct Model<'a> {
    pub workload: &'a Workload,
    rounding: Rounding,
    scale: f64,
    load_scale: f64,
    pub needs: Vec<Need>,
    pub capacity: i64,
    pub is_symmetric: bool,
}

fn scale_for(largest_sum: f64) -> f64 {
    10_f64.powi((LARGEST_SUM / largest_sum.max(1.0)).log10().floor().min(9.0) as i32)
}

impl<'a> Model<'a> {
    pub fn new(workload: &'a Workload, rounding: Rounding) -> Result<Self, String> {
        let (places, size) = (&workload.places, workload.places.len());
        let (longest_leg, is_symmetric) = match &workload.geometry {
            Geometry::Matrix(_) => {
                let pairs = (0..size)
                    .flat_map(|a| (0..a).map(move |b| [workload.distance(a, b), workload.distance(b, a)]));
                pairs.fold((0.0, true), |(most, same), [out, back]| {
                    (out.max(back).max(most), same && out == back)
                })
            }
            _ => (2.0 * (0..size).map(|task| workload.distance(0, task)).fold(0.0, f64::max), true),
        };
        let busy: f64 = places.iter().map(|place| place.service).sum();
        let latest_opening = places.iter().map(|place| place.ready).fold(0.0, f64::max);
        let scale =
            scale_for(2.0 * size as f64 * (longest_leg + 1.0) + (busy + latest_opening) * workload.speed);
        let load_scale = scale_for(places.iter().map(|place| place.demand).sum());
        if scale < 10.0 || load_scale < 1.0 {
            return Err("its distances, times or demands are too large to add up exactly; use larger units"
                .to_owned());
        }
        let time = |time: f64| ((time * workload.speed * scale).round() as i64).min(UNLIMITED);
        let load = |load: f64| ((load * load_scale).round() as i64).min(UNLIMITED);
        let needs = places.iter().enumerate().map(|(index, place)| Need {
            demand: load(place.demand),
            ready: time(place.ready),
            due: place.due.map_or(UNLIMITED, time),
            service: if index == 0 { 0 } else { time(place.service) },
        });
        let capacity = workload.capacity.map_or(UNLIMITED, load);
        Ok(Self { workload, rounding, scale, load_scale, needs: needs.collect(), capacity, is_symmetric })
    }

    pub fn leg(&self, from: usize, to: usize) -> i64 {
        let distance = self.workload.distance(from, to);
        // Casts truncate, and are quicker than `floor`. The small terms absorb floating-point noise.
        match self.rounding {
            Rounding::Dimacs => (distance * 10.0 + 1e-9) as i64 * (self.scale / 10.0) as i64,
            Rounding::Nearest => (distance + 0.5) as i64 * self.scale as i64,
            Rounding::Exact => (distance * self.scale + 0.999) as i64,
        }
    }

    /// Whether a detour may be quicker than the direct leg by more than rounding.
    pub fn has_shortcuts(&self) -> bool {
        matches!(self.workload.geometry, Geometry::Matrix(_))
    }

    pub fn distance(&self, units: i64) -> f64 {
        tidy(units as f64 / self.scale)
    }

    pub fn time(&self, units: i64) -> f64 {
        tidy(units as f64 / self.scale / self.workload.speed)
    }

    pub fn load(&self, units: i64) -> f64 {
        units as f64 / self.load_scale
    }
}

fn tidy(value: f64) -> f64 {
    (value * 1e6).round() / 1e6
}
