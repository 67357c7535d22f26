//! Opens allocation instances and plans, from the library or from files, and saves plans.

use std::path::Path;

use super::{ContentKind, OpenError, Store, StoreError};
use crate::allocation::formats::error::ReadError;
use crate::allocation::formats::options::ReadOptions;
use crate::allocation::formats::read::InstanceOrPlan;
use crate::allocation::plan::{Allocation, VERSION};
use crate::input::InputError;

impl Store {
    /// Opens a file, or else the built-in instance or saved plan of that name. A plan is opened as it was
    /// saved, whatever `options` say.
    pub fn open_instance(
        &self,
        name_or_path: &Path,
        options: &ReadOptions,
    ) -> Result<InstanceOrPlan, OpenError<ReadError>> {
        match self.name_unless_file(ContentKind::Allocations, name_or_path)? {
            Some(name) => self.open_listed_instance(&name, options),
            None => InstanceOrPlan::read(name_or_path, options),
        }
        .map_err(OpenError::Content)
    }

    /// The built-in instance or saved plan that the library lists under `name`.
    pub fn listed_instance(&self, name: &str) -> Result<InstanceOrPlan, InputError> {
        Ok(self.open_listed_instance(name, &ReadOptions::default())?)
    }

    fn open_listed_instance(&self, name: &str, options: &ReadOptions) -> Result<InstanceOrPlan, ReadError> {
        match ContentKind::Allocations.built_in_source(name) {
            Some(source) => InstanceOrPlan::from_source(source, options),
            None => Ok(InstanceOrPlan::Plan(Box::new(self.listed_allocation(name)?))),
        }
    }

    /// The saved plan that the library lists under `name`.
    pub fn listed_allocation(&self, name: &str) -> Result<Allocation, InputError> {
        self.load_listed(ContentKind::Allocations, name, VERSION, Allocation::from_source)
    }

    /// Saves a plan in the library, and returns the name that it was given.
    pub fn save_allocation(&self, plan: &Allocation) -> Result<String, StoreError> {
        self.save_new(ContentKind::Allocations, &format!("{} plan", plan.title), &plan.to_json())
    }
}
