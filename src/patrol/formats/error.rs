//! Why a map cannot be read. Faults that another choice of options would mend are kept as data, so that the
//! program can name the option.

use crate::input::InputError;
use crate::patrol::model::map::{MapError, Point};

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum ReadError {
    #[error(transparent)]
    Input(#[from] InputError),
    /// The files of a ROS map are sound, but its image gives no graph.
    #[error("{file}: {cause}")]
    Coarsening { file: String, cause: CoarseningError },
}

impl From<ReadError> for InputError {
    fn from(error: ReadError) -> Self {
        match error {
            ReadError::Input(error) => error,
            ReadError::Coarsening { file, cause } => Self::new(&file, None, cause),
        }
    }
}

/// Why the image of a ROS map cannot be turned into a graph.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum CoarseningError {
    #[error("the image has no free space {clearance} m clear of walls")]
    NoFreeSpace { clearance: f64 },
    #[error("the start {},{} is not on explored floor with room for a robot", start[0], start[1])]
    StartOffFloor { start: Point },
    /// The cells are so small that there would be too many vertices.
    #[error(transparent)]
    CellTooSmall(#[from] MapError),
}
