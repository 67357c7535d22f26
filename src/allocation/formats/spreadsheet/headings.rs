//! Which role a heading gives its column. Case, spaces and punctuation are ignored, and a unit may follow
//! the name.

use super::units::{self, Dimension, LOADS, Unit, normalised};
use crate::allocation::formats::options::ColumnRole;
use crate::input::is_misspelling;

/// How sure it is that a heading means a role, the surest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// It is the role's own name, such as `demand`.
    Exact,
    /// It is another word that always means the role, such as `weight`.
    Synonym,
    /// It often means the role, but the column's cells must confirm that.
    Likely,
}

/// The words for one role. Each list holds normalised words with spaces between them.
struct Vocabulary {
    role: ColumnRole,
    synonyms: &'static str,
    likely: &'static str,
    /// Words that may stand before and after any of those, as in `customer id` and `start time`.
    before: &'static str,
    after: &'static str,
}

/// Words that several roles allow before their own, as in `customer id`, `depot lat` and `max speed`.
const PLACES: &str = "customer client cust delivery order stop job task location loc site store shop node point \
    destination dest dropoff drop recipient consignee gps geo position pos coord coordinate";
const ORIGINS: &str = "depot warehouse hub pickup origin source from start";
const WINDOWS: &str =
    "timewindow deliverywindow window tw time delivery deliver slot requested service arrival customer";
const ROBOTS: &str = "vehicle robot truck van max maximum load weight volume avg average travel maxvehicle";

const fn vocabulary(role: ColumnRole, [synonyms, likely, before, after]: [&'static str; 4]) -> Vocabulary {
    Vocabulary { role, synonyms, likely, before, after }
}

const VOCABULARIES: [Vocabulary; 21] = [
    vocabulary(
        ColumnRole::Id,
        ["no number taskid jobid custno", "nr num ref reference code order", PLACES, ""],
    ),
    vocabulary(
        ColumnRole::Name,
        [
            "task job customer label taskname jobname",
            "client company recipient stop site store shop place location title nom nombre kunde",
            PLACES,
            "name",
        ],
    ),
    vocabulary(
        ColumnRole::RowType,
        ["kind", "role", "stop task job location node order point site delivery", ""],
    ),
    vocabulary(ColumnRole::IsDepot, ["", "depot", "", ""]),
    vocabulary(ColumnRole::X, ["xcoord", "easting", PLACES, "coord coordinate pos position"]),
    vocabulary(ColumnRole::Y, ["ycoord", "northing", PLACES, "coord coordinate pos position"]),
    vocabulary(ColumnRole::Latitude, ["lat", "latitud breitengrad", PLACES, "deg degrees dd"]),
    vocabulary(ColumnRole::Longitude, ["lon lng long", "longitud längengrad", PLACES, "deg degrees dd"]),
    vocabulary(
        ColumnRole::Position,
        [
            "latlon latlng latlong latitudelongitude lonlat lnglat longlat longitudelatitude",
            "coords gps location position geolocation",
            PLACES,
            "",
        ],
    ),
    vocabulary(
        ColumnRole::Demand,
        [
            "load weight quantity",
            "demands qty wt volume size units pieces items pallets boxes crates parcels packages cases cartons package parcel kg lb lbs \
             tonnes delivery gewicht \
             menge demanda peso poids",
            "customer delivery order total gross parcel package shipment cargo load numberof noof num",
            "count",
        ],
    ),
    vocabulary(ColumnRole::DemandUnit, ["", "unit units uom", "load weight quantity volume", ""]),
    vocabulary(ColumnRole::Date, ["", "day datum", "delivery service visit scheduled planned", ""]),
    vocabulary(
        ColumnRole::Ready,
        [
            "readytime open opens earliest start windowstart twstart twearly",
            "from startdate début debut von desde opening begin begins early after notbefore timemin twmin mintime",
            WINDOWS,
            "time at arrival arrivaltime start starttime delivery deliverytime hour 1",
        ],
    ),
    vocabulary(
        ColumnRole::Due,
        [
            "duetime duedate close closes latest end deadline windowend twend twlate",
            "to enddate fin bis hasta closing finish late until before by notafter timemax twmax maxtime",
            WINDOWS,
            "time at by arrival arrivaltime start starttime delivery deliverytime hour 1",
        ],
    ),
    vocabulary(
        ColumnRole::Window,
        [
            "timewindow timewindows timeslot",
            "tw slot openinghours openhours zeitfenster",
            "delivery requested preferred service customer",
            "1",
        ],
    ),
    vocabulary(
        ColumnRole::Service,
        [
            "servicetime duration serviceduration",
            "stoptime dwell dwelltime unloadtime unloading unloadingtime handlingtime timeonsite timeatstop visittime",
            "stop job task visit delivery estimated est customer",
            "",
        ],
    ),
    vocabulary(
        ColumnRole::Capacity,
        ["", "cap payload maxload maxweight kapazität capacidad", ROBOTS, "weight volume"],
    ),
    vocabulary(
        ColumnRole::Robots,
        ["vehicles", "trucks vans fleetsize", "numberof noof num n max", "count available"],
    ),
    vocabulary(ColumnRole::Speed, ["", "velocity", ROBOTS, ""]),
    vocabulary(ColumnRole::DepotLatitude, ["", ORIGINS, "", "lat latitude"]),
    vocabulary(ColumnRole::DepotLongitude, ["", ORIGINS, "", "lon lng long longitude"]),
];

/// Features that Treewright cannot plan for, each with the headings that ask for it.
const UNSUPPORTED: [(&str, &str); 8] = [
    ("skills", "skill skills requiredskill requiredskills skillsrequired allowedvehicles allowedrobots"),
    (
        "pickups beside deliveries",
        "pickup pickups pickupdemand pickupquantity pickupqty pickupamount pickupweight pickupload pickupid \
         pickupx pickupy backhaul",
    ),
    ("optional tasks", "prize prizes penalty optional"),
    ("release times", "release releasetime"),
    ("an order among tasks", "predecessor predecessors precedence dependson"),
    (
        "limits on a route",
        "maxdistance maxrange maxduration maxrouteduration maxroutetime maxtraveltime maxstops maxtasks battery",
    ),
    ("shifts or breaks", "shiftstart shiftend breakstart breakend breakduration"),
    ("costs other than distance", "fixedcost costperkm costpermile costperhour"),
];

/// Ordinary words that are one letter away from a known heading, and so must not be taken for misspellings.
const NOT_MISSPELT: &str = "data stars form lang lead loan log lot last spend tank read closed duty quality custom \
    customs ids idx";

/// A role that a heading may mean.
pub struct HeadingMatch {
    pub role: ColumnRole,
    pub certainty: Certainty,
    /// The unit that the heading names, as it is written there. It is empty if there is none.
    pub unit: String,
}

impl ColumnRole {
    /// The kinds of unit that a column with this role may be in.
    pub fn dimensions(self) -> &'static [Dimension] {
        match self {
            Self::X | Self::Y => &[Dimension::Length],
            Self::Demand | Self::Capacity => LOADS,
            Self::Ready | Self::Due | Self::Window | Self::Service => &[Dimension::Time],
            Self::Speed => &[Dimension::Speed],
            _ => &[],
        }
    }

    /// Whether the column holds labels, so that choosing the wrong one for this role changes no route.
    pub fn is_label(self) -> bool {
        matches!(self, Self::Id | Self::Name | Self::RowType)
    }
}

/// Whether `word` is in a list of words with spaces between them.
fn has(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known == word)
}

/// For each word of `list` that `strip` can remove from `name`, the rest of `name`.
fn stripped<'a>(
    name: &'a str,
    list: &'static str,
    strip: fn(&'a str, &'static str) -> Option<&'a str>,
) -> impl Iterator<Item = &'a str> {
    list.split_ascii_whitespace().filter_map(move |word| strip(name, word))
}

impl Vocabulary {
    /// How surely the normalised `name` means this role, if it can at all.
    fn certainty(&self, name: &str) -> Option<Certainty> {
        let is_exact = |name: &str| ColumnRole::NAMES[self.role as usize].replace('-', "") == name;
        let is_listed = |name: &str| is_exact(name) || has(self.synonyms, name) || has(self.likely, name);
        let is_extended = || {
            let mut cores = stripped(name, self.before, str::strip_prefix).chain([name]);
            cores.any(|core| stripped(core, self.after, str::strip_suffix).chain([core]).any(is_listed))
        };
        let is_origin = matches!(self.role, ColumnRole::DepotLatitude | ColumnRole::DepotLongitude);
        match name {
            // `start` and `pickup` name a place only with an axis after them.
            _ if is_origin && has(ORIGINS, name) => None,
            _ if is_exact(name) => Some(Certainty::Exact),
            _ if has(self.synonyms, name) => Some(Certainty::Synonym),
            _ => is_extended().then_some(Certainty::Likely),
        }
    }

    /// Like `certainty`, for a name that may end in a unit, as `weight_kg` and `service in minutes` do. It
    /// returns the unit too. A unit of one letter must be a separate word, or every plural would be in
    /// seconds.
    fn read(&self, name: &str, last_word: &str) -> Option<(Certainty, &'static str)> {
        self.certainty(name).map(|certainty| (certainty, "")).or_else(|| {
            let spellings = units::spellings(self.role.dimensions()).map(|known| known.0);
            spellings.filter(|&unit| unit.len() > 1 || unit == last_word).find_map(|unit| {
                let core = name.strip_suffix(unit)?;
                Some((self.certainty(core).or_else(|| self.certainty(core.strip_suffix("in")?))?, unit))
            })
        })
    }
}

/// The heading's name, and what stands in brackets after it.
fn split(heading: &str) -> (&str, &str) {
    let (name, unit) = heading.split_once(['(', '[']).unwrap_or((heading, ""));
    (name.trim(), unit.trim_end_matches([')', ']', '*', ' ']))
}

/// Each role that a heading may mean. Most headings have one, but `location` may be a name or coordinates.
pub fn matches(heading: &str) -> Vec<HeadingMatch> {
    const LONGEST: usize = 80;
    let (name, bracketed) = split(heading);
    if name.len() > LONGEST || heading.starts_with('#') {
        return Vec::new();
    }
    let last_word = normalised(name.rsplit([' ', '_', '-', '.', ',']).next().unwrap_or_default());
    let name = normalised(name);
    let read = |vocabulary: &Vocabulary| {
        let (certainty, suffix) = vocabulary.read(&name, &last_word)?;
        // A heading such as `pallets` is its own unit.
        let own = Unit::named(&name, LOADS).map_or("", |unit| unit.symbol);
        let unit = [bracketed, suffix, own].into_iter().find(|unit| !unit.is_empty()).unwrap_or_default();
        Some(HeadingMatch { role: vocabulary.role, certainty, unit: unit.to_owned() })
    };
    VOCABULARIES.iter().filter_map(read).collect()
}

/// The unit in the heading of a column that the caller has given `role`, whatever the heading's name is.
pub fn unit_as(heading: &str, role: ColumnRole) -> String {
    let (name, bracketed) = split(heading);
    let last_word =
        name.rsplit([' ', '_']).next().filter(|word| Unit::named(word, role.dimensions()).is_some());
    Some(bracketed).filter(|unit| !unit.is_empty()).or(last_word).unwrap_or_default().to_owned()
}

/// What a heading asks for, if that is something that cannot be planned.
pub fn unsupported(heading: &str) -> Option<&'static str> {
    let name = normalised(split(heading).0);
    let is_time = |heading: &HeadingMatch| {
        matches!(heading.role, ColumnRole::Ready | ColumnRole::Due | ColumnRole::Window)
    };
    let is_second_window = name.contains('2') && matches(&name.replacen('2', "", 1)).iter().any(is_time);
    let mut names = units::spellings(LOADS).filter_map(|(unit, _)| name.strip_suffix(unit)).chain([&*name]);
    let listed = names.find_map(|name| UNSUPPORTED.iter().find(|(_, list)| has(list, name)));
    listed.map(|(what, _)| *what).or(is_second_window.then_some("a second window for a task"))
}

/// The known heading that an unknown one was probably meant to be.
pub fn misspelt(heading: &str) -> Option<(ColumnRole, &'static str)> {
    let name = Some(normalised(split(heading).0)).filter(|name| !has(NOT_MISSPELT, name))?;
    VOCABULARIES.iter().find_map(|Vocabulary { role, synonyms, .. }| {
        let mut known =
            [ColumnRole::NAMES[*role as usize]].into_iter().chain(synonyms.split_ascii_whitespace());
        known.find(|known| is_misspelling(&name, known)).map(|known| (*role, known))
    })
}
