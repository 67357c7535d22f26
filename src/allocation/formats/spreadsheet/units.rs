//! The units that a heading or a cell may name, and the conversions between them.

/// What a unit measures.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dimension {
    Time,
    Length,
    Speed,
    Mass,
    Volume,
    /// Things that are counted. One kind does not convert to another.
    Count,
}

/// The dimensions that a demand or a capacity may have.
pub const LOADS: &[Dimension] = &[Dimension::Mass, Dimension::Volume, Dimension::Count];

#[derive(Debug, PartialEq)]
pub struct Unit {
    pub symbol: &'static str,
    /// The ways to write it, normalised and with spaces between them.
    spellings: &'static str,
    pub dimension: Dimension,
    /// Its size in its dimension's base unit: minutes, kilometres, kilometres a minute, kilograms or
    /// litres.
    pub size: f64,
}

const fn unit(symbol: &'static str, spellings: &'static str, dimension: Dimension, size: f64) -> Unit {
    Unit { symbol, spellings, dimension, size }
}

const MILE: f64 = 1.609_344;
pub const KILOMETRE: &Unit = &UNITS[0];
pub const KM_PER_HOUR: &Unit = &UNITS[1];

static UNITS: [Unit; 31] = [
    unit("km", "km kilometre kilometres kilometer kilometers", Dimension::Length, 1.0),
    unit("km/h", "kmh kph kmph kmhr kmperh kmperhour", Dimension::Speed, 1.0 / 60.0),
    unit("m", "m metre metres meter meters", Dimension::Length, 1e-3),
    unit("cm", "cm", Dimension::Length, 1e-5),
    unit("mm", "mm", Dimension::Length, 1e-6),
    unit("mi", "mi mile miles", Dimension::Length, MILE),
    unit("ft", "ft foot feet", Dimension::Length, MILE / 5280.0),
    unit("yd", "yd yard yards", Dimension::Length, MILE / 1760.0),
    unit("mi/h", "mph mih milesperhour", Dimension::Speed, MILE / 60.0),
    unit("m/s", "ms mps msec", Dimension::Speed, 0.06),
    unit("m/min", "mmin", Dimension::Speed, 1e-3),
    unit("km/min", "kmmin", Dimension::Speed, 1.0),
    unit("minutes", "m min mins minute minutes", Dimension::Time, 1.0),
    unit("hours", "h hr hrs hour hours", Dimension::Time, 60.0),
    unit("seconds", "s sec secs second seconds", Dimension::Time, 1.0 / 60.0),
    unit("kg", "kg kgs kilo kilos kilogram kilograms", Dimension::Mass, 1.0),
    unit("g", "g gram grams", Dimension::Mass, 1e-3),
    unit("t", "t tonne tonnes ton tons", Dimension::Mass, 1e3),
    unit("lb", "lb lbs pound pounds", Dimension::Mass, 0.453_592_37),
    unit("oz", "oz ounce ounces", Dimension::Mass, 0.453_592_37 / 16.0),
    unit("US gal", "gal gallon gallons", Dimension::Volume, 3.785_411_784),
    unit("l", "l litre litres liter liters", Dimension::Volume, 1.0),
    unit("ml", "ml", Dimension::Volume, 1e-3),
    unit("m3", "m3 m³ cbm cubicmetres cubicmeters", Dimension::Volume, 1e3),
    unit("ft3", "ft3 ft³ cuft cubicfeet", Dimension::Volume, 28.316_846_592),
    unit("pallets", "pallet pallets plt", Dimension::Count, 1.0),
    unit("boxes", "box boxes", Dimension::Count, 1.0),
    unit("cartons", "carton cartons", Dimension::Count, 1.0),
    unit("cases", "case cases", Dimension::Count, 1.0),
    unit("crates", "crate crates", Dimension::Count, 1.0),
    unit("parcels", "parcel parcels package packages", Dimension::Count, 1.0),
];

/// The text in lower case, with nothing but its letters and digits. Names are compared in this form.
pub fn normalised(text: &str) -> String {
    text.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Each spelling of each unit of these dimensions.
pub fn spellings(dimensions: &[Dimension]) -> impl Iterator<Item = (&'static str, &'static Unit)> {
    let units = UNITS.iter().filter(|unit| dimensions.contains(&unit.dimension));
    units.flat_map(|unit| unit.spellings.split(' ').map(move |spelling| (spelling, unit)))
}

impl Unit {
    /// The unit that `text` names, also as in `in kg` or `kg per robot`.
    pub fn named(text: &str, dimensions: &[Dimension]) -> Option<&'static Self> {
        let find =
            |word: &str| spellings(dimensions).find(|known| known.0 == normalised(word)).map(|known| known.1);
        find(text).or_else(|| text.split([' ', ',']).find_map(find))
    }

    /// The length that a speed is stated in: km for km/h.
    pub fn length_of_speed(&self) -> &'static Self {
        let length = self.symbol.split_once('/').map_or("", |(length, _)| length);
        Self::named(length, &[Dimension::Length]).unwrap_or(KILOMETRE)
    }

    /// How many of `other` make one of this. `None` if they measure different things.
    pub fn in_terms_of(&self, other: &Self) -> Option<f64> {
        let converts = self.dimension == other.dimension && self.dimension != Dimension::Count;
        (converts || self == other).then(|| self.size / other.size)
    }
}
