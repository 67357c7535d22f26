//! The saved answers of the study that asks which of two levels is harder.

use serde::{Deserialize, Serialize};

use super::{Store, StoreError};
use crate::input::InputError;
use crate::sokoban::calibration::study::Answer;

const FILE: &str = "study.json";

#[derive(Default, Serialize, Deserialize)]
struct StoredStudy {
    answers: Vec<Answer>,
}

impl Store {
    pub fn answers(&self) -> Result<Vec<Answer>, InputError> {
        Ok(self.load_versioned::<StoredStudy>(FILE)?.unwrap_or_default().answers)
    }

    /// Saves one more answer. Returns all the answers, including those that other running copies of the
    /// program have added.
    pub fn add_answer(&self, answer: Answer) -> Result<Vec<Answer>, StoreError> {
        let add = |old: Option<StoredStudy>| StoredStudy {
            answers: [old.unwrap_or_default().answers, vec![answer]].concat(),
        };
        self.update_versioned(FILE, add).map(|study| study.answers)
    }
}
