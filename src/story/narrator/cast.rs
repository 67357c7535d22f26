//! Lists the actors of a story, with the names by which its text calls them.

use crate::story::model::english::capitalised;
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::model::trace::Trace;
use crate::story::result::CastMember;

/// Every actor whom `text` names, and the viewer or else all who take part in an event. The text is searched, because intros, details
/// and the names of places can name people too.
pub fn cast(trace: &Trace<'_>, text: &str, viewer: Option<EntityId>) -> Vec<CastMember> {
    let domain = trace.last().domain;
    let present = domain.entities.iter().enumerate().filter(|(_, entity)| !entity.absent);
    // "Pike Lane" hides the name of Pike, and "Pike's house" does not.
    let mut names: Vec<(&str, usize)> = present
        .flat_map(|(id, entity)| {
            // "Troll" is a name without its article, and "miller" is not.
            let bare = Some(&entity.bare_name).filter(|bare| bare.starts_with(char::is_uppercase));
            [&entity.first_mention, &entity.name].into_iter().chain(bare).map(move |name| (name.as_str(), id))
        })
        .filter(|&(name, id)| domain.entities[id].kind == EntityKind::Actor || !name.contains("'s "))
        .collect();
    names.sort_by_key(|&(name, id)| (std::cmp::Reverse(name.len()), name, id));
    names.dedup();

    let mut unread = text.to_owned();
    let mut used = Vec::new();
    for alike in names.chunk_by(|a, b| a.0 == b.0) {
        let spellings = [alike[0].0.to_owned(), capitalised(alike[0].0)];
        let found: Vec<String> = spellings.into_iter().filter(|name| strike_out(&mut unread, name)).collect();
        used.extend(
            found.first().into_iter().flat_map(|name| alike.iter().map(|&(_, id)| (id, name.clone()))),
        );
    }
    let member = |id| {
        let names: Vec<String> = used.iter().filter(|it| it.0 == id).map(|it| it.1.clone()).collect();
        let takes_part = || trace.steps.iter().any(|step| step.event.arguments.contains(&id));
        (!names.is_empty() || viewer.map_or_else(takes_part, |viewer| viewer == id))
            .then(|| CastMember { key: domain.entities[id].key.clone(), names })
    };
    domain.all(EntityKind::Actor).filter_map(member).collect()
}

/// Blanks `name` wherever it stands as whole words, and returns whether it did anywhere.
fn strike_out(text: &mut String, name: &str) -> bool {
    let is_whole = |&at: &usize| {
        !name.is_empty()
            && !text[..at].ends_with(char::is_alphanumeric)
            && !text[at + name.len()..].starts_with(char::is_alphanumeric)
    };
    let places: Vec<usize> = text.match_indices(name).map(|(at, _)| at).filter(is_whole).collect();
    for &at in &places {
        text.replace_range(at..at + name.len(), &"\n".repeat(name.len()));
    }
    !places.is_empty()
}
