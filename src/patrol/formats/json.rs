//! Treewright's own JSON map format, read and written. A saved plan holds its map in this format too.

use std::collections::{HashMap, HashSet};
use std::fmt::Display;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, Serializer};
use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::loaded_map::{LoadedMap, Warning};
use super::{floor_plan, shapes};
use crate::input::{InputError, Source, json, single_line, truncate};
use crate::patrol::model::map::{self, MAX_COST, MAX_EDGES, Map, Point, Vertex};
use crate::patrol::model::scenario::{Intruder, Objective, Scenario};
use crate::patrol::plan::VERSION;

/// The fields of a JSON map. Most stay as raw text until they are used, so that an error in one can name its
/// line.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Document<'a> {
    #[serde(rename = "version")]
    _version: Option<u32>,
    title: Option<String>,
    #[serde(borrow)]
    floor: Option<&'a RawValue>,
    vertices: Option<&'a RawValue>,
    edges: Option<&'a RawValue>,
    one_way: Option<&'a RawValue>,
    weights: Option<&'a RawValue>,
    start: Option<&'a RawValue>,
    metres_per_cost: Option<&'a RawValue>,
    outline: Option<&'a RawValue>,
    robots: Option<usize>,
    intruder: Option<Intruder>,
    attack_time: Option<u64>,
    objective: Option<Objective>,
}

/// One item of `vertices`, in its longest form.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct VertexEntry {
    name: Option<String>,
    x: Option<f64>,
    y: Option<f64>,
    weight: Option<f64>,
}

pub fn read(source: &Source) -> Result<LoadedMap, InputError> {
    build(json::parse_versioned(source, VERSION)?, source)
}

/// Parses the raw parts of a document, and gives each error its line.
struct JsonReader<'a>(&'a Source);

impl JsonReader<'_> {
    /// An error on the line where `part` begins.
    fn error(&self, part: &RawValue, cause: impl Display) -> InputError {
        self.0.error_in(part.get(), cause)
    }

    fn value<T: DeserializeOwned>(&self, part: &RawValue) -> Result<T, InputError> {
        serde_json::from_str(part.get()).map_err(|error| self.error(part, json::cause(&error)))
    }

    /// The items of a list of at most `limit`, which an error calls `what`. A missing list is empty.
    fn list<'a>(
        &self,
        part: Option<&'a RawValue>,
        limit: usize,
        what: &str,
    ) -> Result<Vec<&'a RawValue>, InputError> {
        let Some(part) = part else { return Ok(Vec::new()) };
        let parse_error = |error| self.error(part, json::cause(&error));
        // The items are counted before they are stored, so that a huge list takes no memory.
        let count =
            serde_json::from_str::<Vec<serde::de::IgnoredAny>>(part.get()).map_err(parse_error)?.len();
        if count > limit {
            return Err(self.error(part, format!("it has {count} {what}, and the limit is {limit}")));
        }
        serde_json::from_str(part.get()).map_err(parse_error)
    }

    fn floor(&self, part: &RawValue, title: String) -> Result<Map, InputError> {
        let parts = self.list(Some(part), floor_plan::MAX_SIDE, "rows")?;
        let rows: Vec<String> = parts.iter().map(|row| self.value(row)).collect::<Result<_, _>>()?;
        let (floor, start) = floor_plan::parse(&rows.iter().map(String::as_str).collect::<Vec<_>>())
            .map_err(|error| self.error(error.row().map_or(part, |row| parts[row]), error))?;
        Map::from_floor(floor, title, start.unwrap_or(0)).map_err(|cause| self.error(part, cause))
    }

    /// Reads a count, or a list of `[x, y]` pairs, names or objects. Vertices without coordinates are laid
    /// out in a circle.
    fn vertices(&self, part: &RawValue) -> Result<Vec<Vertex>, InputError> {
        if !part.get().starts_with('[') {
            let count = self.value(part)?;
            map::check_vertex_count(count).map_err(|cause| self.error(part, cause))?;
            return Ok(shapes::circle(count).map(Vertex::at).collect());
        }
        let parts = self.list(Some(part), map::MAX_VERTICES, "vertices")?;
        map::check_vertex_count(parts.len()).map_err(|cause| self.error(part, cause))?;
        let mut names = HashSet::new();
        let mut have_coordinates = None;
        let vertex = |(part, on_circle): (&&RawValue, Point)| {
            let entry = match part.get().chars().next() {
                Some('[') => self.value(part).map(|[x, y]: Point| VertexEntry {
                    name: None,
                    x: Some(x),
                    y: Some(y),
                    weight: None,
                })?,
                Some('"') => VertexEntry { name: self.value(part)?, x: None, y: None, weight: None },
                _ => self.value(part)?,
            };
            let position = entry.x.zip(entry.y).map(Point::from);
            if entry.x.is_some() != entry.y.is_some()
                || *have_coordinates.get_or_insert(position.is_some()) != position.is_some()
            {
                return Err(self.error(part, "give x and y for every vertex, or for none"));
            }
            let name = entry.name.as_deref().map(single_line);
            if let Some(name) = name.as_ref().filter(|name| !names.insert(name.to_lowercase())) {
                return Err(self.error(part, format!("two vertices are called `{name}`")));
            }
            let vertex =
                Vertex { position: position.unwrap_or(on_circle), risk: entry.weight.unwrap_or(1.0), name };
            vertex.check().map(|()| vertex).map_err(|cause| self.error(part, cause))
        };
        parts.iter().zip(shapes::circle(parts.len())).map(vertex).collect()
    }

    /// Reads a map that lists its vertices and edges. Also returns the edges that state no cost.
    fn graph(
        &self,
        document: &Document<'_>,
        vertices: &RawValue,
        title: String,
    ) -> Result<(Map, Vec<[usize; 2]>), InputError> {
        let mut map = Map::without_edges(title, self.vertices(vertices)?);
        let weights = self.list(document.weights, map::MAX_VERTICES, "weights")?;
        if let Some(part) = document.weights.filter(|_| weights.len() != map.vertex_count()) {
            return Err(self.error(
                part,
                format!("it has {} weights for {} vertices", weights.len(), map.vertex_count()),
            ));
        }
        for (vertex, part) in map.vertices.iter_mut().zip(weights) {
            vertex.risk = self.value(part)?;
            vertex.check().map_err(|cause| self.error(part, cause))?;
        }
        let (names, mut unstated) = (VertexNames::of(&map), Vec::new());
        for (list, connect) in
            [(document.edges, Map::add_edge as fn(&mut Map, _, _, _)), (document.one_way, Map::add_arc)]
        {
            for part in self.list(list, MAX_EDGES, "edges")? {
                let parts = self.list(Some(part), 3, "parts")?;
                let [from, to, rest @ ..] = &parts[..] else {
                    return Err(self.error(part, "an edge is [from, to] or [from, to, cost]"));
                };
                let cost: f64 = rest.first().map_or(Ok(1.0), |cost| self.value(cost))?;
                if cost.fract() != 0.0 || !(1.0..=MAX_COST.into()).contains(&cost) {
                    return Err(self.error(part, format!("a cost is a whole number from 1 to {MAX_COST}")));
                }
                let (from, to) = (self.vertex(from, &map, &names)?, self.vertex(to, &map, &names)?);
                connect(&mut map, from, to, cost as u32);
                unstated.extend((rest.is_empty() && from != to).then_some([from, to]));
            }
        }
        Ok((map, unstated))
    }

    /// Reads a reference to a vertex, by number or by name.
    fn vertex(&self, part: &RawValue, map: &Map, names: &VertexNames) -> Result<usize, InputError> {
        if !part.get().starts_with('"') {
            return map.find_vertex(truncate(part.get(), 30)).map_err(|cause| self.error(part, cause));
        }
        let name: String = self.value(part)?;
        names.0.get(&name.to_lowercase()).map_or_else(
            || map.find_vertex(&name).map_err(|cause| self.error(part, cause)),
            |&number| Ok(number),
        )
    }
}

/// The number of each named vertex, by its name in lower case.
struct VertexNames(HashMap<String, usize>);

impl VertexNames {
    fn of(map: &Map) -> Self {
        let named = map
            .vertices
            .iter()
            .enumerate()
            .filter_map(|(number, vertex)| Some((vertex.name.as_ref()?, number)));
        Self(named.map(|(name, number)| (name.to_lowercase(), number)).collect())
    }
}

/// Makes the map that `document`, which is all or part of `source`, describes.
pub fn build(document: Document<'_>, source: &Source) -> Result<LoadedMap, InputError> {
    let reader = JsonReader(source);
    let title = document.title.as_deref().map_or_else(|| source.stem(), single_line);
    let (mut map, unstated) =
        match (document.floor, document.vertices, document.edges.or(document.one_way).or(document.weights)) {
            (Some(floor), None, None) => (reader.floor(floor, title)?, Vec::new()),
            (None, Some(vertices), _) => reader.graph(&document, vertices, title)?,
            _ => {
                return Err(
                    source.error("a map has either `vertices` with `edges` and `weights`, or a `floor`")
                );
            }
        };
    if let Some(part) = document.start {
        map.start = reader.vertex(part, &map, &VertexNames::of(&map))?;
    }
    if let Some(part) = document.metres_per_cost {
        let scale = Some(reader.value(part)?).filter(|scale| (1e-6..=1e6).contains(scale));
        let metres_per_cost = scale.ok_or_else(|| reader.error(part, "expected metres from 1e-6 to 1e6"))?;
        map = if map.floor.is_some() {
            map.with_tile_size(metres_per_cost)
        } else {
            Map { metres_per_cost, ..map }
        };
    }
    for part in reader.list(document.outline, MAX_EDGES, "points")? {
        let point = Vertex::at(reader.value(part)?);
        point.check().map_err(|cause| reader.error(part, cause))?;
        map.outline.push(point.position);
    }
    let is_not_unit_length =
        |&[from, to]: &[usize; 2]| (map.metres(from, to) / map.metres_per_cost - 1.0).abs() > 0.1;
    let warning = (unstated.iter().any(is_not_unit_length) && shapes::has_coordinates(&map))
        .then_some(Warning::UnstatedCosts);
    let Document { robots, intruder, attack_time, objective, .. } = document;
    map.suggested = Scenario { robots, intruder, attack_time, objective };
    Ok(LoadedMap { map, warnings: Vec::from_iter(warning) })
}

impl Serialize for Map {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut document = json!({
            "version": VERSION, "title": self.title, "start": self.start, "metres_per_cost": self.metres_per_cost
        });
        if let Some(floor) = &self.floor {
            document["floor"] = json!(floor_plan::to_rows(floor));
            return document.serialize(serializer);
        }
        let vertex = |Vertex { position, name, .. }: &Vertex| {
            name.as_ref().map_or_else(
                || json!(position),
                |name| json!({"name": name, "x": position[0], "y": position[1]}),
            )
        };
        let (both_ways, one_way): (Vec<_>, Vec<_>) =
            self.arcs().partition(|&(from, to, cost)| self.cost(to, from) == Some(cost));
        document["vertices"] = self.vertices.iter().map(vertex).collect::<Value>();
        document["weights"] = self.vertices.iter().map(|vertex| vertex.risk).collect();
        document["edges"] = json!(both_ways.into_iter().filter(|edge| edge.0 < edge.1).collect::<Vec<_>>());
        document["one_way"] = json!(one_way);
        document["outline"] = json!(self.outline);
        document.serialize(serializer)
    }
}
