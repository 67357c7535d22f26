//! Tells a file's format from its content, and hands it to the reader for that format.

use std::path::Path;

use super::built_in::BUILT_IN;
use super::error::{OptionsError, ReadError, validate_in};
use super::loaded::{LoadedInstance, Warning};
use super::options::{ReadOptions, SheetOptions};
use super::spreadsheet::find_table;
use super::{solomon, vrplib};
use crate::allocation::model::instance::{Geometry, Instance};
use crate::allocation::plan::Allocation;
use crate::input::sheet::Workbook;
use crate::input::{InputError, Source, ValueError, look_up, read_named, truncate};

/// Solomon and VRPLIB files show one of their keywords within this many lines.
const LINES_INSPECTED: usize = 40;

impl Instance {
    /// Reads a spreadsheet (CSV, `.xlsx` or `.ods`), a Solomon, VRPLIB or TSPLIB file, or the instance of a
    /// saved plan. The format is told from the content. See [`warnings`](Self::warnings) for any guesses.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        let path = path.as_ref();
        Ok(InstanceOrPlan::read(path, &ReadOptions::default())?.into_instance(&path.display().to_string()))
    }

    /// Like [`read`](Self::read), for text that is already in memory.
    pub fn parse(text: &str) -> Result<Self, InputError> {
        const NAME: &str = "tasks";
        let source = Source::from_bytes(NAME, text.as_bytes())?;
        Ok(InstanceOrPlan::from_source(source, &ReadOptions::default())?.into_instance(NAME))
    }

    /// An instance that Treewright carries: `mixed`, `clustered`, `random` or `deliveries`.
    pub fn built_in(name: &str) -> Result<Self, ValueError> {
        let (name, text) = BUILT_IN[look_up("task set", name, BUILT_IN.map(|(name, _)| name))?];
        let content = InstanceOrPlan::from_source(Source::embedded(name, text), &ReadOptions::default());
        Ok(content.expect("the built-in instances are valid").into_instance(name))
    }
}

/// What a file holds: an instance to be solved, or a finished plan with its instance.
pub enum InstanceOrPlan {
    Instance(Box<LoadedInstance>),
    Plan(Box<Allocation>),
}

impl InstanceOrPlan {
    /// Reads a file of any format. A plan is opened as it was saved, whatever `options` say.
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, ReadError> {
        let (name, bytes) = read_named(path)?;
        match Workbook::from_bytes(&name, &bytes) {
            Some(book) => Ok(Self::Instance(Box::new(find_table::read_workbook(&book?, options)?))),
            None => Self::from_source(Source::from_bytes(&name, &bytes)?, options),
        }
    }

    pub fn from_source(source: Source, options: &ReadOptions) -> Result<Self, ReadError> {
        if source.text.trim_start().starts_with('{') {
            return Ok(Self::Plan(Box::new(Allocation::from_source(&source)?)));
        }
        let mut loaded = read_instance(&source, options)?;
        loaded.report.warnings.extend(source.encoding_warning.map(Warning::Other));
        Ok(Self::Instance(Box::new(loaded)))
    }

    /// The instance, with the reader's warnings inside it for a caller of the library.
    fn into_instance(self, file: &str) -> Instance {
        match self {
            Self::Plan(plan) => plan.instance,
            Self::Instance(loaded) => {
                let warnings =
                    loaded.report.warnings.iter().map(|warning| InputError::new(file, None, warning));
                Instance { warnings: warnings.collect(), ..loaded.instance }
            }
        }
    }
}

/// Reads an instance in any text format. Text that is neither Solomon's nor VRPLIB is tried as a spreadsheet.
pub fn read_instance(source: &Source, options: &ReadOptions) -> Result<LoadedInstance, ReadError> {
    if source.text.trim().is_empty() {
        return Err(source.error("it is empty").into());
    }
    let mut opening = source
        .non_blank_lines()
        .take(LINES_INSPECTED)
        .map(|(_, line)| truncate(line.trim(), 40).to_uppercase());
    let is_vrplib = |line: &str| {
        line.split(':').next().is_some_and(|key| {
            ["DIMENSION", "EDGE_WEIGHT_TYPE"].contains(&key.trim()) || key.trim().ends_with("_SECTION")
        })
    };
    let mut loaded = match opening.find(|line| line == "VEHICLE" || line == "CUSTOMER" || is_vrplib(line)) {
        Some(line) if is_vrplib(&line) => vrplib::read(source, options)?,
        Some(_) => solomon::read(source)?,
        None => return find_table::read_text(source, options),
    };
    apply_options(options, &mut loaded.instance, &source.name)?;
    validate_in(&source.name, &loaded.instance)?;
    Ok(loaded)
}

/// Overrides the capacity and speed of an instance from `file`, which is not a spreadsheet. The spreadsheet
/// reader applies the options itself, as it reads.
pub fn apply_options(options: &ReadOptions, instance: &mut Instance, file: &str) -> Result<(), ReadError> {
    if options.sheet != SheetOptions::default() {
        return Err(ReadError::options(file, None, OptionsError::NotASpreadsheet));
    }
    // On the globe a speed is given in km/h, and kept in kilometres a minute.
    let divisor = if instance.geometry == Geometry::Globe { 60.0 } else { 1.0 };
    instance.capacity = options.capacity.or(instance.capacity);
    instance.speed = options.speed.map_or(instance.speed, |speed| speed / divisor);
    Ok(())
}
