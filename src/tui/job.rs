//! Work off the interface thread. Dropping a job stops it, so the latest request always wins.

use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;

use super::terminal::Event;
use crate::search::Stop;

pub struct Job<News> {
    stop: Stop,
    news: Receiver<News>,
    thread: Option<JoinHandle<()>>,
}

impl<News: Send + 'static> Job<News> {
    /// Runs `work`, which may report news as it goes and returns its last.
    pub fn start(
        waker: Sender<Event>,
        work: impl FnOnce(&Stop, &dyn Fn(News)) -> News + Send + 'static,
    ) -> Self {
        let (sender, news) = mpsc::channel();
        let stop = Stop::default();
        let seen_by_job = stop.clone();
        let thread = std::thread::spawn(move || {
            let report = |news| {
                if sender.send(news).is_ok() {
                    let _ = waker.send(Event::Wake);
                }
            };
            report(work(&seen_by_job, &report));
        });
        Self { stop, news, thread: Some(thread) }
    }

    /// What has been reported since the last call.
    pub fn news(&self) -> Vec<News> {
        self.news.try_iter().collect()
    }

    /// Waits for the next report. `None` once the job has made its last.
    pub fn next_news(&self) -> Option<News> {
        self.news.recv().ok()
    }

    /// Asks for the best so far, and waits until that is among the news.
    pub fn finish(&mut self) {
        self.stop.request();
        // A panic in the job has been reported by the panic hook.
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

impl<News> Drop for Job<News> {
    fn drop(&mut self) {
        self.stop.request();
    }
}
