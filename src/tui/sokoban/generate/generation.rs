//! One run of the generator in the background, and what the screen knows of it.

use crate::anytime::Run;
use crate::sokoban::generator::error::Error;
use crate::sokoban::generator::nearest::Nearest;
use crate::sokoban::generator::request::Request;
use crate::sokoban::generator::result::{BestSoFar, GeneratedPack};
use crate::sokoban::generator::shortfall::Shortfall;
use crate::sokoban::{Level, Pack};
use crate::store::PackId;
use crate::tui::job::Job;
use crate::tui::screen::Context;
use crate::tui::sokoban::open_pack::{Growth, OpenPack, SharedPack};
use crate::tui::widgets::ScoreHistory;
use crate::wording::{self, Worded};

/// What the background job sends to the screen.
enum JobReport {
    /// `best` is `None` if it has not changed since the last message.
    Progress {
        spent: f64,
        best: Option<Box<BestSoFar>>,
    },
    Finished(Result<Box<GeneratedPack>, Error>),
}

/// A level that misses the request, and that the user may still want.
pub struct Offer {
    pub nearest: Nearest,
    /// A pack of that level alone.
    pub pack: Pack,
    /// The library's name for that pack, once the user has kept it.
    pub saved_as: Option<String>,
}

pub struct Generation {
    pub request: Request,
    /// `None` once the run has ended.
    job: Option<Job<JobReport>>,
    pub best: Option<Level>,
    /// The best level's score or difficulty, over the budget.
    pub history: ScoreHistory,
    /// Each level's score or difficulty, in the pack's order.
    pub level_measures: Vec<f64>,
    /// The finished pack, unless it has no levels.
    pub pack: Option<Pack>,
    /// The library's name for the pack, once it is saved.
    pub saved_as: Option<String>,
    pub shortfall: Option<Shortfall>,
    /// The first levels of the pack, which are final while the rest grow.
    pub ready: Vec<Level>,
    /// The pack that the play screen shows, if playing began before the run had ended.
    in_play: Option<SharedPack>,
    /// If levels are missing, the one that came nearest.
    pub offer: Option<Offer>,
}

/// The figure that the charts show: the thesis's score for a level of `mcts`, and otherwise the difficulty.
fn measure(level: &Level) -> f64 {
    level.score.or(level.difficulty()).unwrap_or_default()
}

impl Generation {
    pub fn start(request: Request, context: &Context) -> Self {
        Self::follow(request.clone(), request, context)
    }

    /// Runs `search`, which stands for `request`. The two differ only in tests.
    pub fn follow(
        request: Request,
        search: impl Run<Best = BestSoFar, Output = GeneratedPack, Error = Error> + Send + 'static,
        context: &Context,
    ) -> Self {
        let job = context.jobs.submit(move |stop, report| {
            // Progress is sent only once for each step of the chart, with the latest best since the last. A
            // level that has become ready is sent at once, because the player may be waiting for it.
            let (mut reported, mut reported_ready, mut unreported_best) = (0.0, 0, None);
            let result = search.run_with(stop, &mut |progress| {
                unreported_best = progress.new_best().or(unreported_best.take());
                let ready = unreported_best.as_ref().map_or(reported_ready, |best| best.ready.len());
                if progress.spent() >= reported + ScoreHistory::STEP || ready > reported_ready {
                    (reported, reported_ready) = (progress.spent().max(reported), ready);
                    report(JobReport::Progress {
                        spent: reported,
                        best: unreported_best.take().map(Box::new),
                    });
                }
            });
            JobReport::Finished(result.map(Box::new))
        });
        Self {
            request,
            job: Some(job),
            best: None,
            history: ScoreHistory::new(),
            level_measures: Vec::new(),
            pack: None,
            saved_as: None,
            shortfall: None,
            ready: Vec::new(),
            in_play: None,
            offer: None,
        }
    }

    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }

    /// Ends the search at once, and saves the best so far.
    pub fn stop(&mut self, context: &mut Context) {
        self.job.as_mut().map(Job::finish);
        self.refresh(context);
    }

    /// Takes in what the job has sent, and saves the pack if it is finished. Returns whether there was
    /// anything.
    pub fn refresh(&mut self, context: &mut Context) -> bool {
        let reports = self.job.as_ref().map(Job::reports).unwrap_or_default();
        let changed = !reports.is_empty();
        for report in reports {
            match report {
                JobReport::Progress { spent, best } => {
                    if let Some(BestSoFar { level, difficulties, ready }) = best.map(|best| *best) {
                        (self.best, self.level_measures, self.ready) = (level, difficulties, ready);
                    }
                    self.extend_history(spent);
                    self.update_pack_in_play(context);
                }
                JobReport::Finished(result) => {
                    self.job = None;
                    if let Some(generated) = context.or_report(result.map_err(|error| error.worded())) {
                        self.finish(*generated, context);
                    }
                }
            }
        }
        changed
    }

    /// The levels that are ready, as a pack that is kept up to date while the run goes on.
    pub fn growing_pack(&mut self, context: &mut Context) -> SharedPack {
        let empty = || OpenPack::new(PackId::unsaved(), self.request.empty_pack(), context).shared();
        let shared = self.in_play.get_or_insert_with(empty).clone();
        self.update_pack_in_play(context);
        shared
    }

    fn update_pack_in_play(&self, context: &mut Context) {
        let Some(mut open) = self.in_play.as_ref().map(|shared| shared.borrow_mut()) else { return };
        open.growth =
            self.is_running().then_some(Growth { planned: self.request.count, spent: self.history.spent });
        if let Some(pack) = &self.pack {
            open.grow_into(pack.clone(), context);
        } else if self.ready.len() > open.progress.len() {
            let entries = self.ready.iter().cloned().map(Ok).collect();
            open.grow_into(Pack { entries, ..self.request.empty_pack() }, context);
        }
    }

    fn extend_history(&mut self, spent: f64) {
        self.history.advance(spent, self.best.as_ref().map_or(0.0, measure));
    }

    fn finish(
        &mut self,
        GeneratedPack { mut pack, shortfall, nearest, .. }: GeneratedPack,
        context: &mut Context,
    ) {
        wording::generator::record_command(&mut pack, &self.request);
        self.best = pack.levels().last().cloned().or(self.best.take());
        self.extend_history(1.0);
        self.level_measures = pack.levels().map(measure).collect();
        self.shortfall = shortfall;
        self.offer =
            nearest.map(|nearest| Offer { pack: nearest.pack_beside(&pack), nearest, saved_as: None });
        self.pack = Some(pack).filter(|pack| !pack.entries.is_empty());
        self.update_pack_in_play(context);
        self.save(context);
    }

    /// Saves the pack in the library, and returns its name there.
    pub fn save(&mut self, context: &mut Context) -> Option<String> {
        self.saved_as = context.or_report(context.store.save_pack(self.pack.as_ref()?));
        if let Some((shared, name)) = self.in_play.as_ref().zip(self.saved_as.as_ref()) {
            // Only now has the pack a name by which "Continue playing" can lead back to it.
            let mut open = shared.borrow_mut();
            open.id = PackId::Library(name.clone());
            context.or_report(context.store.save_recent(&open.id, &open.pack, open.current + 1));
        }
        self.saved_as.clone()
    }
}
