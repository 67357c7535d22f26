//! Reads the declarations of what can be true: facts, attributes and counters.

use super::entries::each_entry;
use super::node::{Node, ReadResult};
use crate::input::InputError;
use crate::story::model::lifted::{Attribute, Fact, LiftedDomain};
use crate::story::model::term::EntityKind;

/// It leaves a file that extends a built-in domain room for 200 of its own.
const MAX_DECLARATIONS: usize = 500;
const MAX_FACT_ARGUMENTS: usize = 3;
const MAX_ATTRIBUTE: i32 = 100;

pub fn read_facts(root: &Node, domain: &mut LiftedDomain) -> ReadResult<()> {
    domain.attributes = each_entry(root, "attributes", MAX_DECLARATIONS, |name, node| {
        let kind = node.allow(&["of", "max"])?.require("of")?.parsed(EntityKind::named)?;
        let max = node.require("max")?.whole(1, MAX_ATTRIBUTE)?;
        Ok(Attribute { name: name.to_owned(), kind: Some(kind), start: 0, max })
    });
    domain.attributes.extend(each_entry(root, "counters", MAX_DECLARATIONS, |name, node| {
        let max = node.allow(&["max", "start"])?.require("max")?.whole(1, MAX_ATTRIBUTE)?;
        let start = node.get("start").map_or(Ok(0), |start| start.whole(0, max))?;
        Ok(Attribute { name: name.to_owned(), kind: None, start, max })
    }));
    let read = |name, node: &Node| Ok((read_fact(name, node)?, node.flag("private")?));
    for (fact, is_private) in each_entry(root, "facts", MAX_DECLARATIONS, read) {
        let belief = is_private.then(|| Fact {
            name: format!("believes {}", fact.name),
            kinds: [&[EntityKind::Actor], fact.kinds.as_slice()].concat(),
            is_belief: true,
            ..fact.clone()
        });
        domain.facts.push(Fact { belief: is_private.then_some(domain.facts.len() + 1), ..fact });
        domain.facts.extend(belief);
    }
    Ok(())
}

fn read_fact(name: &str, node: &Node) -> Result<Fact, InputError> {
    let kinds = if node.is_table() {
        node.allow(&["of", "out", "mutual", "private"])?.list("of")
    } else {
        node.items()
    };
    let kinds = kinds.iter().map(|kind| kind.parsed(EntityKind::named)).collect::<Result<Vec<_>, _>>()?;
    let fact = Fact {
        name: name.to_owned(),
        kinds,
        out: node.flag("out")?,
        mutual: node.flag("mutual")?,
        belief: None,
        is_belief: false,
    };
    match fact.kinds.as_slice() {
        kinds if kinds.len() > MAX_FACT_ARGUMENTS => {
            Err(node.error(format!("a fact is about {MAX_FACT_ARGUMENTS} things at most")))
        }
        kinds if fact.out && kinds != [EntityKind::Actor] => {
            Err(node.error("only a fact of one actor can be `out`"))
        }
        kinds if fact.mutual && !matches!(kinds, [a, b] if a == b) => {
            Err(node.error("only a fact of two things of one kind can be `mutual`"))
        }
        _ if fact.out && node.flag("private")? => Err(node.error("a fact that is `out` cannot be `private`")),
        _ => Ok(fact),
    }
}
