//! Patrol maps and plans, from the library, from files, or from a shape's name.

use std::path::Path;

use super::{ContentKind, OpenError, Store, StoreError};
use crate::input::{InputError, Source};
use crate::patrol::Patrol;
use crate::patrol::formats::error::ReadError;
use crate::patrol::formats::read::{MapOrPlan, read};
use crate::patrol::formats::ros::options::Coarsening;
use crate::patrol::formats::{json, saved_plan, shapes};
use crate::patrol::plan::VERSION;

impl Store {
    /// Opens what a user named: a file, or else a shape such as `ring:15` or a name in the library.
    pub fn open_map_or_plan(
        &self,
        word: &Path,
        coarsening: Coarsening,
    ) -> Result<MapOrPlan, OpenError<ReadError>> {
        let name = word.to_string_lossy();
        if let Some(shape) = shapes::parse(&name).filter(|_| !word.is_file()) {
            let map = shape.map_err(|cause| StoreError::from(InputError::new(&name, None, cause)))?;
            return Ok(MapOrPlan::Map(Box::new(map.into())));
        }
        if let Some(name) = self.name_unless_file(ContentKind::Patrols, word)? {
            return Ok(self.listed_map_or_plan(&name).map_err(StoreError::from)?);
        }
        let source = Source::read(word).map_err(StoreError::from)?;
        read(&source, coarsening).map_err(OpenError::Content)
    }

    /// A built-in map or a saved plan, by its name in the library.
    pub fn listed_map_or_plan(&self, name: &str) -> Result<MapOrPlan, InputError> {
        Ok(match ContentKind::Patrols.built_in_source(name) {
            Some(source) => MapOrPlan::Map(Box::new(json::read(&source)?)),
            None => MapOrPlan::Plan(Box::new(self.listed_patrol(name)?)),
        })
    }

    /// A saved plan, by its name in the library.
    pub fn listed_patrol(&self, name: &str) -> Result<Patrol, InputError> {
        self.load_listed(ContentKind::Patrols, name, VERSION, saved_plan::read)
    }

    /// Returns the name that the plan was given in the library.
    pub fn save_patrol(&self, patrol: &Patrol) -> Result<String, StoreError> {
        self.save_new(ContentKind::Patrols, &patrol.title, &patrol.to_json())
    }
}
