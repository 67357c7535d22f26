//! What the program says about patrols: which flag would mend a fault, and which vertices are out of reach.

use super::Worded;
use crate::patrol::formats::error::{CoarseningError, ReadError};
use crate::patrol::formats::loaded_map::Warning;
use crate::patrol::formats::waypoints::ExportWarning;
use crate::patrol::{Error, Map, Patrol};

impl Worded for Error {}

impl Worded for ReadError {
    fn worded(&self) -> String {
        let advice = match self {
            Self::Coarsening { cause: CoarseningError::NoFreeSpace { .. }, .. } => {
                "; check negate, free_thresh, --clearance and --grey-is-free"
            }
            Self::Coarsening { cause: CoarseningError::CellTooSmall(_), .. } => "; choose a larger --cell",
            _ => "",
        };
        format!("{self}{advice}")
    }
}

impl Worded for Warning {
    fn worded(&self) -> String {
        let advice = match self {
            Self::UnstatedCosts => "; to plan by the lengths, add --costs-from-coordinates",
            Self::GreyLeftOut { .. } => "; if it is floor, add --grey-is-free",
            Self::AreasLeftOut(_) => {
                ". --start X,Y chooses another area, and a smaller --clearance passes narrower gaps"
            }
            _ => "",
        };
        format!("{self}{advice}")
    }
}

impl Worded for ExportWarning {
    fn worded(&self) -> String {
        let advice = match self {
            Self::CostsAreNotDistances => "; if the legs are straight, plan with --costs-from-coordinates",
            _ => "",
        };
        format!("{self}{advice}")
    }
}

/// Names the vertices that no robot can reach and return from, if there are any.
pub fn shortfall(patrol: &Patrol) -> Option<String> {
    const MAX_NAMED: usize = 12;
    let count = patrol.unreachable.len();
    let mut names: Vec<String> =
        patrol.unreachable.iter().take(MAX_NAMED).map(|&vertex| vertex_label(&patrol.map, vertex)).collect();
    names.extend((count > MAX_NAMED).then(|| format!("and {} more", count - MAX_NAMED)));
    let (what, they) = if count == 1 { ("vertex", "it counts") } else { ("vertices", "they count") };
    (count > 0).then(|| {
        format!(
            "{what} {}: unreachable from the start, or with no way back, so {they} as unguarded",
            names.join(", ")
        )
    })
}

/// A vertex's number, with its name or its place in the floor plan so that a person can find it.
fn vertex_label(map: &Map, vertex: usize) -> String {
    match (&map.vertices[vertex].name, map.floor.as_ref().and_then(|floor| floor.tile_of(vertex))) {
        (Some(name), _) => format!("{vertex} ({name})"),
        (_, Some((column, row))) => format!("{vertex} (row {}, column {})", row + 1, column + 1),
        _ => vertex.to_string(),
    }
}
