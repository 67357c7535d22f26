//! Latitudes and longitudes in the forms in which people and maps write them.

use crate::input::sheet::decimal;

/// Parses degrees such as `-4.89`, `4.89° W` or `4°53'24"W`. `halves` holds the letters of the positive and
/// the negative hemisphere.
pub fn degrees(text: &str, halves: [char; 2]) -> Option<f64> {
    decimal(text).or_else(|| {
        let text = text.to_uppercase();
        let is_negative = text.contains(['-', '−', halves[1]]);
        let is_mark = |letter: char| "°º'′’\"″”".contains(letter) || letter.is_whitespace();
        let digits = text.trim_matches(halves).trim_start_matches(['-', '−']);
        let parts = digits.split(is_mark).filter(|part| !part.is_empty()).map(decimal);
        let size = match parts.take(4).collect::<Option<Vec<f64>>>()?[..] {
            [degrees] => degrees,
            [degrees, minutes @ 0.0..60.0] => degrees + minutes / 60.0,
            [degrees, minutes @ 0.0..60.0, seconds @ 0.0..60.0] => {
                degrees + minutes / 60.0 + seconds / 3600.0
            }
            _ => return None,
        };
        Some(if is_negative { -size } else { size })
    })
}

pub const NORTH_SOUTH: [char; 2] = ['N', 'S'];
pub const EAST_WEST: [char; 2] = ['E', 'W'];

/// Parses two numbers in one text, as maps write a latitude and a longitude: `52.37, 4.89`.
pub fn pair(text: &str) -> Option<[f64; 2]> {
    let text = text.trim_matches(['(', ')', '[', ']']);
    [";", ", ", ",", " "].into_iter().find_map(|separator| {
        let (first, second) = text.split_once(separator)?;
        Some([degrees(first.trim(), NORTH_SOUTH)?, degrees(second.trim(), EAST_WEST)?])
    })
}

/// Whether x and y are probably degrees: they lie close together, far from 0, and have fine decimals.
pub fn look_like_degrees(points: &[[f64; 2]]) -> bool {
    let first = points[0];
    let is_near = |point: &[f64; 2]| {
        (0..2).all(|axis| point[axis].abs() <= 180.0 && (point[axis] - first[axis]).abs() < 3.0)
    };
    let is_fine = |value: &f64| ((value * 10.0).round() - value * 10.0).abs() > 1e-6;
    first[0].abs().max(first[1].abs()) > 10.0
        && points.iter().all(is_near)
        && points.iter().flatten().any(is_fine)
}

#[cfg(test)]
mod tests {
    use super::pair;

    #[test]
    fn a_position_reads_as_maps_write_it() {
        for text in
            ["-33.5, -70.25", "(-33.5,-70.25)", "-33,5; -70,25", "33°30'S 70°15'0\"W", "33.5° S, 70.25° W"]
        {
            assert_eq!(pair(text), Some([-33.5, -70.25]), "{text}");
        }
        assert_eq!(["Mill Lane", "52.37", "12 High St", "4 E, 52 N"].map(pair), [None; 4]);
    }
}
