//! Steps through the domains of the library. Each is read in the background, since a large one takes a while.

use super::tabs::cycled;
use crate::input::InputError;
use crate::store::ContentKind;
use crate::story::Domain;
use crate::tui::job::Job;
use crate::tui::screen::Context;

/// The first domain that could be read, and the mistakes in those that were passed over.
type Loaded = (Option<Domain>, Vec<InputError>);

pub struct Domains {
    /// The domain that the studio was opened with. It may be a file that is not in the library, so it is kept
    /// for when the list is cycled back to it.
    opened_with: Domain,
    loading: Option<(String, Job<Loaded>)>,
}

impl Domains {
    pub fn new(opened_with: Domain) -> Self {
        Self { opened_with, loading: None }
    }

    /// The name of the domain that is being read.
    pub fn loading(&self) -> Option<&str> {
        self.loading.as_ref().map(|(name, _)| name.as_str())
    }

    /// Starts to read the domain that is `by` places after the one being read, or else after `current`.
    pub fn step(&mut self, current: &Domain, by: isize, context: &Context) {
        let (store, own) = (context.store.clone(), self.opened_with.clone());
        let mut names: Vec<String> =
            store.listings(ContentKind::Domains).into_iter().map(|it| it.name).collect();
        names.extend(names.iter().all(|name| name != own.name()).then(|| own.name().to_owned()));
        let first = cycled(&names, &self.loading().unwrap_or(current.name()).to_owned(), by);
        let mut name = first.clone();
        let job = context.jobs.submit(move |_, _| {
            let mut mistakes = Vec::new();
            for _ in 0..names.len() {
                match if name == own.name() { Ok(own.clone()) } else { store.listed_domain(&name) } {
                    Ok(domain) => return (Some(domain), mistakes),
                    Err(mistake) => mistakes.push(mistake),
                }
                name = cycled(&names, &name, by);
            }
            (None, mistakes)
        });
        self.loading = Some((first, job));
    }

    /// The domain, once it has been read. With `wait`, it waits for that. A saved domain with a mistake in it is
    /// reported and passed over.
    pub fn take_loaded(&mut self, wait: bool, context: &mut Context) -> Option<Domain> {
        let (_, job) = self.loading.as_ref()?;
        let (domain, mistakes) = if wait { job.next_report() } else { job.reports().pop() }?;
        self.loading = None;
        mistakes.into_iter().for_each(|mistake| context.report(mistake));
        domain
    }
}
