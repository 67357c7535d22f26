//! The capacity, number and speed of the robots. Each may stand in any rows, so long as they agree.

use super::columns::{Columns, quoted};
use super::headings::Meaning;
use super::interpretation::Account;
use super::units::{KILOMETRE, KM_AN_HOUR, Unit, folded};
use crate::allocation::formats::Overrides;
use crate::allocation::model::instance::{Fault, Geometry, Workload, short};
use crate::input::sheet::Row;

/// For latitudes and longitudes, where nothing gives a speed.
const USUAL_KM_AN_HOUR: f64 = 30.0;

/// The units that a sheet's places are in, where it names them.
pub struct Scales {
    pub length: Option<&'static Unit>,
    pub load: Option<&'static Unit>,
    pub speed: Option<&'static Unit>,
}

impl Scales {
    pub fn of(columns: &Columns<'_>, rows: &[&Row], geometry: &Geometry) -> Result<Self, Fault> {
        let among = |meanings: [Meaning; 2]| {
            meanings.into_iter().find_map(|meaning| columns.unit_among(rows, meaning))
        };
        let speed = columns.unit_among(rows, Meaning::Speed);
        if columns.get(Meaning::Speed).is_some_and(|column| !column.unit.is_empty()) && speed.is_none() {
            let heading = quoted(columns.heading(Meaning::Speed));
            return Err(columns.header_fault(format!("{heading}: a speed is in km/h, mph, m/s or m/min")));
        }
        columns.check_comparable(Meaning::Demand, Meaning::Capacity)?;
        columns.check_comparable(Meaning::Capacity, Meaning::Demand)?;
        [Meaning::X, Meaning::Y]
            .into_iter()
            .try_for_each(|axis| columns.check_comparable(axis, Meaning::Speed))?;
        let load = among([Meaning::Demand, Meaning::Capacity]);
        Ok(match geometry {
            Geometry::Globe => Self { length: Some(KILOMETRE), load, speed: speed.or(Some(KM_AN_HOUR)) },
            _ => Self {
                length: among([Meaning::X, Meaning::Y]).or(speed.map(Unit::length_of_speed)),
                load,
                speed,
            },
        })
    }
}

impl Columns<'_> {
    /// Refuses a unit that is not known, where the `other` column has a different one to be compared with.
    fn check_comparable(&self, meaning: Meaning, other: Meaning) -> Result<(), Fault> {
        const REMARKS: &str = "unit units pcs pieces items qty max total each optional required int number";
        let unit_of = |meaning| {
            let is_unit = |word: &&str| {
                !word.is_empty()
                    && !word.contains(' ')
                    && !REMARKS.split(' ').any(|remark| remark == folded(word))
            };
            self.get(meaning).map(|column| &*column.unit).filter(is_unit).map(folded)
        };
        match unit_of(meaning).zip(unit_of(other)) {
            Some((own, its)) if own != its && self.unit(meaning).is_none() => Err(self.header_fault(format!(
                "{}: Treewright does not know this unit, so it cannot compare it with {}; convert the column",
                quoted(self.heading(meaning)),
                quoted(self.heading(other))
            ))),
            _ => Ok(()),
        }
    }
}

/// A 0 beside another value is an empty cell that was filled in.
fn shared(
    columns: &Columns<'_>,
    rows: &[&Row],
    meaning: Meaning,
    unit: Option<&Unit>,
) -> Result<Option<f64>, Fault> {
    let (mut known, mut zero) = (None, None);
    for row in rows {
        let fault = |cause: &str| Err(columns.fault(row, meaning, cause));
        match (known, columns.number_in(row, meaning, unit)?) {
            (_, None) => {}
            (_, Some(0.0)) => zero = zero.or(Some(row)),
            (_, Some(value)) if value < 0.0 => return fault("it must be above 0"),
            (_, Some(value)) if meaning == Meaning::Robots && value.fract() != 0.0 => {
                return fault("it must be a whole number");
            }
            (Some(known), Some(value)) if known != value => {
                return fault(&format!(
                    "another row says {}, and Treewright cannot plan for robots that differ",
                    short(known)
                ));
            }
            (_, value) => known = value,
        }
    }
    zero.filter(|_| known.is_none())
        .map_or(Ok(known), |row| Err(columns.fault(row, meaning, "it must be above 0")))
}

/// Gives `workload` its fleet: what the command line says, or else the sheet.
pub fn equip(
    workload: &mut Workload,
    (columns, rows): (&Columns<'_>, &[&Row]),
    scales: &Scales,
    overrides: &Overrides,
    account: &mut Account,
) -> Result<(), Fault> {
    let symbol = |unit: Option<&Unit>| unit.map_or(String::new(), |unit| format!(" {}", unit.symbol));
    workload.robots = shared(columns, rows, Meaning::Robots, None)?.map(|robots| robots as usize);
    workload.capacity = match overrides.capacity {
        None => shared(columns, rows, Meaning::Capacity, scales.load)?,
        given => given,
    };
    if workload.capacity.is_some() && !columns.has(Meaning::Demand) {
        account.warnings.push(
            "there is a capacity but no demand column, so every load is 0; name one with --column demand=HEADING".to_owned(),
        );
    }
    match workload.capacity {
        Some(capacity) => account.fleet.push(format!("capacity {}{}", short(capacity), symbol(scales.load))),
        None if workload.places.iter().any(|place| place.demand > 0.0) => account.warnings.push(
            "there is no capacity column and no --capacity, so a robot can carry everything".to_owned(),
        ),
        None => {}
    }

    let is_globe = workload.geometry == Geometry::Globe;
    let (speed, unit) = match overrides.speed {
        None => (shared(columns, rows, Meaning::Speed, scales.speed)?, scales.speed),
        given => (given, is_globe.then_some(KM_AN_HOUR)),
    };
    let (speed, unit) = match speed {
        Some(speed) => (speed, unit),
        None if is_globe => {
            account.warnings.push(format!(
                "there is no speed column and no --speed, so robots travel at {USUAL_KM_AN_HOUR} km/h"
            ));
            (USUAL_KM_AN_HOUR, Some(KM_AN_HOUR))
        }
        None => {
            account.warnings.extend((workload.has_clock || columns.unit(Meaning::Service).is_some()).then(|| {
                let length = scales.length.map_or("unit of x and y", |unit| unit.symbol);
                format!("there is no speed column and no --speed, so robots travel 1 {length} a minute; give the distance a minute with --speed, or add a column such as `speed (km/h)`")
            }));
            (1.0, None)
        }
    };
    // Dividing keeps 30 km/h at exactly half a kilometre a minute.
    workload.speed = speed / unit.zip(scales.length).map_or(1.0, |(speed, length)| length.size / speed.size);
    let pace = if workload.has_clock { " a minute" } else { "" };
    let unit = if unit.is_some() {
        symbol(unit)
    } else {
        format!("{}{pace}", symbol(scales.length.filter(|_| workload.has_clock)))
    };
    account.fleet.push(format!("speed {}{unit}", short(speed)));
    Ok(())
}
