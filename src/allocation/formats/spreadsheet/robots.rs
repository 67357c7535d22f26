//! Reads the capacity, number and speed of the robots. Each may be given in any rows, so long as those rows
//! agree.

use super::columns::Columns;
use super::interpretation::Notes;
use super::units::{KILOMETRE, KM_PER_HOUR, Unit, normalised};
use crate::allocation::formats::error::ReadError;
use crate::allocation::formats::loaded::Warning;
use crate::allocation::formats::options::{ColumnRole, ReadOptions};
use crate::allocation::formats::tokens::quoted;
use crate::allocation::model::instance::{Geometry, Instance, number_text};
use crate::input::sheet::Row;

/// The speed between latitudes and longitudes, if neither the sheet nor the caller gives one.
const DEFAULT_KM_PER_HOUR: f64 = 30.0;

/// The units that the instance's values are converted to. `None` where the sheet names no unit.
pub struct SheetUnits {
    pub length: Option<&'static Unit>,
    pub load: Option<&'static Unit>,
    pub speed: Option<&'static Unit>,
}

impl SheetUnits {
    pub fn of(columns: &Columns<'_>, rows: &[&Row], geometry: &Geometry) -> Result<Self, ReadError> {
        let among =
            |roles: [ColumnRole; 2]| roles.into_iter().find_map(|role| columns.unit_among(rows, role));
        let speed = columns.unit_among(rows, ColumnRole::Speed);
        if columns.get(ColumnRole::Speed).is_some_and(|column| !column.unit.is_empty()) && speed.is_none() {
            let heading = quoted(columns.heading(ColumnRole::Speed));
            return Err(columns.header_error(format!("{heading}: a speed is in km/h, mph, m/s or m/min")));
        }
        columns.check_comparable(ColumnRole::Demand, ColumnRole::Capacity)?;
        columns.check_comparable(ColumnRole::Capacity, ColumnRole::Demand)?;
        [ColumnRole::X, ColumnRole::Y]
            .into_iter()
            .try_for_each(|axis| columns.check_comparable(axis, ColumnRole::Speed))?;
        let load = among([ColumnRole::Demand, ColumnRole::Capacity]);
        Ok(match geometry {
            Geometry::Globe => Self { length: Some(KILOMETRE), load, speed: speed.or(Some(KM_PER_HOUR)) },
            _ => Self {
                length: among([ColumnRole::X, ColumnRole::Y]).or(speed.map(Unit::length_of_speed)),
                load,
                speed,
            },
        })
    }
}

impl Columns<'_> {
    /// Refuses a column whose unit is unknown, if its values must be compared with those of the column
    /// `other`, which names a different unit.
    fn check_comparable(&self, role: ColumnRole, other: ColumnRole) -> Result<(), ReadError> {
        const REMARKS: &str = "unit units pcs pieces items qty max total each optional required int number";
        let unit_of = |role| {
            let is_unit = |word: &&str| {
                !word.is_empty()
                    && !word.contains(' ')
                    && !REMARKS.split(' ').any(|remark| remark == normalised(word))
            };
            self.get(role).map(|column| &*column.unit).filter(is_unit).map(normalised)
        };
        match unit_of(role).zip(unit_of(other)) {
            Some((own, its)) if own != its && self.unit(role).is_none() => Err(self.header_error(format!(
                "{}: Treewright does not know this unit, so it cannot compare it with {}; convert the column",
                quoted(self.heading(role)),
                quoted(self.heading(other))
            ))),
            _ => Ok(()),
        }
    }
}

/// The one value that the rows give for `role`. If some rows have a value, a 0 in the others is taken for
/// an empty cell.
fn common_value(
    columns: &Columns<'_>,
    rows: &[&Row],
    role: ColumnRole,
    unit: Option<&Unit>,
) -> Result<Option<f64>, ReadError> {
    let (mut known, mut zero) = (None, None);
    for row in rows {
        let cell_error = |cause: &str| Err(columns.cell_error(row, role, cause));
        match (known, columns.number_in(row, role, unit)?) {
            (_, None) => {}
            (_, Some(0.0)) => zero = zero.or(Some(row)),
            (_, Some(value)) if value < 0.0 => return cell_error("it must be above 0"),
            (_, Some(value)) if role == ColumnRole::Robots && value.fract() != 0.0 => {
                return cell_error("it must be a whole number");
            }
            (Some(known), Some(value)) if known != value => {
                return cell_error(&format!(
                    "another row says {}, and Treewright cannot plan for robots that differ",
                    number_text(known)
                ));
            }
            (_, value) => known = value,
        }
    }
    zero.filter(|_| known.is_none())
        .map_or(Ok(known), |row| Err(columns.cell_error(row, role, "it must be above 0")))
}

/// Sets the number, capacity and speed of the instance's robots. The options come before the sheet.
pub fn set_robots(
    instance: &mut Instance,
    (columns, rows): (&Columns<'_>, &[&Row]),
    units: &SheetUnits,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Result<(), ReadError> {
    let symbol = |unit: Option<&Unit>| unit.map_or(String::new(), |unit| format!(" {}", unit.symbol));
    instance.robots = common_value(columns, rows, ColumnRole::Robots, None)?.map(|robots| robots as usize);
    instance.capacity = match options.capacity {
        None => common_value(columns, rows, ColumnRole::Capacity, units.load)?,
        given => given,
    };
    if instance.capacity.is_some() && !columns.has(ColumnRole::Demand) {
        notes.warnings.push(Warning::NoDemandColumn);
    }
    match instance.capacity {
        Some(capacity) => {
            notes.robots.push(format!("capacity {}{}", number_text(capacity), symbol(units.load)))
        }
        None if instance.places.iter().any(|place| place.demand > 0.0) => {
            notes.warnings.push(Warning::NoCapacity)
        }
        None => {}
    }

    let is_globe = instance.geometry == Geometry::Globe;
    let (speed, unit) = match options.speed {
        None => (common_value(columns, rows, ColumnRole::Speed, units.speed)?, units.speed),
        given => (given, is_globe.then_some(KM_PER_HOUR)),
    };
    let (speed, unit) = match speed {
        Some(speed) => (speed, unit),
        None if is_globe => {
            notes.warnings.push(Warning::DefaultSpeed { km_per_hour: DEFAULT_KM_PER_HOUR });
            (DEFAULT_KM_PER_HOUR, Some(KM_PER_HOUR))
        }
        None => {
            if instance.has_clock || columns.unit(ColumnRole::Service).is_some() {
                let length_unit = units.length.map_or("unit of x and y", |unit| unit.symbol);
                notes.warnings.push(Warning::UnitSpeed { length_unit });
            }
            (1.0, None)
        }
    };
    // Dividing keeps 30 km/h at exactly half a kilometre a minute.
    instance.speed = speed / unit.zip(units.length).map_or(1.0, |(speed, length)| length.size / speed.size);
    let pace = if instance.has_clock { " a minute" } else { "" };
    let unit = if unit.is_some() {
        symbol(unit)
    } else {
        format!("{}{pace}", symbol(units.length.filter(|_| instance.has_clock)))
    };
    notes.robots.push(format!("speed {}{unit}", number_text(speed)));
    Ok(())
}
