//! The `[story]` settings.

use serde::{Deserialize, Serialize};

use crate::story;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StorySettings {
    pub method: story::Method,
    pub length: story::Length,
}

impl StorySettings {
    pub fn steering(&self) -> story::Steering {
        story::Steering::plain(self.method, self.length)
    }
}
