//! Explains an event to a reader: what its actor wanted, what led to it, and how believable it is.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::viewpoint::Viewpoint;
use crate::input::{printable, single_line};
use crate::story::model::english::capitalised;
use crate::story::model::formula::{Condition, Predicate};
use crate::story::model::intention::Agency;
use crate::story::model::term::{EntityId, Term};
use crate::story::model::trace::Trace;
use crate::story::model::world::Provenance;
use crate::story::{NarratedEvent, Story};
use crate::tui::story::words::action_label;
use crate::tui::theme::Theme;
use crate::tui::widgets::{fit, hanging, paragraph, progress_bar};

/// Sentences that are quoted from the story, under a heading.
struct Quotations {
    heading: String,
    texts: Vec<String>,
}

pub struct Explanation {
    label: String,
    /// Who wanted what, or else that nobody chose it.
    want: Option<String>,
    /// A heading, and the actions that the actor expects to follow.
    plan: Option<(String, String)>,
    /// The earlier events behind it, the most telling first. Journeys are left out.
    pub causes: Vec<usize>,
    quotations: Vec<Quotations>,
    /// `None` where the figure would hint at what the viewer does not know.
    believability: Option<f64>,
    factors: Vec<String>,
    /// The later events that depend on it.
    consequences: Vec<String>,
}

impl Explanation {
    /// Under a `view`, it has only what the viewer knows by the end of the event.
    pub fn of(story: &Story, trace: &Trace<'_>, view: Option<&Viewpoint<'_>>, index: usize) -> Self {
        let shows_labels = view.is_none_or(|view| view.shows_labels(index));
        let shows_grounds = view.is_none_or(|view| view.shows_grounds(index));
        let (domain, event, step) = (trace.last().domain, &story.events[index], &trace.steps[index]);
        let actor =
            step.event.arguments.first().map(|&id| capitalised(&single_line(&domain.entities[id].name)));
        let actor = actor.unwrap_or_default();
        let want = match (&event.serves, domain.actions[step.event.action].agency) {
            _ if view.is_some_and(|view| !view.shows_want(index)) => None,
            (Some(want), _) => Some(format!("{actor} wanted {}.", want.trim_end_matches('.'))),
            (None, Agency::Chance) => Some("Nobody chose this. It was chance.".to_owned()),
            (None, Agency::Automatic) => Some("Nobody chose this. It had to follow.".to_owned()),
            (None, Agency::Chosen) => None,
        };
        let plan: Vec<String> =
            event.plan.iter().filter(|_| shows_labels).map(|name| action_label(domain, name)).collect();

        // Nobody knows that they have been misled.
        let misleading = if view.is_none() { sources_of_false_beliefs(trace, index) } else { Vec::new() };
        let rank = |cause: &usize| match cause {
            _ if misleading.contains(&Provenance::Event(*cause)) => 0,
            _ if event.motives.contains(cause) => 1,
            _ => 2,
        };
        let mut causes = event.because.clone();
        causes.retain(|&cause| cause < index && !story.events[cause].movement);
        causes.retain(|&cause| view.is_none_or(|view| view.shows_cause(cause, index)));
        causes.sort_by_key(|cause| (rank(cause), std::cmp::Reverse(*cause)));
        let headings =
            [format!("{actor} had been misled:"), "The motive:".to_owned(), "What led to it:".to_owned()];
        let quote = |(wanted, heading)| {
            let texts =
                causes.iter().filter(|cause| rank(cause) == wanted).map(|&it| story.events[it].text.clone());
            Quotations { heading, texts: texts.collect() }
        };
        let mut quotations: Vec<Quotations> = headings.into_iter().enumerate().map(quote).collect();
        let heading = match misleading.iter().any(|it| matches!(it, Provenance::Backstory(_))) {
            true => format!("{actor} had long been mistaken:"),
            false => "Long before:".to_owned(),
        };
        quotations.extend(shows_grounds.then(|| Quotations { heading, texts: event.backstory.clone() }));
        quotations.iter_mut().for_each(|it| it.texts.retain(|text| !text.trim().is_empty()));
        quotations.retain(|it| !it.texts.is_empty());
        let consequences = story
            .events
            .iter()
            .filter(|later| view.is_none() && !later.movement && later.because.contains(&index));
        let viewer =
            view.filter(|_| !shows_labels).map(|view| single_line(&domain.entities[view.viewer].name));
        let unknown = viewer.as_ref().filter(|_| causes.is_empty()).map(|viewer| {
            format!("This is all that {viewer} knows of it. To see what lay behind it, press v and choose all sides.")
        });
        Self {
            label: viewer
                .map_or_else(|| action_label(domain, event.action()), |it| format!("As {it} saw it")),
            want: want.or(unknown),
            plan: (!plan.is_empty()).then(|| (format!("What {actor} had in mind next:"), plan.join(" → "))),
            consequences: consequences.map(|later| later.text.clone()).collect(),
            causes,
            quotations,
            believability: shows_grounds.then_some(event.believability),
            factors: factors(event),
        }
    }

    /// The explanation in full or, if that is taller than `height`, without its consequences and then with its
    /// quotations cut as short as helps.
    pub fn lines(&self, width: u16, height: usize, theme: &Theme) -> Vec<Line<'static>> {
        let mut full = self.laid_out(width, usize::MAX, true, theme);
        if !self.consequences.is_empty() {
            full.extend([Line::default(), Line::styled("What came of it:", theme.dim)]);
            full.extend(self.consequences.iter().flat_map(|text| bulleted(text, width, 2, theme.dim)));
        }
        if full.len() <= height {
            return full;
        }
        let attempts = [(usize::MAX, true), (usize::MAX, false), (4, false), (3, false)].into_iter();
        attempts
            .map(|(quoted_lines, is_spaced)| self.laid_out(width, quoted_lines, is_spaced, theme))
            .find(|lines| lines.len() <= height)
            .unwrap_or_else(|| self.laid_out(width, 2, false, theme))
    }

    fn laid_out(
        &self,
        width: u16,
        quoted_lines: usize,
        is_spaced: bool,
        theme: &Theme,
    ) -> Vec<Line<'static>> {
        let text = |text: &str, style: Style| paragraph(&printable(text), width, style);
        let want = self.want.iter().flat_map(|want| text(want, theme.text));
        let mut sections = vec![text(&self.label, theme.accent).into_iter().chain(want).collect::<Vec<_>>()];
        sections.extend(
            self.plan
                .iter()
                .map(|(heading, plan)| [text(heading, theme.dim), text(plan, theme.text)].concat()),
        );
        for Quotations { heading, texts } in &self.quotations {
            let quoted = texts.iter().flat_map(|text| bulleted(text, width, quoted_lines, theme.gold));
            sections.push(text(heading, theme.dim).into_iter().chain(quoted).collect());
        }
        if let Some(believability) = self.believability {
            let figure =
                [Span::styled("Believability ", theme.dim), Span::raw(format!("{:.2} ", believability))];
            let bar_width = usize::from(width).saturating_sub(figure.iter().map(Span::width).sum()).min(12);
            let figure =
                Line::from_iter(figure.into_iter().chain(progress_bar(believability, bar_width, theme)));
            let factors =
                self.factors.iter().flat_map(|factor| bulleted(factor, width, usize::MAX, theme.text));
            sections.push([figure].into_iter().chain(factors).collect());
        }
        if is_spaced { sections.join(&Line::default()) } else { sections.concat() }
    }
}

/// What gave the actor of an event each false belief that the event depends on.
fn sources_of_false_beliefs(trace: &Trace<'_>, index: usize) -> Vec<Provenance> {
    let (step, before) = (&trace.steps[index], &trace.worlds[index]);
    let is_false_belief = |(fact, arguments): &(usize, Vec<EntityId>)| {
        let about = before.domain.facts.iter().position(|it| it.belief == Some(*fact));
        about.is_some_and(|about| {
            let terms = arguments[1..].iter().map(|&id| Term::Entity(id)).collect();
            let is_false = Condition { predicate: Predicate::Fact(about), terms, positive: false };
            arguments.first() == step.event.arguments.first() && before.holds(&[is_false], &[])
        })
    };
    let links = step.causal_links.iter().filter(|link| link.fact.as_ref().is_some_and(is_false_belief));
    links.map(|link| link.origin).collect()
}

fn factors(event: &NarratedEvent) -> Vec<String> {
    let factors = event.factors.iter().filter(|factor| factor.times != 1.0).map(|factor| {
        let lead = format!("{} so (×{})", if factor.times > 1.0 { "More" } else { "Less" }, factor.times);
        if factor.why.is_empty() { lead } else { format!("{lead}: {}", factor.why) }
    });
    factors.collect()
}

/// An item of a list, which ends in an ellipsis if it would take more than `most` lines.
pub fn bulleted(text: &str, width: u16, most: usize, style: Style) -> Vec<Line<'static>> {
    let mut lines = hanging("•", &printable(text), width, style);
    if lines.len() > most {
        lines.truncate(most);
        lines[most - 1] = Line::styled(fit(&format!("{}…", lines[most - 1]), width.into()), style);
    }
    lines
}
