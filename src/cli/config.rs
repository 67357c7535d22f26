//! `treewright config`.

use anyhow::Result;
use serde_json::json;

use super::Session;
use super::output::{self, Completion};
use crate::store::DEFAULT_SETTINGS;

#[derive(clap::Args)]
pub struct Arguments {
    /// Print the default settings with their explanations, as a file to start from
    #[arg(long, conflicts_with = "json")]
    defaults: bool,
}

/// The session is opened late, so that `--defaults` works while the user's file is broken.
pub fn run(arguments: &Arguments, session: impl FnOnce() -> Result<Session>) -> Result<Completion> {
    if arguments.defaults {
        return output::print_raw(DEFAULT_SETTINGS).map(|()| Completion::Fully);
    }
    let Session { store, settings, json } = session()?;
    let (file, data) = (store.settings_file(), store.data_folder());
    if json {
        output::print_json(&json!({
            "settings_file": file.to_string_lossy(),
            "settings_file_exists": file.exists(),
            "data_folder": data.to_string_lossy(),
            "settings": settings,
        }))?;
    } else {
        let absent = if file.exists() { "" } else { " (not there yet, so these are the defaults)" };
        output::print_line(format_args!(
            "# Settings: {}{absent}\n# Library and progress: {}\n",
            file.display(),
            data.display()
        ))?;
        output::print_raw(&toml::to_string(&settings)?)?;
    }
    Ok(Completion::Fully)
}
