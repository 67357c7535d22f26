//! Reads Solomon's text format, which Gehring and Homberger's instances also use.

use std::collections::HashMap;

use super::loaded::{LoadedInstance, Warning};
use super::tokens::{count, lines, number};
use crate::allocation::model::instance::{Instance, MAX_TASKS, Place, Rounding};
use crate::input::{InputError, Source, single_line, truncate};

pub fn read(source: &Source) -> Result<LoadedInstance, InputError> {
    let mut instance = Instance::new(source.stem(), Rounding::Dimacs, Vec::new());
    let mut lines_of_ids = HashMap::new();
    let (mut has_begun, mut warnings) = (false, Vec::new());
    for (line, text) in lines(source) {
        let on_line = |cause| source.error_at(line, cause);
        let words: Vec<&str> = text.split_whitespace().take(20).collect();
        has_begun |= ["VEHICLE", "CUSTOMER"].iter().any(|word| text.eq_ignore_ascii_case(word));
        match words[..] {
            _ if !has_begun => instance.title = single_line(truncate(text, 100)),
            [first, ..] if first.starts_with(char::is_alphabetic) && instance.places.is_empty() => {}
            [robots, capacity] if instance.robots.is_none() => {
                (instance.robots, instance.capacity) =
                    (Some(count(robots).map_err(on_line)?), Some(number(capacity).map_err(on_line)?));
            }
            _ if instance.robots.is_none() => {
                return Err(source.error_at(line, "expected the number of vehicles and their capacity"));
            }
            _ if instance.places.len() > MAX_TASKS => {
                return Err(
                    source.error_at(line, format!("there are more tasks than the limit of {MAX_TASKS}"))
                );
            }
            [id, x, y, demand, ready, due, service] => {
                let (id, index) = (count(id).map_err(on_line)?, instance.places.len());
                if let Some(earlier) = lines_of_ids.insert(id, line) {
                    return Err(
                        source.error_at(line, format!("the id {id} is repeated; line {earlier} has it too"))
                    );
                }
                if id != index && warnings.is_empty() {
                    warnings.push(Warning::Other(format!(
                        "line {line}: customer {id} is number {index} here, since tasks are numbered in order from the depot's 0"
                    )));
                }
                let [x, y, demand, ready, due, service] =
                    [x, y, demand, ready, due, service].map(|word| number(word).map_err(on_line));
                let name = if id == index { String::new() } else { format!("customer {id}") };
                instance.places.push(Place {
                    name,
                    position: Some([x?, y?]),
                    demand: demand?,
                    ready: ready?,
                    due: Some(due?),
                    service: service?,
                    line,
                    ..Place::default()
                });
            }
            _ => {
                return Err(source.error_at(
                    line,
                    "expected seven numbers: id, x, y, demand, ready time, due date and service time",
                ));
            }
        }
    }
    instance.take_depot_service_as_loading();
    Ok(LoadedInstance::new(instance, warnings))
}
