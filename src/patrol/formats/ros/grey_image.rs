//! The image of a ROS map: where it is, and its pixels as shades of grey.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use image::{DynamicImage, ImageDecoder, ImageError, ImageReader};

use crate::input::read_bytes;

const MOST_PIXELS: u64 = 40_000_000;

pub struct Picture {
    pub width: usize,
    /// Row by row from the top. `None` is a pixel that is not opaque.
    pub shades: Vec<Option<u8>>,
}

/// The file beside the YAML that has the image's name, in any letter case. Savers write the path
/// that the image had on their own machine.
pub fn moved(yaml: &Path, named: &str) -> Option<PathBuf> {
    let name = named.rsplit(['/', '\\']).next()?;
    let exact = yaml.with_file_name(name);
    if exact.is_file() {
        return Some(exact);
    }
    let beside = std::fs::read_dir(yaml.with_file_name(".")).ok()?.flatten().map(|entry| entry.file_name());
    beside.filter(|found| found.eq_ignore_ascii_case(name)).min().map(|found| yaml.with_file_name(found))
}

pub fn read(path: &Path) -> Result<Picture, String> {
    if path.exists() && !path.is_file() {
        return Err("it is not an ordinary file".to_owned());
    }
    let bytes = read_bytes(path).map_err(|error| error.cause)?;
    let reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format().map_err(ImageError::from);
    let decoder = reader.and_then(ImageReader::into_decoder).map_err(cause)?;
    let (width, height) = decoder.dimensions();
    if !(1..=MOST_PIXELS).contains(&(u64::from(width) * u64::from(height))) {
        return Err(format!(
            "it is {width}x{height}, and the limit is {} million pixels",
            MOST_PIXELS / 1_000_000
        ));
    }
    let image = DynamicImage::from_decoder(decoder).map_err(cause)?.into_rgba8();
    Ok(Picture { width: width as usize, shades: image.pixels().map(|pixel| shade(pixel.0)).collect() })
}

/// Rec. 601 luma, which is how Nav2 turns colour into grey.
fn shade([red, green, blue, alpha]: [u8; 4]) -> Option<u8> {
    let luma = 299 * u32::from(red) + 587 * u32::from(green) + 114 * u32::from(blue);
    (alpha == u8::MAX).then_some(((luma + 500) / 1000) as u8)
}

fn cause(error: ImageError) -> String {
    match error {
        ImageError::Unsupported(_) => {
            "it is not a PGM, PNG, BMP or JPEG image of a usual kind; save it as PNG"
        }
        ImageError::Limits(_) => "it is too large to read",
        _ => "it is damaged or cut short",
    }
    .to_owned()
}
