//! x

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

    /// Returns all the answers, those of other running copies too.
    pub fn add_answer(&self, answer: Answer) -> Result<Vec<Answer>, StoreError> {
        let add = |old: Option<StoredStudy>| StoredStudy {
            answers: [old.unwrap_or_default().answers, vec![answer]].concat(),
        };
        self.update_versioned(FILE, add).map(|study| study.answers)
    }
}
