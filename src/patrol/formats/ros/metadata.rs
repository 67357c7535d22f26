//! The keys of a ROS map's YAML file: which image it has, where that lies, and what its shades of grey mean.

use std::ops::RangeInclusive;
use std::path::Path;

use super::grey_image::{self, GreyImage};
use super::yaml::{self, Entry};
use crate::input::{InputError, Source, parse_by_name, single_line, truncate};
use crate::patrol::formats::loaded_map::Warning;

/// The shade that map savers write for space that was never seen.
const UNEXPLORED_GREY: u8 = 205;
/// How far JPEG compression or an image editor may shift that shade.
const GREY_TOLERANCE: u8 = 5;

/// ROS's ways of reading a shade. Only `Raw`, in which the shade is the occupancy itself, changes what is
/// free.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
enum Mode {
    Trinary,
    Scale,
    Raw,
}
parse_by_name!(Mode, "mode");

/// The entries of the YAML file, and the warnings from those read so far. Unknown keys are ignored, as in
/// ROS.
pub struct Metadata<'a> {
    source: &'a Source,
    entries: Vec<Entry>,
    pub warnings: Vec<Warning>,
}

impl<'a> Metadata<'a> {
    pub fn parse(source: &'a Source) -> Result<Self, InputError> {
        Ok(Self { source, entries: yaml::entries(source)?, warnings: Vec::new() })
    }

    pub fn image_name(&mut self) -> Result<String, InputError> {
        self.single("image", "a file's name", &|name| (!name.is_empty()).then(|| name.to_owned()))
    }

    /// The metres in a pixel.
    pub fn resolution(&mut self) -> Result<f64, InputError> {
        self.number("resolution", "the metres in a pixel, from 0.0001 to 1000", 1e-4..=1e3)
    }

    fn line_of(&self, key: &str) -> Option<usize> {
        self.entries.iter().find(|entry| entry.key == key).map(|entry| entry.line)
    }

    /// The value of a required key. `form` describes, for an error, the values that `parse` accepts.
    fn read<T: PartialEq>(
        &mut self,
        key: &'static str,
        form: &str,
        parse: &dyn Fn(&[String]) -> Option<T>,
    ) -> Result<T, InputError> {
        let mut entries = self.entries.iter().filter(|entry| entry.key == key);
        let first = entries.next().ok_or_else(|| {
            self.source.error(format!("a ROS map needs `{key}`, which is {form}, and this file has none"))
        })?;
        let value = parse(&first.values).ok_or_else(|| {
            let found = single_line(truncate(&first.values.join(", "), 60));
            self.source.error_at(first.line, format!("{key} must be {form}, not `{found}`"))
        })?;
        if let Some(other) = entries.find(|entry| parse(&entry.values).as_ref() != Some(&value)) {
            self.warnings.push(Warning::RepeatedKey { key, first_line: first.line, other_line: other.line });
        }
        Ok(value)
    }

    /// Like `read`, for a key whose value is not a list.
    fn single<T: PartialEq>(
        &mut self,
        key: &'static str,
        form: &str,
        parse: &dyn Fn(&str) -> Option<T>,
    ) -> Result<T, InputError> {
        self.read(key, form, &|values| if let [value] = values { parse(value) } else { None })
    }

    fn number(
        &mut self,
        key: &'static str,
        form: &str,
        range: RangeInclusive<f64>,
    ) -> Result<f64, InputError> {
        self.single(key, form, &|text| text.parse().ok().filter(|number| range.contains(number)))
    }

    /// The x, y and yaw of the image's bottom left corner.
    pub fn origin(&mut self) -> Result<[f64; 3], InputError> {
        let number = |text: &String| text.parse().ok().filter(|number: &f64| number.abs() <= 1e8);
        let (x, y, yaw) = self.read("origin", "three numbers [x, y, yaw], each within 1e8", &|values| {
            let [x, y, yaw] = values else { return None };
            let is_nan = yaw.trim_start_matches(['-', '+', '.']).to_lowercase().starts_with("nan");
            Some((number(x)?, number(y)?, if is_nan { None } else { Some(number(yaw)?) }))
        })?;
        self.warnings.extend(match yaw {
            None => Some(Warning::YawNotANumber),
            Some(yaw) if yaw.abs() > 1e-4 => Some(Warning::RotatedOrigin { yaw }),
            Some(_) => None,
        });
        Ok([x, y, yaw.unwrap_or(0.0)])
    }

    pub fn thresholds(&mut self) -> Result<Thresholds, InputError> {
        let negate = self.single("negate", "0, 1, true or false", &|text| match &*text.to_lowercase() {
            "true" | "yes" | "on" | "y" => Some(true),
            "false" | "no" | "off" | "n" => Some(false),
            number => {
                number.parse().ok().filter(|number: &f64| number.fract() == 0.0).map(|flag| flag != 0.0)
            }
        })?;
        let occupied = self.number("occupied_thresh", "a number from 0 to 1", 0.0..=1.0)?;
        let free = self.number("free_thresh", "a number from 0 to occupied_thresh", 0.0..=occupied)?;
        let mode = match self.line_of("mode") {
            Some(_) => self.single("mode", "trinary, scale or raw", &|text| text.parse().ok())?,
            None => Mode::Trinary,
        };
        Ok(Thresholds { mode, negate, free })
    }

    /// Reads the image, whose path is relative to the YAML file.
    pub fn grey_image(&mut self, named: &str) -> Result<GreyImage, InputError> {
        let yaml = Path::new(&self.source.name);
        let mut path = yaml.with_file_name("").join(named);
        if !path.exists()
            && let Some(found) = grey_image::find_beside_yaml(yaml, named)
        {
            let used = found.file_name().unwrap_or_default().display().to_string();
            self.warnings.push(Warning::ImageMoved { named: named.to_owned(), used });
            path = found;
        }
        grey_image::read(&path).map_err(|cause| {
            let cause = format!("the image {}: {cause}", path.display());
            InputError::new(&self.source.name, self.line_of("image"), cause)
        })
    }
}

/// Decides which shades are free space.
pub struct Thresholds {
    mode: Mode,
    negate: bool,
    /// `free_thresh`: the highest occupancy, from 0 for white to 1 for black, that counts as free.
    pub free: f64,
}

impl Thresholds {
    fn lightness(&self, shade: u8) -> u8 {
        if self.negate { u8::MAX - shade } else { shade }
    }

    pub fn is_free(&self, shade: u8) -> bool {
        match self.mode {
            Mode::Raw => shade == 0,
            _ => f64::from(u8::MAX - self.lightness(shade)) / 255.0 <= self.free + 1e-9,
        }
    }

    /// Whether `free_thresh` is so high that ROS itself would read unexplored space as free.
    pub fn reads_grey_as_free(&self) -> bool {
        self.is_free(self.lightness(UNEXPLORED_GREY))
    }

    /// Whether this is the shade of unexplored space.
    pub fn is_grey(&self, shade: u8) -> bool {
        self.mode != Mode::Raw && self.lightness(shade).abs_diff(UNEXPLORED_GREY) <= GREY_TOLERANCE
    }
}
