//! Finds the row that is the depot, and refuses rows that are neither the depot nor a task that can be
//! planned.

use super::columns::{Columns, parse_bool};
use super::degrees;
use super::interpretation::Notes;
use super::rows::words_of;
use super::units::normalised;
use crate::allocation::formats::error::{OptionsError, ReadError};
use crate::allocation::formats::loaded::Warning;
use crate::allocation::formats::options::ColumnRole;
use crate::allocation::formats::tokens::quoted;
use crate::allocation::model::instance::Geometry;
use crate::input::sheet::Row;

const DEPOT: [&str; 4] = ["depot", "dépôt", "depósito", "deposito"];
/// Together with `Depot`, these words make the name of a chain of shops, which is a customer.
const SHOP_CHAINS: [&str; 3] = ["home", "office", "restaurant"];
/// These words mark the depot only in a sheet that has no row called `depot`.
const LIKE_A_DEPOT: [&str; 11] = [
    "warehouse",
    "hub",
    "base",
    "hq",
    "headquarters",
    "dc",
    "distribution",
    "lager",
    "origin",
    "start",
    "almacén",
];
/// The values of a `type` column for a task, and below for a robot, a pickup and the end of a route.
const TASK: [&str; 8] = ["task", "job", "stop", "customer", "client", "delivery", "dropoff", "drop"];
const ROBOT: [&str; 9] = ["robot", "vehicle", "truck", "van", "driver", "agent", "agv", "amr", "drone"];
const PICKUP: [&str; 6] = ["pickup", "pickups", "collection", "collect", "return", "backhaul"];
const END: [&str; 3] = ["end", "finish", "enddepot"];
/// Once there are this many warnings, no more are added about single rows.
const MAX_WARNINGS: usize = 10;

/// How surely a row is the depot, the surest first.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
enum DepotEvidence {
    /// It is called just `depot`, or a column marks it as the depot.
    Stated,
    /// Its name includes the word, as `Main depot` does.
    InItsName,
    /// Its name suggests a depot, as `Warehouse` does.
    Hinted,
}

#[derive(Clone, Copy)]
pub enum Depot<'a> {
    Row(&'a Row),
    /// The x and y, or the longitude and latitude, of a depot that has no row.
    At([f64; 2]),
}

impl<'a> Depot<'a> {
    pub fn row(self) -> Option<&'a Row> {
        if let Self::Row(row) = self { Some(row) } else { None }
    }
}

struct DepotFinder<'a> {
    columns: &'a Columns<'a>,
    /// Whether any row has a demand. If so, a row without one is more likely to be a depot.
    has_demands: bool,
}

impl DepotFinder<'_> {
    fn row_type(&self, row: &Row) -> String {
        normalised(self.columns.cell(row, ColumnRole::RowType).unwrap_or_default())
    }

    /// What messages call a row.
    fn label(&self, row: &Row) -> String {
        let label = [ColumnRole::Name, ColumnRole::Id, ColumnRole::RowType]
            .into_iter()
            .find_map(|role| self.columns.cell(row, role));
        label.map_or("this row".to_owned(), quoted)
    }

    fn has_demand(columns: &Columns<'_>, row: &Row) -> bool {
        columns
            .quantity(row, ColumnRole::Demand)
            .is_ok_and(|demand| demand.is_some_and(|(value, _)| value > 0.0))
    }

    fn evidence(&self, row: &Row) -> Option<DepotEvidence> {
        let labels = || {
            [ColumnRole::RowType, ColumnRole::Id, ColumnRole::Name]
                .into_iter()
                .filter_map(|role| self.columns.cell(row, role))
        };
        let mentions = |words: &[&str]| labels().flat_map(words_of).any(|word| words.contains(&&*word));
        let flag = self.columns.cell(row, ColumnRole::IsDepot).and_then(parse_bool);
        match () {
            () if flag == Some(true) || labels().any(|label| DEPOT.contains(&&*normalised(label))) => {
                Some(DepotEvidence::Stated)
            }
            () if flag.is_some()
                || TASK.contains(&&*self.row_type(row))
                || Self::has_demand(self.columns, row) =>
            {
                None
            }
            () if mentions(&DEPOT) && !mentions(&SHOP_CHAINS) => Some(DepotEvidence::InItsName),
            () => mentions(&LIKE_A_DEPOT).then_some(DepotEvidence::Hinted),
        }
    }

    /// Whether a row is surely a second depot. `first` is the evidence for the row that was chosen as the
    /// depot.
    fn is_second_depot(&self, row: &Row, first: Option<DepotEvidence>) -> bool {
        let name = self.columns.cell(row, ColumnRole::Name).or(self.columns.cell(row, ColumnRole::Id));
        let leads = name.and_then(|name| words_of(name).next()).is_some_and(|word| DEPOT.contains(&&*word));
        match self.evidence(row) {
            Some(DepotEvidence::Stated) => true,
            Some(DepotEvidence::InItsName) => {
                self.has_demands
                    || leads
                    || first == Some(DepotEvidence::InItsName)
                    || self.row_type(row).contains("depot")
            }
            Some(DepotEvidence::Hinted) => {
                first == Some(DepotEvidence::Hinted)
                    && (self.has_demands || LIKE_A_DEPOT.contains(&&*self.row_type(row)))
            }
            None => false,
        }
    }

    /// The depot's position, if the rows give it in columns such as `depot latitude`. They must all agree.
    fn in_columns(&self, rows: &[&Row]) -> Result<Option<[f64; 2]>, ReadError> {
        let mut found = None;
        for row in rows {
            let [east, north] = [ColumnRole::DepotLongitude, ColumnRole::DepotLatitude]
                .map(|axis| self.columns.angle(row, axis));
            let Some(at) = east?.zip(north?).map(<[f64; 2]>::from) else { continue };
            if *found.get_or_insert(at) != at {
                let cause = "it differs from the rows above; Treewright cannot plan for tasks that are carried from different places";
                return Err(self.columns.cell_error(row, ColumnRole::DepotLatitude, cause));
            }
        }
        Ok(found)
    }

    /// The depot that the caller names: a row by its id or name, or else a pair of coordinates.
    fn named<'a>(&self, rows: &[&'a Row], asked: &str) -> Result<Depot<'a>, ReadError> {
        let is_it = |row: &&Row| {
            [ColumnRole::Id, ColumnRole::Name]
                .into_iter()
                .filter_map(|role| self.columns.cell(row, role))
                .any(|label| label.to_lowercase() == asked.trim().to_lowercase())
        };
        let is_flat = self.columns.geometry()? == Geometry::Plane;
        let place = || {
            degrees::pair(asked)
                .map(|[first, second]| Depot::At(if is_flat { [first, second] } else { [second, first] }))
        };
        rows.iter().copied().find(is_it).map(Depot::Row).or_else(place).ok_or_else(|| {
            self.columns.options_error(None, OptionsError::UnknownDepot { name: asked.to_owned() })
        })
    }

    /// The depot that the sheet itself suggests. If the evidence is weak, this adds a warning.
    fn guess<'a>(&self, rows: &[&'a Row], notes: &mut Notes) -> Result<Depot<'a>, ReadError> {
        let best =
            rows.iter().enumerate().filter_map(|(index, row)| Some((self.evidence(row)?, index))).min();
        let hinted = rows.iter().filter(|row| self.evidence(row) == Some(DepotEvidence::Hinted)).count();
        let (index, label) = match (best, self.in_columns(rows)?) {
            (Some((DepotEvidence::InItsName, index)), _) if hinted > 0 => {
                (index, Some(self.label(rows[index])))
            }
            (Some((DepotEvidence::Stated | DepotEvidence::InItsName, index)), _) => {
                return Ok(Depot::Row(rows[index]));
            }
            (_, Some(at)) => return Ok(Depot::At(at)),
            (Some((_, index)), _) if hinted == 1 || self.has_demands => {
                (index, Some(self.label(rows[index])))
            }
            _ if Self::has_demand(self.columns, rows[0]) => {
                let has_x_and_y = self.columns.geometry()? == Geometry::Plane;
                return Err(self
                    .columns
                    .options_error(Some(rows[0].line), OptionsError::NoDepot { has_x_and_y }));
            }
            _ => (0, None),
        };
        notes.warnings.push(Warning::DepotGuessed { line: rows[index].line, label });
        Ok(Depot::Row(rows[index]))
    }

    /// Refuses rows whose `type` asks for something that cannot be planned. A sheet of pickups alone is
    /// fine: as with deliveries alone, a robot's greatest load is the sum of its route's demands.
    fn check_row_types(&self, tasks: &[&Row]) -> Result<(), ReadError> {
        let is_pickup = |row: &Row| {
            let row_type = self.row_type(row);
            PICKUP.contains(&&*row_type) || row_type.contains("pickup") || row_type == "p"
        };
        let is_mixed = !tasks.iter().all(|row| is_pickup(row));
        let unsupported =
            |row: &Row| match self.row_type(row).trim_end_matches(|last: char| last.is_ascii_digit()) {
                row_type if ROBOT.contains(&row_type) && !Self::has_demand(self.columns, row) => {
                    Some("robots with a start of their own: all leave from the depot")
                }
                row_type if END.contains(&row_type) => Some("routes that end away from the depot"),
                _ if is_mixed && is_pickup(row) => Some("pickups beside deliveries"),
                _ => None,
            };
        tasks.iter().find_map(|row| Some((row, unsupported(row)?))).map_or(Ok(()), |(row, what)| {
            let row_type = quoted(self.columns.cell(row, ColumnRole::RowType).unwrap_or_default());
            Err(self.columns.error_at(
                row.line,
                format!("{} is of type {row_type}, and Treewright cannot plan for {what}", self.label(row)),
            ))
        })
    }
}

/// Finds the depot and takes it out of `rows`, so that only tasks are left. `rows` must not be empty.
pub fn take<'a>(
    columns: &Columns<'_>,
    rows: &mut Vec<&'a Row>,
    asked: Option<&str>,
    notes: &mut Notes,
) -> Result<Depot<'a>, ReadError> {
    let finder =
        DepotFinder { columns, has_demands: rows.iter().any(|row| DepotFinder::has_demand(columns, row)) };
    let depot = match asked {
        Some(asked) => finder.in_columns(rows).and(finder.named(rows, asked))?,
        None => finder.guess(rows, notes)?,
    };
    rows.retain(|row| depot.row().is_none_or(|depot| depot.line != row.line));
    let (first, at) = match depot {
        Depot::Row(row) => (finder.evidence(row), columns.position(row, None).ok()),
        Depot::At(at) => (None, Some(at)),
    };
    // Sheets that list a round trip often end with the depot again.
    let is_same_again = |row: &Row| {
        let times = [ColumnRole::Ready, ColumnRole::Due, ColumnRole::Window, ColumnRole::Service];
        let adds_nothing = |role| {
            columns.cell(row, role).is_none_or(|cell| {
                cell == "0" || depot.row().is_some_and(|depot| columns.cell(depot, role) == Some(cell))
            })
        };
        (finder.is_second_depot(row, first) || END.contains(&&*finder.row_type(row)))
            && columns.position(row, None).ok() == at
            && times.into_iter().all(adds_nothing)
    };
    rows.extract_if(.., |row| is_same_again(row)).for_each(|row| notes.skip_row(row, "the depot again"));
    for row in rows.iter() {
        let label = finder.label(row);
        if finder.is_second_depot(row, first) {
            let beside = depot.row().map_or(String::new(), |depot| {
                format!(" beside {} on line {}", finder.label(depot), depot.line)
            });
            return Err(columns.error_at(
                row.line,
                format!("{label} is a second depot{beside}, and Treewright plans for one"),
            ));
        }
        let is_robot =
            words_of(&label).all(|word| ROBOT.contains(&&*word)) && label.contains(char::is_alphabetic);
        if (is_robot || finder.evidence(row) == Some(DepotEvidence::InItsName))
            && finder.row_type(row).is_empty()
            && !DepotFinder::has_demand(columns, row)
            && notes.warnings.len() < MAX_WARNINGS
        {
            notes.warn(format!(
                "line {}: {label} is visited as a task; there is one depot, and every robot leaves from it",
                row.line
            ));
        }
    }
    finder.check_row_types(rows).map(|()| depot)
}
