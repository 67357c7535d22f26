//! Task sets and allocations, from the library or from files.

use std::path::Path;

use super::{ContentKind, Store, StoreError};
use crate::allocation::formats::{self, Overrides, Reading};
use crate::allocation::{self, Allocation};
use crate::input::sheet::Workbook;
use crate::input::{InputError, Source, json, read_named};

pub enum TasksOrPlan {
    Tasks(Box<Reading>),
    Plan(Box<Allocation>),
}

impl Store {
    /// A plan is opened as it is, whatever `overrides` say.
    pub fn open_tasks(&self, word: &Path, overrides: &Overrides) -> Result<TasksOrPlan, StoreError> {
        let source = match self.name_unless_file(ContentKind::Allocations, word)? {
            Some(name) => match ContentKind::Allocations.built_in_source(&name) {
                Some(source) => source,
                None => return Ok(self.listed_tasks(&name)?),
            },
            None => {
                let (name, bytes) = read_named(word)?;
                if let Some(book) = Workbook::from_bytes(&name, &bytes) {
                    return Ok(TasksOrPlan::Tasks(Box::new(formats::read_workbook(&book?, overrides)?)));
                }
                Source::from_bytes(&name, &bytes)?
            }
        };
        Ok(if source.text.trim_start().starts_with('{') {
            TasksOrPlan::Plan(Box::new(Allocation::read(&source)?))
        } else {
            let mut reading = formats::read(&source, overrides)?;
            reading.warnings.extend(source.doubt);
            TasksOrPlan::Tasks(Box::new(reading))
        })
    }

    /// A built-in task set or a saved plan.
    pub fn listed_tasks(&self, name: &str) -> Result<TasksOrPlan, InputError> {
        Ok(match ContentKind::Allocations.built_in_source(name) {
            Some(source) => TasksOrPlan::Tasks(Box::new(formats::read(&source, &Overrides::default())?)),
            None => TasksOrPlan::Plan(Box::new(self.listed_allocation(name)?)),
        })
    }

    pub fn listed_allocation(&self, name: &str) -> Result<Allocation, InputError> {
        self.load_listed(ContentKind::Allocations, name, allocation::VERSION, Allocation::read)
    }

    pub fn save_allocation(&self, plan: &Allocation) -> Result<String, StoreError> {
        self.save_new(ContentKind::Allocations, &format!("{} plan", plan.title), &json::to_text(plan))
    }
}
