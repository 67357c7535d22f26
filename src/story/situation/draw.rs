//! The whole draw: first the descriptions, which follow the seed alone, and then all that shapes the plot.

use super::cast::Demands;
use super::chance::Chance;
use super::descriptions::describe;
use super::pins::{CastPin, Pinned, is_plot_key};
use super::plot::PlotDraw;
use crate::story::error::Error;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::situation::Pins;
use crate::story::model::term::EntityKind;

/// How many attempts it takes to try every kind of situation once. It is 0 if they would all be the same.
pub fn attempts(domain: &LiftedDomain) -> usize {
    let situation = &domain.situation;
    let varies = !domain.premises.is_empty()
        || !situation.starts.is_empty()
        || situation.backstories.iter().any(|backstory| !backstory.is_certain() && !backstory.is_for_every)
        || situation.cast.is_some_and(|size| size < domain.all(EntityKind::Actor).count());
    domain.premises.iter().filter(|premise| premise.weight > 0.0).count().max(usize::from(varies))
}

/// Draws a situation into `domain`, which is `original` with the settings applied. Returns the pins that give
/// the same situation for any seed and attempt.
pub fn draw(
    original: &LiftedDomain,
    domain: &mut LiftedDomain,
    demands: &Demands,
    seed: u64,
    attempt: usize,
) -> Result<Pins, Error> {
    let chance = Chance::new(seed);
    let with_own_pins = |keep: &dyn Fn(&str) -> bool| {
        let own =
            original.situation.pins.iter().filter(|(key, _)| keep(key)).map(|(key, value)| (key, value));
        Pinned::read(original, own.chain(&demands.pins))
    };
    let pinned = with_own_pins(&|_| true)?;
    if let Some(CastPin::Actors(actors)) = &pinned.cast {
        // The list brings back an actor whom the file leaves out, but the settings' absences stand.
        for &id in actors.iter().filter(|id| !demands.left_out.contains(id)) {
            domain.entities[id].absent = false;
        }
    }
    let mut record = describe(original, domain, &pinned, chance.of("descriptions"))?;
    let mut draw_plot = |pinned: &Pinned| {
        PlotDraw { original, demands, pinned, chance: chance.of("plot"), seed, attempt }.run(domain)
    };
    let is_steered = !demands.pins.is_empty() || !demands.left_out.is_empty() || !demands.placed.is_empty();
    let may_yield = is_steered && original.situation.pins.iter().any(|(key, _)| is_plot_key(key));
    record.extend(match draw_plot(&pinned) {
        // The domain's own premise, roles and backstories give way to settings that rule them out.
        Err(_) if may_yield => draw_plot(&with_own_pins(&|key| !is_plot_key(key))?)?,
        result => result?,
    });
    Ok(record)
}
