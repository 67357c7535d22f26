//! Makes an instance from a program's own depot and tasks, with no file.

use super::instance::{Instance, Place, Rounding};
use super::validation::InstanceError;
use crate::input::single_line;

/// A task for an [`InstanceBuilder`]: a place that one robot must visit.
#[derive(Clone, Debug, PartialEq)]
pub struct Task {
    place: Place,
}

impl Task {
    /// A task at x and y. It has no demand, takes no time and may be served at any time.
    pub fn at(position: [f64; 2]) -> Self {
        Self { place: Place { position: Some(position), ..Place::default() } }
    }

    /// What plans and messages call the task, beside its number.
    #[must_use]
    pub fn name(mut self, name: &str) -> Self {
        self.place.name = single_line(name);
        self
    }

    /// How much of a robot's capacity the task uses.
    #[must_use]
    pub fn demand(mut self, demand: f64) -> Self {
        self.place.demand = demand;
        self
    }

    /// The earliest and the latest time at which service may begin. A robot that arrives early waits.
    #[must_use]
    pub fn window(mut self, opens: f64, closes: f64) -> Self {
        (self.place.ready, self.place.due) = (opens, Some(closes));
        self
    }

    /// How long the robot stays at the task.
    #[must_use]
    pub fn service_time(mut self, time: f64) -> Self {
        self.place.service = time;
        self
    }
}

/// An [`Instance`] under construction. [`Instance::builder`] starts one.
#[derive(Clone, Debug)]
pub struct InstanceBuilder {
    instance: Instance,
}

impl Instance {
    /// Starts an instance on a flat map, with its depot at x and y. Unless the builder says otherwise, robots
    /// may leave at time 0, travel in straight lines at a speed of 1, and can carry any load.
    pub fn builder(depot: [f64; 2]) -> InstanceBuilder {
        let depot = Place { position: Some(depot), ..Place::default() };
        InstanceBuilder { instance: Self::new("tasks".to_owned(), Rounding::Exact, vec![depot]) }
    }
}

impl InstanceBuilder {
    /// The name of the instance and of its plans.
    #[must_use]
    pub fn title(mut self, title: &str) -> Self {
        self.instance.title = single_line(title);
        self
    }

    /// The greatest total demand that one robot can serve.
    #[must_use]
    pub fn capacity(mut self, capacity: f64) -> Self {
        self.instance.capacity = Some(capacity);
        self
    }

    /// The distance that a robot travels in one unit of time, from 1e-6 to 1e6. The default is 1.
    #[must_use]
    pub fn speed(mut self, speed: f64) -> Self {
        self.instance.speed = speed;
        self
    }

    /// When robots may leave the depot, and when they must be back.
    #[must_use]
    pub fn depot_window(mut self, opens: f64, closes: f64) -> Self {
        let depot = &mut self.instance.places[0];
        (depot.ready, depot.due) = (opens, Some(closes));
        self
    }

    /// Adds a task. Tasks are numbered from 1, in the order in which they are added.
    #[must_use]
    pub fn task(mut self, task: Task) -> Self {
        self.instance.places.push(task.place);
        self
    }

    /// The finished instance. It fails if there is no task, or if a value is out of range.
    pub fn build(self) -> Result<Instance, InstanceError> {
        self.instance.validate()?;
        Ok(self.instance)
    }
}
