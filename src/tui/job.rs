//! Work off the interface thread, where the latest request wins.
//!
//! Dropping a job cancels it. A new job waits until every cancelled one has ended, and one that is
//! dropped while it waits never runs. So a screen that replaces its job at each key press has one
//! running and one waiting, however fast the keys come.

use std::any::Any;
use std::cell::RefCell;
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;

use super::event::Event;
use crate::anytime::Stop;

type Work = Box<dyn FnOnce() + Send>;

/// A job's report with its type erased. A channel for each type of report would be compiled over and over.
type AnyReport = Box<dyn Any + Send>;

type ReportingWork = Box<dyn FnOnce(&Stop, &dyn Fn(AnyReport)) + Send>;

struct Running {
    id: u64,
    thread: JoinHandle<()>,
    /// Set before the thread's last wake-up, which `JoinHandle::is_finished` could miss.
    has_ended: Arc<AtomicBool>,
    is_cancelled: bool,
}

#[derive(Default)]
struct Queue {
    next_id: u64,
    waiting: Vec<(u64, Work)>,
    running: Vec<Running>,
}

impl Queue {
    fn join(&mut self, which: impl Fn(&Running) -> bool) {
        // A panic in a job has been reported by the panic hook.
        self.running.extract_if(.., |job| which(job)).for_each(|job| drop(job.thread.join()));
    }
}

/// The jobs of every screen. Clones share one queue.
#[derive(Clone)]
pub struct Jobs {
    waker: Sender<Event>,
    queue: Rc<RefCell<Queue>>,
}

impl Jobs {
    pub fn new(waker: Sender<Event>) -> Self {
        Self { waker, queue: Rc::default() }
    }

    /// Queues `work`. It may send reports while it runs, and what it returns is its last report.
    pub fn submit<Report: Send + 'static>(
        &self,
        work: impl FnOnce(&Stop, &dyn Fn(Report)) -> Report + Send + 'static,
    ) -> Job<Report> {
        let handle = self.enqueue(Box::new(move |stop, send| {
            let report = |report: Report| send(Box::new(report));
            report(work(stop, &report));
        }));
        Job { handle, report_type: PhantomData }
    }

    fn enqueue(&self, work: ReportingWork) -> Handle {
        let (sender, reports) = mpsc::channel();
        let stop = Stop::default();
        let (seen_by_job, waker) = (stop.clone(), self.waker.clone());
        let run = move || {
            let report = |report| {
                if sender.send(report).is_ok() {
                    let _ = waker.send(Event::Wake);
                }
            };
            work(&seen_by_job, &report);
        };
        let mut queue = self.queue.borrow_mut();
        let id = queue.next_id;
        queue.next_id += 1;
        queue.waiting.push((id, Box::new(run)));
        Handle { id, stop, reports, jobs: self.clone() }
    }

    /// Starts the waiting jobs, unless a cancelled one is still running. When that one ends, it wakes
    /// the event loop, which calls this again.
    pub fn start_waiting(&self) {
        let mut queue = self.queue.borrow_mut();
        queue.join(|job| job.has_ended.load(Ordering::Acquire));
        if queue.running.iter().any(|job| job.is_cancelled) {
            return;
        }
        for (id, work) in std::mem::take(&mut queue.waiting) {
            let has_ended = Arc::new(AtomicBool::new(false));
            let (flag, waker) = (Arc::clone(&has_ended), self.waker.clone());
            let thread = std::thread::spawn(move || {
                work();
                flag.store(true, Ordering::Release);
                let _ = waker.send(Event::Wake);
            });
            queue.running.push(Running { id, thread, has_ended, is_cancelled: false });
        }
    }

    /// For a caller that is about to block on a job, and so cannot wait for a wake-up.
    fn start_waiting_now(&self) {
        self.queue.borrow_mut().join(|job| job.is_cancelled);
        self.start_waiting();
    }
}

/// A queued or running job, whose reports have the type `Report`.
pub struct Job<Report> {
    handle: Handle,
    report_type: PhantomData<Report>,
}

/// The part of a job that is the same for every type of report. Dropping it cancels the job.
struct Handle {
    id: u64,
    stop: Stop,
    reports: Receiver<AnyReport>,
    jobs: Jobs,
}

impl<Report: 'static> Job<Report> {
    /// What has been reported since the last call.
    pub fn reports(&self) -> Vec<Report> {
        self.handle.reports.try_iter().filter_map(Self::downcast).collect()
    }

    /// Waits for the next report. `None` once the job has made its last.
    pub fn next_report(&self) -> Option<Report> {
        self.handle.jobs.start_waiting_now();
        self.handle.reports.recv().ok().and_then(Self::downcast)
    }

    /// Stops the job, and waits until it has sent its last report.
    pub fn finish(&mut self) {
        let Handle { id, stop, jobs, .. } = &self.handle;
        stop.request();
        jobs.start_waiting_now();
        jobs.queue.borrow_mut().join(|job| job.id == *id);
    }

    fn downcast(report: AnyReport) -> Option<Report> {
        report.downcast().ok().map(|report| *report)
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        self.stop.request();
        let mut queue = self.jobs.queue.borrow_mut();
        queue.waiting.retain(|(id, _)| *id != self.id);
        queue.running.iter_mut().filter(|job| job.id == self.id).for_each(|job| job.is_cancelled = true);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn of_many_requests_only_the_first_and_the_latest_run_and_never_together() {
        let (waker, wakes) = mpsc::channel();
        let jobs = Jobs::new(waker);
        let (log, logged) = mpsc::channel();
        // The first job ignores its stop until the gate opens.
        let (gate, opened) = mpsc::channel::<()>();
        let first_log = log.clone();
        let mut job = jobs.submit(move |stop, _| {
            opened.recv().unwrap();
            first_log.send((0, stop.is_requested())).unwrap();
        });
        jobs.start_waiting();
        for number in 1..=30 {
            let log = log.clone();
            job = jobs.submit(move |stop, _| log.send((number, stop.is_requested())).unwrap());
            jobs.start_waiting();
            let queue = jobs.queue.borrow();
            assert_eq!((queue.running.len(), queue.waiting.len()), (1, 1));
        }
        gate.send(()).unwrap();
        while job.reports().is_empty() {
            wakes.recv().unwrap();
            jobs.start_waiting();
        }
        assert_eq!(logged.try_iter().collect::<Vec<_>>(), [(0, true), (30, false)]);
    }

    #[test]
    fn jobs_that_are_both_wanted_run_together_and_a_waiting_one_can_be_finished() {
        let jobs = Jobs::new(mpsc::channel().0);
        let until_stopped = |stop: &Stop, _: &dyn Fn(u8)| {
            while !stop.is_requested() {
                std::thread::yield_now();
            }
            1
        };
        let first = jobs.submit(until_stopped);
        assert_eq!(jobs.submit(|_, _| 2).next_report(), Some(2));
        let mut last = jobs.submit(until_stopped);
        drop(first);
        last.finish();
        assert_eq!(last.reports(), [1]);
    }
}
