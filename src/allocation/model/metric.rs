//! TSPLIB's distance functions other than the plain Euclidean one, as Reinelt (1991) defines them.

use crate::input::parse_by_name;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Metric {
    #[strum(serialize = "CEIL_2D")]
    Ceiling,
    #[strum(serialize = "FLOOR_2D")]
    Floor,
    #[strum(serialize = "MAN_2D")]
    Manhattan,
    #[strum(serialize = "MAX_2D")]
    Maximum,
    #[strum(serialize = "ATT")]
    PseudoEuclidean,
    #[strum(serialize = "GEO")]
    Geographical,
}
parse_by_name!(Metric, "kind of distance");

/// TSPLIB's own values of pi and of the Earth's radius. Published tour lengths depend on exactly these.
#[allow(clippy::approx_constant)]
const PI: f64 = 3.141_592;
const EARTH_RADIUS_KM: f64 = 6378.388;

/// Converts a `GEO` coordinate to degrees. `GEO` writes 10 degrees and 30 minutes as 10.30.
pub fn degrees(written: f64) -> f64 {
    written.trunc() + written.fract() * 5.0 / 3.0
}

impl Metric {
    pub fn distance(self, from: [f64; 2], to: [f64; 2]) -> f64 {
        let [dx, dy] = [0, 1].map(|axis| (from[axis] - to[axis]).abs());
        let squared = dx * dx + dy * dy;
        match self {
            Self::Ceiling => squared.sqrt().ceil(),
            Self::Floor => squared.sqrt().floor(),
            Self::Manhattan => dx + dy,
            Self::Maximum => dx.max(dy),
            Self::PseudoEuclidean => (squared / 10.0).sqrt().ceil(),
            Self::Geographical => {
                // Latitude comes first.
                let [a, b] = [from, to].map(|point| point.map(|written| degrees(written) * PI / 180.0));
                let east = (a[1] - b[1]).cos();
                let cosine = 0.5 * ((1.0 + east) * (a[0] - b[0]).cos() - (1.0 - east) * (a[0] + b[0]).cos());
                (EARTH_RADIUS_KM * cosine.clamp(-1.0, 1.0).acos() + 1.0).floor()
            }
        }
    }
}
