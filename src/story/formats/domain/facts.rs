//! Reads the declarations of what can be true: facts, attributes and counters.

use super::formula::named_entries;
use super::node::{Node, ReadResult};
use crate::input::InputError;
use crate::story::model::lifted::{Attribute, Fact, LiftedDomain};
use crate::story::model::term::EntityKind;

const MAX_DECLARATIONS: usize = 200;
const MAX_FACT_ARGUMENTS: usize = 3;
const MAX_ATTRIBUTE: i32 = 100;

pub fn read_facts(root: &Node, domain: &mut LiftedDomain) -> ReadResult<()> {
    for (name, node) in named_entries(root, "attributes", MAX_DECLARATIONS)? {
        node.allow(&["of", "max"])?;
        let (kind, max) =
            (node.require("of")?.parsed(EntityKind::named)?, node.require("max")?.whole(1, MAX_ATTRIBUTE)?);
        domain.attributes.push(Attribute { name: name.clone(), kind: Some(kind), start: 0, max });
    }
    for (name, node) in named_entries(root, "facts", MAX_DECLARATIONS)? {
        domain.facts.push(read_fact(name, node)?);
    }
    Ok(())
}

fn read_fact(name: &str, node: &Node) -> Result<Fact, InputError> {
    let kinds = if node.is_table() { node.allow(&["of", "out", "mutual"])?.list("of") } else { node.items() };
    let kinds = kinds.iter().map(|kind| kind.parsed(EntityKind::named)).collect::<Result<Vec<_>, _>>()?;
    let fact = Fact {
        name: name.to_owned(),
        kinds,
        out: node.flag("out")?,
        mutual: node.flag("mutual")?,
        belief: None,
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
        _ => Ok(fact),
    }
}
