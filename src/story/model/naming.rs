//! Describes an entity with the texts and traits that a file, a draw or a pin gives it.

use super::english::{Pronouns, looks_plural, with_article};
use super::lifted::{Entity, LiftedDomain};
use super::situation::{Field, Owner};
use super::term::EntityKind;

impl Entity {
    /// Sets one text. A name also resets the forms that follow from it, and for an item `plural` then replaces
    /// the guess at its number.
    pub fn describe(&mut self, field: Field, text: String, plural: Option<bool>) {
        match field {
            Field::Name if self.kind == EntityKind::Item => {
                self.name = format!("the {text}");
                let plural = plural.unwrap_or_else(|| looks_plural(&text));
                self.bare_name = text;
                self.set_plural(plural);
            }
            Field::Name => {
                self.first_mention.clone_from(&text);
                self.describe(Field::Short, text, None);
            }
            Field::Short => {
                text.strip_prefix("the ").unwrap_or(&text).clone_into(&mut self.bare_name);
                self.name = text;
            }
            Field::A => {
                // "A pair of keys" leaves the keys plural, but "a summons" shows that the guess was wrong.
                let after_article = text.strip_prefix("a ").or(text.strip_prefix("an "));
                if plural.is_none() && after_article == Some(&self.bare_name) {
                    self.pronouns = Pronouns::It;
                }
                self.first_mention = text;
            }
            Field::The => self.name = text,
            Field::Preposition => self.preposition = text,
            Field::Detail(detail) => self.details[detail] = Some(text),
            Field::Intro => self.intro = text,
        }
    }

    pub fn add_trait(&mut self, name: &String) {
        if !self.traits.contains(name) {
            self.traits.push(name.clone());
        }
    }

    /// Sets an item's number, and with it its pronouns and its article.
    pub fn set_plural(&mut self, plural: bool) {
        (self.pronouns, self.first_mention) = if plural {
            (Pronouns::They, format!("some {}", self.bare_name))
        } else {
            (Pronouns::It, with_article(&self.bare_name))
        };
    }
}

impl LiftedDomain {
    /// Sets one text of an entity, or one detail of the story.
    pub fn describe(&mut self, owner: Owner, field: Field, text: String, plural: Option<bool>) {
        match (owner, field) {
            (Some(id), _) => self.entities[id].describe(field, text, plural),
            (None, Field::Detail(detail)) => self.details[detail].value = text,
            (None, _) => unreachable!("the story's only fields are its details"),
        }
    }
}
