//! Solomon's text format, which Gehring and Homberger's instances share.

use std::collections::HashMap;

use super::{LoadedInstance, count, lines, number};
use crate::allocation::model::instance::{Instance, MAX_TASKS, Place, Rounding};
use crate::input::{InputError, Source, head, single_line};

pub fn read(source: &Source) -> Result<LoadedInstance, InputError> {
    let mut instance = Instance::new(source.stem(), Rounding::Dimacs, Vec::new());
    let mut lines_of_ids = HashMap::new();
    let (mut has_begun, mut warnings) = (false, Vec::new());
    for (line, text) in lines(source) {
        let fault = |cause: String| source.error_at(line, cause);
        let words: Vec<&str> = text.split_whitespace().take(20).collect();
        has_begun |= ["VEHICLE", "CUSTOMER"].iter().any(|word| text.eq_ignore_ascii_case(word));
        match words[..] {
            _ if !has_begun => instance.title = single_line(head(text, 100)),
            [first, ..] if first.starts_with(char::is_alphabetic) && instance.places.is_empty() => {}
            [robots, capacity] if instance.robots.is_none() => {
                (instance.robots, instance.capacity) =
                    (Some(count(robots).map_err(fault)?), Some(number(capacity).map_err(fault)?));
            }
            _ if instance.robots.is_none() => {
                return Err(fault("expected the number of vehicles and their capacity".to_owned()));
            }
            _ if instance.places.len() > MAX_TASKS => {
                return Err(fault(format!("there are more tasks than the limit of {MAX_TASKS}")));
            }
            [id, x, y, demand, ready, due, service] => {
                let (id, position) = (count(id).map_err(fault)?, instance.places.len());
                if let Some(earlier) = lines_of_ids.insert(id, line) {
                    return Err(fault(format!("the id {id} is repeated; line {earlier} has it too")));
                }
                if id != position && warnings.is_empty() {
                    warnings.push(format!("line {line}: customer {id} is number {position} here, since tasks are numbered in order from the depot's 0"));
                }
                let [x, y, demand, ready, due, service] =
                    [x, y, demand, ready, due, service].map(|word| number(word).map_err(fault));
                let name = if id == position { String::new() } else { format!("customer {id}") };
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
                return Err(fault(
                    "expected seven numbers: id, x, y, demand, ready time, due date and service time"
                        .to_owned(),
                ));
            }
        }
    }
    instance.take_depot_service_as_loading();
    Ok(LoadedInstance::of(instance, warnings))
}
