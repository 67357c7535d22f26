//! The keys of VRPLIB and TSPLIB files: those that are read, and why the others are not.

use super::error::KeyError;
use crate::input::{is_misspelling, parse_by_name, truncate};

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "SCREAMING_SNAKE_CASE")]
pub enum Key {
    Name,
    Comment,
    Type,
    Dimension,
    Capacity,
    Vehicles,
    ServiceTime,
    #[strum(serialize = "EDGE_WEIGHT_TYPE")]
    WeightType,
    #[strum(serialize = "EDGE_WEIGHT_FORMAT")]
    WeightFormat,
    #[strum(serialize = "NODE_COORD_TYPE")]
    CoordinateType,
    #[strum(serialize = "DISPLAY_DATA_TYPE")]
    DisplayType,
    #[strum(serialize = "NODE_COORD_SECTION")]
    Coordinates,
    #[strum(serialize = "DISPLAY_DATA_SECTION")]
    Display,
    #[strum(serialize = "EDGE_WEIGHT_SECTION")]
    Weights,
    #[strum(serialize = "DEMAND_SECTION")]
    Demands,
    #[strum(serialize = "TIME_WINDOW_SECTION")]
    Windows,
    #[strum(serialize = "SERVICE_TIME_SECTION")]
    ServiceTimes,
    #[strum(serialize = "DEPOT_SECTION")]
    Depots,
}
parse_by_name!(Key, "key");

/// Other programs' names for the same keys. Keys that only describe the file count as comments.
const ALIASES: [(&str, Key); 9] = [
    ("SALESMEN", Key::Vehicles),
    ("NUM_VEHICLES", Key::Vehicles),
    ("TIME_WINDOWS_SECTION", Key::Windows),
    ("BEST_KNOWN", Key::Comment),
    ("OPTIMAL_VALUE", Key::Comment),
    ("OPTIMUM", Key::Comment),
    ("AUTHOR", Key::Comment),
    ("SOURCE", Key::Comment),
    ("LOCATION", Key::Comment),
];

/// If an unknown key contains the first text, it asks for the feature that the second names.
const UNSUPPORTED: [(&str, &str); 14] = [
    ("PRIZE", "optional tasks with prizes"),
    ("RELOAD", "reloading"),
    ("RELEASE", "release times"),
    ("BACKHAUL", "pickups beside deliveries"),
    ("PICKUP", "pickups beside deliveries"),
    ("ALLOWED", "skills"),
    ("COST", "costs other than distance"),
    ("DURATION", "a limit on a route's duration"),
    ("DISTANCE", "a limit on a route's length"),
    ("VEHICLES_DEPOT", "several depots"),
    ("CAPACITY_SECTION", "robots that differ"),
    ("FIXED_EDGES", "legs that every plan must use"),
    ("EDGE_DATA", "a graph given by its edges"),
    ("GROUP", "groups of tasks"),
];

/// The values of `TYPE` that Treewright can plan for.
const TYPES: [&str; 9] = ["CVRP", "ACVRP", "VRP", "CVRPTW", "VRPTW", "TSP", "ATSP", "TSPTW", "MTSP"];

impl Key {
    /// The key that `text` names. For an unknown key the error suggests another only if it is plainly a
    /// misspelling, since a key that merely looks alike usually means something else.
    pub fn named(text: &str) -> Result<Self, KeyError> {
        let shown = truncate(text, 40);
        let name = shown.to_uppercase().replace([' ', '-'], "_");
        let alias = || ALIASES.iter().find(|alias| alias.0 == name).map(|alias| alias.1);
        name.parse().ok().or_else(alias).ok_or_else(|| {
            let key = shown.to_owned();
            if let Some(&(_, feature)) = UNSUPPORTED.iter().find(|(part, _)| name.contains(part)) {
                return KeyError::Unsupported { key, feature };
            }
            match Self::NAMES.iter().find(|known| is_misspelling(&name, known)) {
                Some(known) => KeyError::Misspelt { key, known },
                None => KeyError::Unknown { key },
            }
        })
    }

    pub fn is_section(self) -> bool {
        Self::NAMES[self as usize].ends_with("_SECTION")
    }
}

/// The value of a key that holds one word, without any remark after it.
pub fn first_word(value: &str) -> String {
    truncate(value.split([' ', '\t', '(']).next().unwrap_or_default(), 40).to_uppercase()
}

/// Whether the value of `TYPE` names a problem for one vehicle, such as the travelling salesman's.
pub fn is_single_vehicle(kind: &str) -> Result<bool, KeyError> {
    let kind = first_word(kind);
    if !TYPES.contains(&&*kind) {
        return Err(KeyError::ProblemType { name: kind, supported: &TYPES });
    }
    Ok(kind.contains("TSP") && kind != "MTSP")
}
