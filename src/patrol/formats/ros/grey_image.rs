//! Finds the image of a ROS map, and decodes it into shades of grey.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use image::{DynamicImage, ImageDecoder, ImageError, ImageReader, Rgb};

use crate::input::{InputError, read_bytes};

const MAX_PIXELS: u64 = 40_000_000;

/// Why an image cannot be read.
#[derive(Debug, thiserror::Error)]
pub enum GreyImageError {
    #[error("it is not an ordinary file")]
    NotAFile,
    #[error("{}", .0.cause)]
    Unreadable(#[from] InputError),
    #[error("it is {width}x{height}, and the limit is {} million pixels", MAX_PIXELS / 1_000_000)]
    SizeOutOfRange { width: u32, height: u32 },
    #[error("it is not a PGM, PNG, BMP or JPEG image of a usual kind; save it as PNG")]
    Unsupported,
    #[error("it is too large to read")]
    TooLargeToDecode,
    #[error("it is damaged or cut short")]
    Damaged,
}

impl From<ImageError> for GreyImageError {
    fn from(error: ImageError) -> Self {
        match error {
            ImageError::Unsupported(_) => Self::Unsupported,
            ImageError::Limits(_) => Self::TooLargeToDecode,
            _ => Self::Damaged,
        }
    }
}

pub struct GreyImage {
    pub width: usize,
    /// Row by row from the top. `None` is a pixel that is not opaque.
    pub shades: Vec<Option<u8>>,
}

/// Looks beside the YAML file for an image with the right file name, in any letter case. Map savers often
/// write an absolute path that was valid only on their own machine.
pub fn find_beside_yaml(yaml: &Path, named: &str) -> Option<PathBuf> {
    let name = named.rsplit(['/', '\\']).next()?;
    let exact = yaml.with_file_name(name);
    if exact.is_file() {
        return Some(exact);
    }
    let beside = std::fs::read_dir(yaml.with_file_name(".")).ok()?.flatten().map(|entry| entry.file_name());
    beside.filter(|found| found.eq_ignore_ascii_case(name)).min().map(|found| yaml.with_file_name(found))
}

pub fn read(path: &Path) -> Result<GreyImage, GreyImageError> {
    if path.exists() && !path.is_file() {
        return Err(GreyImageError::NotAFile);
    }
    let bytes = read_bytes(path)?;
    let reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format().map_err(ImageError::from);
    let decoder = reader.and_then(ImageReader::into_decoder)?;
    let (width, height) = decoder.dimensions();
    if !(1..=MAX_PIXELS).contains(&(u64::from(width) * u64::from(height))) {
        return Err(GreyImageError::SizeOutOfRange { width, height });
    }
    // The usual layouts are read as they are. Converting them to RGBA first would take four bytes a pixel.
    let shades = match DynamicImage::from_decoder(decoder)? {
        DynamicImage::ImageLuma8(image) => image.into_raw().into_iter().map(Some).collect(),
        DynamicImage::ImageRgb8(image) => {
            image.pixels().map(|&Rgb([red, green, blue])| shade([red, green, blue, u8::MAX])).collect()
        }
        other => other.into_rgba8().pixels().map(|pixel| shade(pixel.0)).collect(),
    };
    Ok(GreyImage { width: width as usize, shades })
}

/// Rec. 601 luma, which is how Nav2 turns colour into grey.
fn shade([red, green, blue, alpha]: [u8; 4]) -> Option<u8> {
    let luma = 299 * u32::from(red) + 587 * u32::from(green) + 114 * u32::from(blue);
    (alpha == u8::MAX).then_some(((luma + 500) / 1000) as u8)
}
