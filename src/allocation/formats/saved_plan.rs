//! Opens a saved plan. Anyone can edit the file, so nothing in it is believed but the tasks and the routes.

use crate::allocation::model::scaled::ScaledInstance;
use crate::allocation::{Allocation, VERSION, solver};
use crate::input::{InputError, Source, json, printable, single_line};

impl Allocation {
    /// The routes are checked, the figures worked out anew, and a claim of proof is proved again.
    pub fn read(source: &Source) -> Result<Self, InputError> {
        if json::version_of(&source.text).is_none() && json::has_field(&source.text, "vehicles") {
            return Err(
                source.error("VROOM's JSON is not supported; give the tasks as a spreadsheet or in VRPLIB")
            );
        }
        let Self { title, seed, routes, proved, stages, settings, mut instance, .. } =
            json::parse_versioned(source, VERSION)?;
        let texts = instance.places.iter_mut().flat_map(|place| [&mut place.name, &mut place.id]);
        texts
            .chain(&mut instance.columns)
            .chain([&mut instance.title])
            .for_each(|text| *text = single_line(text));
        instance
            .places
            .iter_mut()
            .flat_map(|place| &mut place.cells)
            .for_each(|cell| *cell = printable(cell));
        instance.check().map_err(|(_, cause)| source.error(cause))?;
        let scaled =
            ScaledInstance::new(&instance, settings.rounding).map_err(|cause| source.error(cause))?;
        let checked = Self::checked(&scaled, &settings, seed, routes).map_err(|cause| source.error(cause))?;
        let proved = proved && solver::is_shortest(&scaled, &checked);
        Ok(Self { title: single_line(&title), proved, stages, ..checked })
    }
}
