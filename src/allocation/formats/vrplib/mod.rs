//! VRPLIB and TSPLIB: `KEY : value` lines and sections, in any order. Nodes count from 1, or all from 0.

mod keys;
mod matrix;

use self::keys::{Key, first_word, is_single_vehicle};
use self::matrix::MatrixFormat;
use super::{LoadedInstance, ReadOptions, count, lines, number};
use crate::allocation::model::instance::{
    FORBIDDEN_DISTANCE, Geometry, Instance, MAX_TASKS, Place, Rounding,
};
use crate::allocation::model::metric::Metric;
use crate::input::{InputError, Source, head, single_line};

const NODE_SECTIONS: [Key; 5] =
    [Key::Coordinates, Key::Demands, Key::Windows, Key::ServiceTimes, Key::Display];
/// Where the longest leg is below this, rounding would leave too little of any to plan with.
const SHORTEST_ROUNDED: f64 = 10.0;
/// Where a typical leg is below this, rounding changes the plan enough to be mentioned.
const COARSELY_ROUNDED: f64 = 5.0;

/// A key's line, and its value or the text of its section.
#[derive(Clone, Copy)]
struct Entry<'a> {
    line: usize,
    text: &'a str,
}

struct Sections<'a> {
    source: &'a Source,
    entries: Vec<Option<Entry<'a>>>,
}

/// A row of a matrix may begin with `inf`.
fn begins_with_number(text: &str) -> bool {
    !text.starts_with(char::is_alphabetic)
        || text.split_whitespace().next().is_some_and(|word| word.parse::<f64>().is_ok())
}

impl<'a> Sections<'a> {
    fn split(source: &'a Source) -> Result<Self, InputError> {
        let offset = |part: &str| part.as_ptr().addr() - source.text.as_ptr().addr();
        let mut entries: Vec<Option<Entry<'a>>> = vec![None; Key::ALL.len()];
        let mut section: Option<(Key, Entry<'a>)> = None;
        for (line, text) in lines(source).take_while(|(_, text)| !text.eq_ignore_ascii_case("EOF")) {
            let end = offset(text) + text.len();
            match section {
                _ if text.starts_with('#') => {}
                Some((key, Entry { line, text: so_far })) if begins_with_number(text) => {
                    entries[key as usize] = Some(Entry { line, text: &source.text[offset(so_far)..end] });
                }
                _ => {
                    let (key, value) = text
                        .split_once(':')
                        .or_else(|| text.split_once([' ', '\t']))
                        .unwrap_or((text, &text[text.len()..]));
                    let key = Key::named(key.trim()).map_err(|cause| source.error_at(line, cause))?;
                    let entry = Entry { line, text: value.trim() };
                    if let Some(earlier) =
                        entries[key as usize].replace(entry).filter(|_| key != Key::Comment)
                    {
                        return Err(source
                            .error_at(line, format!("{key} is given already, on line {}", earlier.line)));
                    }
                    section = key.is_section().then_some((key, entry));
                }
            }
        }
        Ok(Self { source, entries })
    }

    fn value<T>(&self, key: Key, parse: impl Fn(&str) -> Result<T, String>) -> Result<Option<T>, InputError> {
        let parsed = self.entries[key as usize].map(|entry| {
            parse(entry.text).map_err(|cause| self.source.error_at(entry.line, format!("{key}: {cause}")))
        });
        parsed.transpose()
    }

    fn rows(&self, key: Key) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        let rows = self.entries[key as usize]
            .into_iter()
            .flat_map(|entry| (entry.line..).zip(entry.text.lines().map(str::trim)));
        rows.filter(|(_, row)| !row.is_empty() && !row.starts_with('#'))
    }

    fn words(&self, key: Key) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
        self.rows(key).flat_map(|(line, row)| row.split_whitespace().map(move |word| (line, word)))
    }

    fn has(&self, key: Key) -> bool {
        self.entries[key as usize].is_some()
    }

    /// The number of the first node.
    fn first_node(&self) -> usize {
        let mut openings = NODE_SECTIONS.into_iter().filter_map(|key| self.words(key).next());
        usize::from(!openings.any(|(_, node)| node == "0"))
    }

    /// The number of nodes: as stated, or else as many as the sections hold.
    fn size(&self) -> Result<usize, InputError> {
        let within_limits = |size: usize| {
            Some(size)
                .filter(|size| (2..=MAX_TASKS + 1).contains(size))
                .ok_or_else(|| format!("expected a depot and from 1 to {MAX_TASKS} tasks"))
        };
        if let Some(stated) = self.value(Key::Dimension, |text| within_limits(count(text)?))? {
            return Ok(stated);
        }
        let listed =
            NODE_SECTIONS.into_iter().map(|key| self.rows(key).count()).max().filter(|&rows| rows > 0);
        let size = match listed {
            None if self.has(Key::Weights) => {
                self.matrix_format()?.size_for(self.words(Key::Weights).count())
            }
            listed => listed.unwrap_or(0),
        };
        within_limits(size).map_err(|cause| self.source.error(cause))
    }

    /// Hands each node's `N` numbers to `store`. A section that is there must list every node once.
    fn per_node<const N: usize>(
        &self,
        key: Key,
        places: &mut [Place],
        store: fn(&mut Place, [f64; N]),
    ) -> Result<(), InputError> {
        let Some(entry) = self.entries[key as usize] else { return Ok(()) };
        let (mut listed, first) = (vec![None; places.len()], self.first_node());
        for (line, row) in self.rows(key) {
            let fault = |cause: String| self.source.error_at(line, cause);
            let mut words = row.split_whitespace();
            let node = count(words.next().unwrap_or_default()).map_err(fault)?;
            let values: Vec<f64> = words.take(N + 1).map(number).collect::<Result<_, _>>().map_err(fault)?;
            let values =
                values.try_into().map_err(|_| fault(format!("a row of {key} has {} numbers", N + 1)))?;
            let seen = listed.get_mut(node.wrapping_sub(first));
            let seen = seen.ok_or_else(|| {
                fault(format!(
                    "there is no node {node}; they run from {first} to {}",
                    places.len() - 1 + first
                ))
            })?;
            if let Some(earlier) = seen.replace(line) {
                return Err(fault(format!("the id {node} is repeated; line {earlier} has it too")));
            }
            store(&mut places[node - first], values);
            places[node - first].line = line;
        }
        let missing = listed.iter().position(Option::is_none);
        missing.map_or(Ok(()), |node| {
            Err(self.source.error_at(entry.line, format!("{key} has no row for node {}", node + first)))
        })
    }

    fn matrix_format(&self) -> Result<MatrixFormat, InputError> {
        let matrix_format =
            self.value(Key::WeightFormat, |text| first_word(text).parse().map_err(String::from))?;
        matrix_format.filter(|_| self.has(Key::Weights)).ok_or_else(|| {
            self.source.error("EXPLICIT distances need an EDGE_WEIGHT_FORMAT and an EDGE_WEIGHT_SECTION")
        })
    }

    /// With the depot's row and column moved to the front.
    fn matrix(&self, size: usize, depot: usize) -> Result<Vec<f64>, InputError> {
        let first_line = self.entries[Key::Weights as usize].map_or(1, |entry| entry.line);
        let matrix = self.matrix_format()?.read(size, first_line, self.words(Key::Weights));
        let mut matrix = matrix.map_err(|(line, cause)| self.source.error_at(line, cause))?;
        matrix[..(depot + 1) * size].rotate_right(size);
        matrix.chunks_mut(size).for_each(|row| row[..=depot].rotate_right(1));
        Ok(matrix)
    }

    /// Its index among the nodes.
    fn depot(&self, size: usize) -> Result<usize, InputError> {
        let one_depot = |text: &str| match text
            .split_whitespace()
            .filter(|&word| word != "-1")
            .take(2)
            .collect::<Vec<_>>()[..]
        {
            [node] => count(node)?
                .checked_sub(self.first_node())
                .filter(|&node| node < size)
                .ok_or_else(|| format!("there is no node {node}")),
            [] => Ok(0),
            _ => Err("several depots are not supported; Treewright plans for one".to_owned()),
        };
        Ok(self.value(Key::Depots, one_depot)?.unwrap_or(0))
    }
}

/// What `EDGE_WEIGHT_TYPE` says.
#[derive(Clone, Copy, PartialEq)]
enum WeightType {
    Rounded,
    Exact,
    Explicit,
    By(Metric),
}

fn weight_type(text: &str) -> Result<WeightType, String> {
    match &*first_word(text) {
        "EUC_2D" => Ok(WeightType::Rounded),
        "EXACT_2D" => Ok(WeightType::Exact),
        "EXPLICIT" => Ok(WeightType::Explicit),
        other => other.parse().map(WeightType::By).map_err(|_| {
            format!(
                "{other} is not supported; Treewright reads EUC_2D, EXACT_2D, EXPLICIT, {}",
                Metric::NAMES.join(", ")
            )
        }),
    }
}

/// The format's usual rounding suits whole numbers in the hundreds. Where it would spoil a file's legs,
/// this drops it or says so.
fn review_rounding(instance: &mut Instance) -> Option<String> {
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
        return Some(
            "the legs are too short to be rounded as this format usually is, so --rounding exact is used"
                .to_owned(),
        );
    }
    is_coarse
        .then(|| "the legs have fractions, which are rounded away; --rounding exact keeps them".to_owned())
}

pub fn read(source: &Source, overrides: &ReadOptions) -> Result<LoadedInstance, InputError> {
    let file = Sections::split(source)?;
    let is_single_vehicle = file.value(Key::Type, is_single_vehicle)?.unwrap_or(false);
    let usual = if file.has(Key::Weights) { WeightType::Explicit } else { WeightType::Rounded };
    let weight_type = file.value(Key::WeightType, weight_type)?.unwrap_or(usual);
    let size = file.size()?;
    let depot = file.depot(size)?;

    let service = file.value(Key::ServiceTime, number)?.unwrap_or(0.0);
    let mut places = vec![Place { service, line: 1, ..Place::default() }; size];
    // One value for all is for the tasks. Only a section can give the depot one.
    places[depot].service = 0.0;
    file.per_node(Key::Display, &mut places, |place, at| place.position = Some(at))?;
    file.per_node(Key::Coordinates, &mut places, |place, at| place.position = Some(at))?;
    file.per_node(Key::ServiceTimes, &mut places, |place, [service]| place.service = service)?;
    file.per_node(Key::Demands, &mut places, |place, [demand]| place.demand = demand)?;
    file.per_node(Key::Windows, &mut places, |place, [ready, due]| {
        (place.ready, place.due) = (ready, Some(due))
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
        file.value(Key::Name, |name| Ok(single_line(head(name, 100))))?.unwrap_or_else(|| source.stem());
    let mut instance = Instance {
        capacity: file.value(Key::Capacity, number)?,
        robots: file.value(Key::Vehicles, count)?.or(is_single_vehicle.then_some(1)),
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
            format!(
                "the depot is node {}, so the tasks are the other nodes in order",
                depot + file.first_node()
            )
        }),
        (forbidden > 0).then(|| {
            format!("a distance above 1e12 forbids its leg, and the matrix has {forbidden} of them")
        }),
        (rounding != Rounding::Exact && overrides.rounding.is_none())
            .then(|| review_rounding(&mut instance))
            .flatten(),
    ];
    Ok(LoadedInstance::of(instance, warnings.into_iter().flatten().collect()))
}
