//! The mistakes that one quoted text of a domain file can hold: a name, a parameter, a condition, an effect
//! or a template. `Node::parsed` adds the file and the line.

use crate::input::ValueError;
use crate::story::model::term::EntityKind;

#[derive(Debug, thiserror::Error)]
pub enum SyntaxError {
    /// A name that is not declared, or a value of the wrong form.
    #[error(transparent)]
    Value(#[from] ValueError),

    // Names and parameters.
    #[error("`{0}` cannot be a name: it is empty, or holds one of ( ) , {{ }} . : = < >")]
    InvalidName(String),
    #[error("`{0}` is a word of the language; choose another name")]
    ReservedName(String),
    #[error("`{0}` names more than one fact, attribute or trait")]
    AmbiguousName(String),
    #[error("`{0}` should look like `who: actor`")]
    MalformedParam(String),
    #[error("`{0}` is declared twice")]
    DuplicateParam(String),
    #[error("things of several kinds are `{0}`, so it cannot be a type")]
    TraitOfSeveralKinds(String),
    #[error("`here` needs a first parameter that is an actor or a place")]
    HereWithoutLocation,

    // Conditions and effects.
    #[error("`{0}` should look like `name(a, b)`")]
    MalformedCall(String),
    #[error("`{0}` is left over; give each condition or effect its own quotes")]
    TrailingText(String),
    #[error("`{name}` takes {expected} in its brackets, not {found}")]
    ArgumentCount { name: String, expected: usize, found: usize },
    #[error("`{argument}` is of kind {}, where `{name}` takes {}", found.name(), any_of(expected))]
    ArgumentKind { name: String, argument: String, expected: Vec<EntityKind>, found: EntityKind },
    #[error("an attribute is followed by one of {} and a whole number, or in a condition another attribute", operators.join(" "))]
    MissingOperator { operators: &'static [&'static str] },
    #[error("a comparison takes neither `_` nor `any`; use `some(x: actor, ...)`")]
    QuantifiedComparison,
    #[error("its brackets do not match")]
    UnbalancedBrackets,
    #[error("a condition has {0} pairs of brackets at most; split it into several")]
    TooManyBrackets(usize),
    #[error("`some` can be nested {0} deep at most")]
    TooManyVariables(usize),
    #[error(
        "`{0}` cannot be believed: `believes` takes one fact that is declared with `private = true`; to deny it, write `not believes(...)`"
    )]
    NotBelievable(String),
    #[error(
        "an effect has no `or` or `and`; give each effect its own quotes, and each alternative its own action or `also`"
    )]
    CompoundEffect,
    #[error(
        "the first argument of `{0}` must be the action's first parameter, since an act serves its own actor's want"
    )]
    WantOfAnother(String),
    #[error("a thing is always somewhere: say where it goes, with `at` or `has`")]
    NegatedLocation,
    #[error("`{0}` is not something that an action can bring about")]
    NotAnEffect(String),
    #[error("in an effect, `_` and `any` go only with `not`; use `also` to affect many")]
    QuantifiedEffect,
    #[error(
        "a fact is false until something makes it true, so a premise or a backstory takes no `not` in its `facts`"
    )]
    NotAFact,
    #[error("`{0}` can be given here only if [traits] declares it for this kind of thing")]
    UndeclaredTrait(String),

    // The entries of draws.
    #[error("the text of an entry has {0} characters at most")]
    LongEntry(usize),
    #[error(
        "`{{{0}}}` should look like `{{his}}`, `{{town}}`, `{{Ann's}}`, `{{Ann.trade}}` or `{{Ann.trade.a}}`"
    )]
    MalformedReference(String),
    #[error(
        "`{{{0}}}` is drawn later than this entry; the story's draws come first, then those of actors, places and items"
    )]
    DrawnLater(String),

    // Templates.
    #[error("a `}}` has no `{{` before it")]
    UnopenedSlot,
    #[error("a `{{` has no `}}` after it")]
    UnclosedSlot,
    #[error("a wording cannot be empty")]
    EmptyTemplate,
    #[error("`{{{0}}}` should look like `{{who}}`, `{{who.his}}` or, for a detail, `{{who.trade.a}}`")]
    MalformedSlot(String),
    #[error(
        "`her` has two meanings: write `{{{0}.his}}` as in \"her head\", or `{{{0}.him}}` as in \"saw her\""
    )]
    HerForm(String),
    #[error("braces around other braces are a choice, which needs a `|` between its alternatives")]
    ChoiceOfOne,
    #[error("choices are nested deeper than the limit of {0}")]
    ChoicesTooDeep(usize),
    #[error("the weight of an alternative is a number from {low} to {high}")]
    WeightOutOfRange { low: f64, high: f64 },
}

fn any_of(kinds: &[EntityKind]) -> String {
    kinds.iter().map(|kind| kind.name()).collect::<Vec<_>>().join(" or ")
}
