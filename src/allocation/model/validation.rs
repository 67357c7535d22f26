//! The limits on an instance's values. Every instance passes here before it is solved.

use super::instance::{FORBIDDEN_DISTANCE, Geometry, Instance, MAX_TASKS, MAX_VALUE, Place};

/// Why an instance cannot be planned for.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum InstanceError {
    /// There is no task.
    #[error("it holds no task")]
    NoTasks,
    /// There are more tasks than Treewright takes.
    #[error("it has more tasks than the limit of {MAX_TASKS}")]
    TooManyTasks,
    /// The speed is out of range.
    #[error("the speed must be above 0, and at most 1e6")]
    Speed,
    /// The capacity is out of range.
    #[error("the capacity must be from 0 to {MAX_VALUE:e}")]
    Capacity,
    /// The time for loading at the depot is out of range.
    #[error("the depot's service time must be from 0 to {MAX_VALUE:e}")]
    LoadingTime,
    /// The number of robots is 0.
    #[error("it has no robot")]
    NoRobots,
    /// The matrix of distances has the wrong size, or a distance that is out of range.
    #[error("the matrix must hold {size}x{size} distances from 0 to {MAX_VALUE:e}")]
    #[non_exhaustive]
    Matrix {
        /// The number of places, the depot included.
        size: usize,
    },
    /// Sums of the values would be too large for exact arithmetic.
    #[error("its distances, times or demands are too large to add up exactly; use larger units")]
    TooLarge,
    /// A task or the depot has a value that cannot be used.
    #[error("{label}: {cause}")]
    #[non_exhaustive]
    Place {
        /// The number of the task, or 0 for the depot.
        place: usize,
        /// What messages call it, such as `task 3 (Bakery)`.
        label: String,
        /// What is wrong with it.
        cause: PlaceError,
    },
}

/// What is wrong with one task, or with the depot.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PlaceError {
    /// A demand or a time is negative, too large or not a number.
    #[error("its {quantity} is {value:?}, and must be from 0 to {MAX_VALUE:e}")]
    #[non_exhaustive]
    OutOfRange {
        /// Which value it is, such as `demand`.
        quantity: &'static str,
        /// The value that was given.
        value: f64,
    },
    /// The time window closes before it opens.
    #[error(
        "its window is reversed: it opens at {opens} and closes at {closes}{}",
        if *has_clock { "; for the next day, add a date or write 25:00 for 01:00" } else { "" }
    )]
    #[non_exhaustive]
    ReversedWindow {
        /// The opening time, in the form in which the instance writes times.
        opens: String,
        /// The closing time, in the same form.
        closes: String,
        /// Whether they are times of day, so that the window may be meant to pass midnight.
        has_clock: bool,
    },
    /// A coordinate is too large or not a number.
    #[error("its coordinates must be within {MAX_VALUE:e}")]
    Coordinates,
    /// The latitude or the longitude is out of range.
    #[error("latitude runs from -90 to 90, and longitude from -180 to 180")]
    Degrees,
    /// It has no coordinates, and there is no matrix of distances.
    #[error("it has no coordinates")]
    NoCoordinates,
    /// It is the depot, and has a demand.
    #[error("it has a demand, which only a task can have")]
    DepotDemand,
}

fn is_in_range(value: &f64) -> bool {
    (0.0..=MAX_VALUE).contains(value)
}

impl Instance {
    /// Returns the first value that is not allowed, if there is one.
    pub(crate) fn validate(&self) -> Result<(), InstanceError> {
        self.validate_whole()?;
        for (index, place) in self.places.iter().enumerate() {
            self.validate_place(place, index == 0).map_err(|cause| {
                let label = if index == 0 { "the depot".to_owned() } else { self.label(index) };
                InstanceError::Place { place: index, label, cause }
            })?;
        }
        Ok(())
    }

    /// Checks the values that belong to no single place.
    fn validate_whole(&self) -> Result<(), InstanceError> {
        let size = self.places.len();
        match &self.geometry {
            _ if size < 2 => Err(InstanceError::NoTasks),
            _ if size > MAX_TASKS + 1 => Err(InstanceError::TooManyTasks),
            _ if !(1e-6..=1e6).contains(&self.speed) => Err(InstanceError::Speed),
            _ if !self.capacity.iter().all(is_in_range) => Err(InstanceError::Capacity),
            _ if !is_in_range(&self.loading) => Err(InstanceError::LoadingTime),
            _ if self.robots == Some(0) => Err(InstanceError::NoRobots),
            Geometry::Matrix(matrix)
                if matrix.len() != size * size
                    || !matrix.iter().all(|leg| is_in_range(leg) || *leg == FORBIDDEN_DISTANCE) =>
            {
                Err(InstanceError::Matrix { size })
            }
            _ => Ok(()),
        }
    }

    fn validate_place(&self, place: &Place, is_depot: bool) -> Result<(), PlaceError> {
        let quantities = [
            ("demand", place.demand),
            ("opening time", place.ready),
            ("service time", place.service),
            ("closing time", place.due.unwrap_or(0.0)),
        ];
        if let Some(&(quantity, value)) = quantities.iter().find(|(_, value)| !is_in_range(value)) {
            return Err(PlaceError::OutOfRange { quantity, value });
        }
        if let Some(due) = place.due.filter(|&due| due < place.ready) {
            let (opens, closes) = (self.time_text(place.ready), self.time_text(due));
            return Err(PlaceError::ReversedWindow { opens, closes, has_clock: self.has_clock });
        }
        match (place.position, &self.geometry) {
            (Some([x, y]), _) if !is_in_range(&x.abs()) || !is_in_range(&y.abs()) => {
                Err(PlaceError::Coordinates)
            }
            (Some([east, north]), Geometry::Globe) if east.abs() > 180.0 || north.abs() > 90.0 => {
                Err(PlaceError::Degrees)
            }
            (None, Geometry::Plane | Geometry::Globe | Geometry::Tsplib(_)) => Err(PlaceError::NoCoordinates),
            _ if is_depot && place.demand > 0.0 => Err(PlaceError::DepotDemand),
            _ => Ok(()),
        }
    }
}
