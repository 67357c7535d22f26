//! ROS maps: a YAML file, and the image that it names. Pixels are read as Nav2's map server has read
//! them since Jazzy, except that the grey of unexplored space is not floor.

use std::ops::RangeInclusive;
use std::path::Path;

use super::occupancy::Occupancy;
use super::picture::{self, Picture};
use super::yaml::{self, Entry};
use super::{Coarsening, Site, coarsen};
use crate::input::{InputError, Source, head, parse_by_name, single_line};

const LONGEST_YAML: usize = 100_000;
/// What map savers write for space that was never seen, and how far JPEG or an editor may shift it.
const SAVERS_GREY: u8 = 205;
const GREY_SHIFT: u8 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Mode {
    Trinary,
    Scale,
    Raw,
}
parse_by_name!(Mode, "mode");

/// The YAML's keys. Those that are not asked for are passed over, as ROS does.
struct Keys<'a> {
    source: &'a Source,
    entries: Vec<Entry>,
    warnings: Vec<String>,
}

impl Keys<'_> {
    fn line_of(&self, key: &str) -> Option<usize> {
        self.entries.iter().find(|entry| entry.key == key).map(|entry| entry.line)
    }

    /// `form` describes the values that `parse` accepts.
    fn read<T: PartialEq>(
        &mut self,
        key: &str,
        form: &str,
        parse: impl Fn(&[String]) -> Option<T>,
    ) -> Result<T, InputError> {
        let mut entries = self.entries.iter().filter(|entry| entry.key == key);
        let first = entries.next().ok_or_else(|| {
            self.source.error(format!("a ROS map needs `{key}`, which is {form}, and this file has none"))
        })?;
        let value = parse(&first.values).ok_or_else(|| {
            let found = single_line(head(&first.values.join(", "), 60));
            self.source.error_at(first.line, format!("{key} must be {form}, not `{found}`"))
        })?;
        if let Some(other) = entries.find(|entry| parse(&entry.values).as_ref() != Some(&value)) {
            self.warnings.push(format!(
                "{key} differs between lines {} and {}; the first is used",
                first.line, other.line
            ));
        }
        Ok(value)
    }

    fn single<T: PartialEq>(
        &mut self,
        key: &str,
        form: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<T, InputError> {
        self.read(key, form, |values| if let [value] = values { parse(value) } else { None })
    }

    fn number(&mut self, key: &str, form: &str, range: RangeInclusive<f64>) -> Result<f64, InputError> {
        self.single(key, form, |text| text.parse().ok().filter(|number| range.contains(number)))
    }

    fn origin(&mut self) -> Result<[f64; 3], InputError> {
        let number = |text: &String| text.parse().ok().filter(|number: &f64| number.abs() <= 1e8);
        let (x, y, yaw) = self.read("origin", "three numbers [x, y, yaw], each within 1e8", |values| {
            let [x, y, yaw] = values else { return None };
            let is_nan = yaw.trim_start_matches(['-', '+', '.']).to_lowercase().starts_with("nan");
            Some((number(x)?, number(y)?, if is_nan { None } else { Some(number(yaw)?) }))
        })?;
        self.warnings.extend(match yaw {
            None => Some("the origin's yaw is not a number, so it is taken as 0".to_owned()),
            Some(yaw) if yaw.abs() > 1e-4 => Some(format!(
                "the origin has a yaw of {yaw}, and the routes are turned by it. Nav2's costmap ignores the yaw, so for Nav2 set it to 0"
            )),
            Some(_) => None,
        });
        Ok([x, y, yaw.unwrap_or(0.0)])
    }

    fn thresholds(&mut self) -> Result<Thresholds, InputError> {
        let negate = self.single("negate", "0, 1, true or false", |text| match &*text.to_lowercase() {
            "true" | "yes" | "on" | "y" => Some(true),
            "false" | "no" | "off" | "n" => Some(false),
            number => {
                number.parse().ok().filter(|number: &f64| number.fract() == 0.0).map(|flag| flag != 0.0)
            }
        })?;
        let occupied = self.number("occupied_thresh", "a number from 0 to 1", 0.0..=1.0)?;
        let free = self.number("free_thresh", "a number from 0 to occupied_thresh", 0.0..=occupied)?;
        let mode = match self.line_of("mode") {
            Some(_) => self.single("mode", "trinary, scale or raw", |text| text.parse().ok())?,
            None => Mode::Trinary,
        };
        Ok(Thresholds { mode, negate, free })
    }

    fn picture(&mut self, named: &str) -> Result<Picture, InputError> {
        let yaml = Path::new(&self.source.name);
        let mut path = yaml.with_file_name("").join(named);
        if !path.exists()
            && let Some(moved) = picture::moved(yaml, named)
        {
            let used = moved.file_name().unwrap_or_default().display();
            self.warnings.push(format!("there is no image {named}, so {used} beside the YAML file is used"));
            path = moved;
        }
        picture::read(&path).map_err(|cause| {
            let cause = format!("the image {}: {cause}", path.display());
            InputError::new(&self.source.name, self.line_of("image"), cause)
        })
    }
}

/// What a shade of grey means.
struct Thresholds {
    mode: Mode,
    negate: bool,
    free: f64,
}

impl Thresholds {
    fn lightness(&self, shade: u8) -> u8 {
        if self.negate { u8::MAX - shade } else { shade }
    }

    fn is_free(&self, shade: u8) -> bool {
        match self.mode {
            Mode::Raw => shade == 0,
            _ => f64::from(u8::MAX - self.lightness(shade)) / 255.0 <= self.free + 1e-9,
        }
    }

    fn is_grey(&self, shade: u8) -> bool {
        self.mode != Mode::Raw && self.lightness(shade).abs_diff(SAVERS_GREY) <= GREY_SHIFT
    }
}

pub fn read(source: &Source, how: Coarsening) -> Result<Site, InputError> {
    if source.text.len() > LONGEST_YAML {
        return Err(
            source.error(format!("a ROS map's YAML is a few lines; the limit is {LONGEST_YAML} bytes"))
        );
    }
    let mut keys = Keys { source, entries: yaml::entries(source)?, warnings: Vec::new() };
    let image = keys.single("image", "a file's name", |name| (!name.is_empty()).then(|| name.to_owned()))?;
    let resolution = keys.number("resolution", "the metres in a pixel, from 0.0001 to 1000", 1e-4..=1e3)?;
    let (origin, thresholds) = (keys.origin()?, keys.thresholds()?);
    let Picture { width, shades } = keys.picture(&image)?;

    // Indexed by shade, since an image has millions of pixels.
    let pixels_where = |is_wanted: &dyn Fn(u8) -> bool| {
        let wanted: Vec<bool> = (0..=u8::MAX).map(is_wanted).collect();
        shades.iter().map(move |shade| shade.is_some_and(|shade| wanted[usize::from(shade)]))
    };
    let with_floor = |is_floor: &dyn Fn(u8) -> bool| {
        Occupancy::new(width, pixels_where(is_floor).collect(), resolution, origin, how.clearance)
    };
    let mut occupancy = with_floor(&|shade| {
        if thresholds.is_grey(shade) { how.grey_is_free } else { thresholds.is_free(shade) }
    });
    let grey = pixels_where(&|shade| thresholds.is_grey(shade) && thresholds.is_free(shade));
    let grey_area = grey.filter(|&is_grey| is_grey).count() as f64 * resolution.powi(2);
    if !how.grey_is_free && grey_area > 0.0 && !occupancy.free.contains(&true) {
        occupancy = with_floor(&|shade| thresholds.is_free(shade));
        keys.warnings.push(
            "grey usually means unexplored, but this map has no other floor, so it is taken as free"
                .to_owned(),
        );
    } else if !how.grey_is_free && grey_area >= 1.0 && thresholds.is_free(thresholds.lightness(SAVERS_GREY)) {
        keys.warnings.push(format!(
            "{grey_area:.0} m2 of grey is taken as unexplored and left out, though free_thresh {} would read it as free; if it is floor, add --grey-is-free",
            thresholds.free
        ));
    }
    drop(shades);

    let mut site = coarsen::coarsen(occupancy, source.stem(), how).map_err(|cause| source.error(cause))?;
    site.warnings.splice(0..0, keys.warnings);
    Ok(site)
}
