//! Reads VRPLIB and TSPLIB files: `KEY : value` lines and sections, in any order. Nodes are numbered from 1,
//! or all from 0.
//!
//! `sections.rs` splits the text, `keys.rs` knows the keys, and `matrix.rs` reads explicit distances. This
//! file makes the instance from them.

mod error;
mod keys;
mod matrix;
mod sections;

use self::error::KeyError;
use self::keys::{Key, first_word, is_single_vehicle};
use self::sections::Sections;
use super::loaded::{LoadedInstance, Warning};
use super::options::ReadOptions;
use super::tokens::{count, number};
use crate::allocation::model::instance::{FORBIDDEN_DISTANCE, Geometry, Instance, Place, Rounding};
use crate::allocation::model::metric::Metric;
use crate::input::{InputError, Source, single_line, truncate};

/// If the longest leg is shorter than this, rounding would leave too little of the legs to plan with.
const SHORTEST_ROUNDED: f64 = 10.0;
/// If a typical leg is shorter than this, rounding changes the plan enough to be worth a warning.
const COARSELY_ROUNDED: f64 = 5.0;

/// What `EDGE_WEIGHT_TYPE` says.
#[derive(Clone, Copy, PartialEq)]
enum WeightType {
    Rounded,
    Exact,
    Explicit,
    By(Metric),
}

fn weight_type(text: &str) -> Result<WeightType, KeyError> {
    match &*first_word(text) {
        "EUC_2D" => Ok(WeightType::Rounded),
        "EXACT_2D" => Ok(WeightType::Exact),
        "EXPLICIT" => Ok(WeightType::Explicit),
        other => {
            other.parse().map(WeightType::By).map_err(|_| KeyError::WeightType { name: other.to_owned() })
        }
    }
}

/// The format's usual rounding suits legs in the hundreds. Where it would spoil a file's legs, this
/// switches to exact rounding or only warns, depending on how short they are.
fn review_rounding(instance: &mut Instance) -> Option<Warning> {
    let is_fraction = |number: &f64| number.fract() != 0.0;
    let legs = (1..instance.places.len()).map(|task| instance.distance(0, task));
    let longest = legs.filter(|&leg| leg != FORBIDDEN_DISTANCE).fold(0.0, f64::max);
    let is_coarse = match &instance.geometry {
        Geometry::Matrix(matrix) if matrix.iter().any(is_fraction) => true,
        Geometry::Plane
            if instance.places.iter().flat_map(|place| &place.position).flatten().any(is_fraction) =>
        {
            instance.rounding == Rounding::Nearest
                && longest / (instance.task_count() as f64).sqrt() < COARSELY_ROUNDED
        }
        _ => return None,
    };
    if longest < SHORTEST_ROUNDED {
        instance.rounding = Rounding::Exact;
        return Some(Warning::RoundingDropped);
    }
    is_coarse.then_some(Warning::FractionsRounded)
}

pub fn read(source: &Source, options: &ReadOptions) -> Result<LoadedInstance, InputError> {
    let file = Sections::split(source)?;
    let is_single_vehicle = file.value(Key::Type, &is_single_vehicle)?.unwrap_or(false);
    let usual = if file.has(Key::Weights) { WeightType::Explicit } else { WeightType::Rounded };
    let weight_type = file.value(Key::WeightType, &weight_type)?.unwrap_or(usual);
    let size = file.size()?;
    let depot = file.depot(size)?;

    let service = file.value(Key::ServiceTime, &|text| Ok(number(text)?))?.unwrap_or(0.0);
    let mut places = vec![Place { service, line: 1, ..Place::default() }; size];
    // `SERVICE_TIME` applies to the tasks. Only a section can give the depot a service time.
    places[depot].service = 0.0;
    let set_position = |place: &mut Place, values: &[f64]| place.position = Some([values[0], values[1]]);
    file.per_node(Key::Display, 2, &mut places, set_position)?;
    file.per_node(Key::Coordinates, 2, &mut places, set_position)?;
    file.per_node(Key::ServiceTimes, 1, &mut places, |place, values| place.service = values[0])?;
    file.per_node(Key::Demands, 1, &mut places, |place, values| place.demand = values[0])?;
    file.per_node(Key::Windows, 2, &mut places, |place, values| {
        (place.ready, place.due) = (values[0], Some(values[1]))
    })?;
    places[..=depot].rotate_right(1);

    let (geometry, rounding) = match weight_type {
        WeightType::Rounded if file.has(Key::Windows) => (Geometry::Plane, Rounding::Dimacs),
        WeightType::Rounded => (Geometry::Plane, Rounding::Nearest),
        WeightType::Exact => (Geometry::Plane, Rounding::Exact),
        WeightType::Explicit => (Geometry::Matrix(file.matrix(size, depot)?), Rounding::Nearest),
        WeightType::By(metric) => (Geometry::Tsplib(metric), Rounding::Nearest),
    };
    let title =
        file.value(Key::Name, &|name| Ok(single_line(truncate(name, 100))))?.unwrap_or_else(|| source.stem());
    let mut instance = Instance {
        capacity: file.value(Key::Capacity, &|text| Ok(number(text)?))?,
        robots: file.value(Key::Vehicles, &|text| Ok(count(text)?))?.or(is_single_vehicle.then_some(1)),
        geometry,
        ..Instance::new(title, rounding, places)
    };
    instance.take_depot_service_as_loading();
    let forbidden = match &instance.geometry {
        Geometry::Matrix(matrix) => matrix.iter().filter(|&&distance| distance == FORBIDDEN_DISTANCE).count(),
        _ => 0,
    };
    let warnings = [
        (depot > 0).then(|| {
            Warning::Other(format!(
                "the depot is node {}, so the tasks are the other nodes in order",
                depot + file.first_node()
            ))
        }),
        (forbidden > 0).then(|| {
            Warning::Other(format!(
                "a distance above 1e12 forbids its leg, and the matrix has {forbidden} of them"
            ))
        }),
        (rounding != Rounding::Exact && options.rounding.is_none())
            .then(|| review_rounding(&mut instance))
            .flatten(),
    ];
    Ok(LoadedInstance::new(instance, warnings.into_iter().flatten().collect()))
}
