//! The `[allocation]` settings.

use serde::{Deserialize, Serialize};

use crate::allocation::{Instance, Method, Objective, Request};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AllocationSettings {
    pub method: Method,
    pub objective: Objective,
}

impl AllocationSettings {
    /// A request for `instance` with these settings.
    pub fn request(&self, instance: Instance) -> Request {
        Request::new(instance).method(self.method).objective(self.objective)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Settings;

    #[test]
    fn a_new_request_has_the_default_settings() {
        let instance = Instance::built_in("deliveries").unwrap();
        let configured = Settings::with(None).unwrap().allocation.request(instance.clone());
        assert_eq!(Request::new(instance).settings, configured.settings);
    }
}
