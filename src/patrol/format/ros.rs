//! ROS maps: a YAML file, and the PGM or PNG image that it names.

use std::io::Cursor;
use std::path::Path;

use image::{DynamicImage, ImageDecoder, ImageReader};
use serde::Deserialize;

use super::occupancy::Occupancy;
use super::{Coarsening, Site, coarsen};
use crate::input::{InputError, Source, read_bytes, single_line, words};

const MOST_PIXELS: u64 = 40_000_000;
const LONGEST_YAML: usize = 100_000;
/// What map savers write for space that was never seen.
const UNKNOWN_GREY: u8 = 205;

words!(Mode, "mode": Trinary = "trinary", Scale = "scale", Raw = "raw");

#[derive(Deserialize)]
#[serde(untagged, expecting = "0, 1, true or false")]
enum Flag {
    Number(u8),
    Word(bool),
}

/// Other keys are passed over, as ROS does.
#[derive(Deserialize)]
struct Description {
    image: String,
    resolution: f64,
    origin: [f64; 3],
    negate: Flag,
    occupied_thresh: f64,
    free_thresh: f64,
    mode: Option<Mode>,
}

impl Description {
    fn read(source: &Source) -> Result<Self, InputError> {
        if source.text.len() > LONGEST_YAML {
            return Err(
                source.error(format!("a ROS map's YAML is a few lines; the limit is {LONGEST_YAML} bytes"))
            );
        }
        let description: Self = serde_saphyr::from_str(&source.text).map_err(|error| {
            let line = error.location().map(|place| place.line() as usize).filter(|&line| line > 0);
            let message = error.without_snippet().to_string();
            let cause = message.rsplit_once(" at line ").map_or(message.as_str(), |(words, _)| words);
            InputError::new(&source.name, line, format!("this is not a ROS map: {}", single_line(cause)))
        })?;
        let Self { resolution, origin, occupied_thresh, free_thresh, .. } = description;
        let faults = [
            ("resolution", (1e-4..=1e3).contains(&resolution), "be from 0.0001 to 1000 metres"),
            ("origin", origin.iter().all(|part| part.abs() <= 1e8), "be [x, y, yaw], each within 1e8"),
            ("occupied_thresh", (0.0..=1.0).contains(&occupied_thresh), "be from 0 to 1"),
            ("free_thresh", (0.0..=occupied_thresh).contains(&free_thresh), "be from 0 to occupied_thresh"),
        ];
        match faults.into_iter().find(|fault| !fault.1) {
            Some((key, _, rule)) => Err(fault_at(source, key, format!("{key} must {rule}"))),
            None => Ok(description),
        }
    }

    /// In every mode only what lies below `free_thresh` is free.
    fn is_free(&self, shade: f64) -> bool {
        let occupancy = match (self.mode, &self.negate) {
            (Some(Mode::Raw), _) => (shade * 255.0).round() / 100.0,
            (_, Flag::Number(0) | Flag::Word(false)) => 1.0 - shade,
            _ => shade,
        };
        occupancy < self.free_thresh || occupancy == 0.0
    }
}

fn fault_at(source: &Source, key: &str, cause: String) -> InputError {
    let line = source.text.lines().position(|line| line.trim_start().starts_with(key));
    InputError::new(&source.name, line.map(|index| index + 1), cause)
}

fn decode(path: &Path) -> Result<DynamicImage, String> {
    if path.exists() && !path.is_file() {
        return Err("it is not an ordinary file".to_owned());
    }
    let bytes = read_bytes(path).map_err(|error| error.cause)?;
    let unreadable = |error: image::ImageError| format!("it cannot be read as PGM or PNG: {error}");
    let reader =
        ImageReader::new(Cursor::new(bytes)).with_guessed_format().map_err(|error| error.to_string())?;
    let decoder = reader.into_decoder().map_err(unreadable)?;
    let (width, height) = decoder.dimensions();
    if !(1..=MOST_PIXELS).contains(&(u64::from(width) * u64::from(height))) {
        return Err(format!(
            "it is {width}x{height}, and the limit is {} million pixels",
            MOST_PIXELS / 1_000_000
        ));
    }
    DynamicImage::from_decoder(decoder).map_err(unreadable)
}

pub fn read(source: &Source, coarsening: Coarsening) -> Result<Site, InputError> {
    let description = Description::read(source)?;
    let path = Path::new(&source.name).with_file_name("").join(&description.image);
    let image = decode(&path)
        .map_err(|cause| fault_at(source, "image", format!("the image {}: {cause}", path.display())))?
        .into_rgba8();
    // By the sum of red, green and blue.
    let is_free: Vec<bool> = (0..=765).map(|sum| description.is_free(f64::from(sum) / 765.0)).collect();
    let sum = |pixel: &[u8; 4]| pixel[..3].iter().map(|&part| usize::from(part)).sum::<usize>();
    let free = image.pixels().map(|pixel| pixel[3] == u8::MAX && is_free[sum(&pixel.0)]).collect();
    let unknown =
        image.pixels().filter(|pixel| pixel.0 == [UNKNOWN_GREY, UNKNOWN_GREY, UNKNOWN_GREY, u8::MAX]).count();
    let occupancy = Occupancy {
        width: image.width() as usize,
        free,
        resolution: description.resolution,
        origin: description.origin,
    };
    drop(image);

    let warning = (unknown > 0 && is_free[usize::from(UNKNOWN_GREY) * 3]).then(|| {
        format!(
            "{unknown} pixels are grey {UNKNOWN_GREY}, which usually means unknown, but free_thresh {} reads them as free; set it to 0.196 to keep the robots out of them",
            description.free_thresh
        )
    });
    let mut site =
        coarsen::coarsen(occupancy, source.stem(), coarsening).map_err(|cause| source.error(cause))?;
    site.warnings.splice(0..0, warning);
    Ok(site)
}
