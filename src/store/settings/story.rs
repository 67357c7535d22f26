//! The `[story]` section of the settings file.

use serde::{Deserialize, Serialize};

use crate::story::settings::Settings;
use crate::story::{Length, Method};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StorySettings {
    pub method: Method,
    pub length: Length,
}

impl StorySettings {
    /// The settings that a new story starts with.
    pub fn to_settings(&self) -> Settings {
        Settings::new(self.method, self.length)
    }
}

#[cfg(test)]
mod tests {
    use crate::story::{Domain, Request};

    #[test]
    fn a_new_request_has_the_defaults_of_the_settings_file() {
        let defaults = crate::store::Settings::with(None).unwrap().story.to_settings();
        let request = Request::new(Domain::built_in("crime").unwrap());
        assert_eq!(format!("{request:?}"), format!("{:?}", request.clone().settings(defaults)));
    }
}
