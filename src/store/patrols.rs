//! Patrol maps and plans, from the library, from files, or from a shape's name.

use std::path::Path;

use super::{ContentKind, Store, StoreError};
use crate::input::{InputError, Source, json};
use crate::patrol::format::{self, Coarsening, Site};
use crate::patrol::{self, Patrol};

pub enum SiteOrPlan {
    Site(Box<Site>),
    Plan(Box<Patrol>),
}

impl SiteOrPlan {
    /// A plan stands for its map and its mission.
    pub fn into_site(self) -> Site {
        match self {
            Self::Site(site) => *site,
            Self::Plan(plan) => Site { suggested: plan.settings.wishes(), ..plan.map.into() },
        }
    }
}

impl Store {
    pub fn open_site(&self, word: &Path, coarsening: Coarsening) -> Result<SiteOrPlan, StoreError> {
        let name = word.to_string_lossy();
        if let Some(shape) = format::shape(&name).filter(|_| !word.is_file()) {
            let map = shape.map_err(|cause| InputError::new(&name, None, cause))?;
            return Ok(SiteOrPlan::Site(Box::new(map.into())));
        }
        if let Some(name) = self.name_unless_file(ContentKind::Patrols, word)? {
            return Ok(self.listed_site(&name)?);
        }
        let source = Source::read(word)?;
        Ok(if json::has_field(&source.text, "map") {
            SiteOrPlan::Plan(Box::new(Patrol::read(&source)?))
        } else {
            let mut site = format::read(&source, coarsening)?;
            site.warnings.extend(source.doubt);
            SiteOrPlan::Site(Box::new(site))
        })
    }

    /// A built-in map or a saved plan.
    pub fn listed_site(&self, name: &str) -> Result<SiteOrPlan, InputError> {
        Ok(match ContentKind::Patrols.built_in_source(name) {
            Some(source) => SiteOrPlan::Site(Box::new(format::json::read(&source)?)),
            None => SiteOrPlan::Plan(Box::new(self.listed_patrol(name)?)),
        })
    }

    pub fn listed_patrol(&self, name: &str) -> Result<Patrol, InputError> {
        self.load_listed(ContentKind::Patrols, name, patrol::VERSION, Patrol::read)
    }

    pub fn save_patrol(&self, patrol: &Patrol) -> Result<String, StoreError> {
        self.save_new(ContentKind::Patrols, &patrol.title, &json::to_text(patrol))
    }
}
