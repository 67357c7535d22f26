//! ROS maps: a YAML file, and the occupancy image that it names. Pixels are read as Nav2's map server has
//! read them since its Jazzy release, except that the grey of unexplored space is not floor.
//!
//! `yaml` and `metadata` read the YAML file, and `grey_image` the image. `occupancy` finds where a robot
//! fits, `area` chooses which connected part of that to patrol, and `coarsen` turns it into a graph, as
//! `options` say.

mod area;
mod coarsen;
mod grey_image;
mod metadata;
mod occupancy;
pub mod options;
mod yaml;

use self::grey_image::GreyImage;
use self::metadata::Metadata;
use self::occupancy::OccupancyGrid;
use self::options::Coarsening;
use super::error::ReadError;
use super::loaded_map::{LoadedMap, Warning};
use crate::input::Source;

const MAX_YAML_BYTES: usize = 100_000;

pub fn read(source: &Source, options: Coarsening) -> Result<LoadedMap, ReadError> {
    if source.text.len() > MAX_YAML_BYTES {
        return Err(source
            .error(format!("a ROS map's YAML is a few lines; the limit is {MAX_YAML_BYTES} bytes"))
            .into());
    }
    let mut metadata = Metadata::parse(source)?;
    let (image, resolution) = (metadata.image_name()?, metadata.resolution()?);
    let (origin, thresholds) = (metadata.origin()?, metadata.thresholds()?);
    let GreyImage { width, shades } = metadata.grey_image(&image)?;

    // An image has millions of pixels, so each test is made once for each shade and then looked up.
    let pixels_where = |is_wanted: &dyn Fn(u8) -> bool| {
        let wanted: Vec<bool> = (0..=u8::MAX).map(is_wanted).collect();
        shades.iter().map(move |shade| shade.is_some_and(|shade| wanted[usize::from(shade)]))
    };
    let with_floor = |is_floor: &dyn Fn(u8) -> bool| {
        OccupancyGrid::new(width, pixels_where(is_floor).collect(), resolution, origin, options.clearance)
    };
    let mut occupancy = with_floor(&|shade| {
        if thresholds.is_grey(shade) { options.grey_is_free } else { thresholds.is_free(shade) }
    });
    let grey = pixels_where(&|shade| thresholds.is_grey(shade) && thresholds.is_free(shade));
    let grey_area = grey.filter(|&is_grey| is_grey).count() as f64 * resolution.powi(2);
    if !options.grey_is_free && grey_area > 0.0 && !occupancy.free.contains(&true) {
        occupancy = with_floor(&|shade| thresholds.is_free(shade));
        metadata.warnings.push(Warning::GreyTakenAsFree);
    } else if !options.grey_is_free && grey_area >= 1.0 && thresholds.reads_grey_as_free() {
        metadata
            .warnings
            .push(Warning::GreyLeftOut { square_metres: grey_area, free_threshold: thresholds.free });
    }
    drop(shades);

    let mut loaded = coarsen::coarsen(occupancy, source.stem(), options)
        .map_err(|cause| ReadError::Coarsening { file: source.name.clone(), cause })?;
    loaded.warnings.splice(0..0, metadata.warnings);
    Ok(loaded)
}
