//! Reads the position of a row: x and y, or latitude and longitude in two cells or in one.

use super::columns::Columns;
use super::degrees::{EAST_WEST, NORTH_SOUTH, degrees, pair};
use super::units::{Unit, normalised};
use crate::allocation::formats::error::{OptionsError, ReadError};
use crate::allocation::formats::options::ColumnRole;
use crate::allocation::formats::tokens::quoted;
use crate::allocation::model::instance::Geometry;
use crate::input::sheet::Row;

impl Columns<'_> {
    /// Whether the sheet's places are on a plane or on the globe. It fails if no columns give positions.
    pub fn geometry(&self) -> Result<Geometry, ReadError> {
        match self.axes() {
            [] => Err(self.options_error(Some(self.sheet.header.line), OptionsError::NoCoordinates)),
            [ColumnRole::X, ..] => Ok(Geometry::Plane),
            _ => Ok(Geometry::Globe),
        }
    }

    /// The roles of the columns that give a row's position. It is empty if the sheet has none.
    pub fn axes(&self) -> &'static [ColumnRole] {
        let ways: [&[ColumnRole]; 3] = [
            &[ColumnRole::X, ColumnRole::Y],
            &[ColumnRole::Longitude, ColumnRole::Latitude],
            &[ColumnRole::Position],
        ];
        ways.into_iter().find(|axes| axes.iter().all(|&axis| self.has(axis))).unwrap_or_default()
    }

    /// A row's x and y in `unit`, or its longitude and latitude.
    pub fn position(&self, row: &Row, unit: Option<&Unit>) -> Result<[f64; 2], ReadError> {
        let empty = |axis| self.cell_error(row, axis, "it is empty");
        let coordinate = |axis| match axis {
            ColumnRole::X | ColumnRole::Y => self.number_in(row, axis, unit)?.ok_or_else(|| empty(axis)),
            _ => self.angle(row, axis)?.ok_or_else(|| empty(axis)),
        };
        if let &[across, up] = self.axes() {
            return Ok([coordinate(across)?, coordinate(up)?]);
        }
        let cell = self.cell(row, ColumnRole::Position).ok_or_else(|| empty(ColumnRole::Position))?;
        let unreadable =
            || format!("{} is not a latitude and a longitude, such as 52.37, 4.89", quoted(cell));
        let [first, second] =
            pair(cell).ok_or_else(|| self.cell_error(row, ColumnRole::Position, unreadable()))?;
        let heading = normalised(self.heading(ColumnRole::Position));
        let is_longitude_first =
            ["lonlat", "lnglat", "longlat", "longitudelat"].iter().any(|order| heading.contains(order));
        Ok(if is_longitude_first { [first, second] } else { [second, first] })
    }

    /// A row's latitude or longitude in degrees, from the column with the role `axis`.
    pub fn angle(&self, row: &Row, axis: ColumnRole) -> Result<Option<f64>, ReadError> {
        let halves = if matches!(axis, ColumnRole::Latitude | ColumnRole::DepotLatitude) {
            NORTH_SOUTH
        } else {
            EAST_WEST
        };
        let read = |cell| {
            degrees(cell, halves).ok_or_else(|| {
                self.cell_error(row, axis, format!("{} is not a number of degrees", quoted(cell)))
            })
        };
        self.cell(row, axis).map(read).transpose()
    }
}
