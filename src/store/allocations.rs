//! Task sets and allocations, from the library or from files.

use std::path::Path;

use super::{ContentKind, Store, StoreError};
use crate::allocation::formats::{self, LoadedInstance, ReadOptions};
use crate::allocation::{self, Allocation};
use crate::input::sheet::Workbook;
use crate::input::{InputError, Source, json, read_named};

pub enum InstanceOrPlan {
    Instance(Box<LoadedInstance>),
    Plan(Box<Allocation>),
}

impl Store {
    /// A plan is opened as it is, whatever `overrides` say.
    pub fn open_instance(&self, word: &Path, overrides: &ReadOptions) -> Result<InstanceOrPlan, StoreError> {
        let source = match self.name_unless_file(ContentKind::Allocations, word)? {
            Some(name) => match ContentKind::Allocations.built_in_source(&name) {
                Some(source) => source,
                None => return Ok(self.listed_instance(&name)?),
            },
            None => {
                let (name, bytes) = read_named(word)?;
                if let Some(book) = Workbook::from_bytes(&name, &bytes) {
                    return Ok(InstanceOrPlan::Instance(Box::new(formats::read_workbook(
                        &book?, overrides,
                    )?)));
                }
                Source::from_bytes(&name, &bytes)?
            }
        };
        Ok(if source.text.trim_start().starts_with('{') {
            InstanceOrPlan::Plan(Box::new(Allocation::read(&source)?))
        } else {
            let mut loaded = formats::read(&source, overrides)?;
            loaded.warnings.extend(source.doubt);
            InstanceOrPlan::Instance(Box::new(loaded))
        })
    }

    /// A built-in task set or a saved plan.
    pub fn listed_instance(&self, name: &str) -> Result<InstanceOrPlan, InputError> {
        Ok(match ContentKind::Allocations.built_in_source(name) {
            Some(source) => {
                InstanceOrPlan::Instance(Box::new(formats::read(&source, &ReadOptions::default())?))
            }
            None => InstanceOrPlan::Plan(Box::new(self.listed_allocation(name)?)),
        })
    }

    pub fn listed_allocation(&self, name: &str) -> Result<Allocation, InputError> {
        self.load_listed(ContentKind::Allocations, name, allocation::VERSION, Allocation::read)
    }

    pub fn save_allocation(&self, plan: &Allocation) -> Result<String, StoreError> {
        self.save_new(ContentKind::Allocations, &format!("{} plan", plan.title), &json::to_text(plan))
    }
}
