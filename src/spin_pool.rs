//! A thread pool that busy-waits, for a search of many short rounds.
//!
//! Rayon's workers sleep between rounds, and some schedulers wake a thread on a core that is already
//! busy and take milliseconds to move it. That can cost all the gain of a second core. The threads of
//! this pool stay awake for as long as rounds keep coming.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// A thread that has had no task for this long stops spinning and sleeps, since no round is about to start.
const MAX_SPIN: Duration = Duration::from_millis(50);

/// Applies one function to batches of tasks of type `T`, giving results of type `R`.
pub(crate) struct SpinPool<'a, T, R> {
    work: &'a (dyn Fn(T) -> R + Sync),
    tasks: Mutex<Vec<(usize, T)>>,
    waiting: AtomicUsize,
    results: Mutex<Vec<(usize, R)>>,
    finished: AtomicUsize,
    is_shut_down: AtomicBool,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Shuts the pool down when it is dropped, so that a panic on one thread leaves no other waiting for ever.
struct ShutdownGuard<'a>(&'a AtomicBool);

impl Drop for ShutdownGuard<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Release);
    }
}

impl<T: Send, R: Send> SpinPool<'_, T, R> {
    /// Runs `body` with up to `max_threads` threads, this one included, and no more than rayon's pool has.
    pub fn with<O>(
        max_threads: usize,
        work: impl Fn(T) -> R + Sync,
        body: impl FnOnce(&SpinPool<'_, T, R>) -> O,
    ) -> O {
        let pool = SpinPool {
            work: &work,
            tasks: Mutex::default(),
            waiting: AtomicUsize::new(0),
            results: Mutex::default(),
            finished: AtomicUsize::new(0),
            is_shut_down: AtomicBool::new(false),
        };
        std::thread::scope(|scope| {
            let _guard = ShutdownGuard(&pool.is_shut_down);
            for _ in 1..max_threads.min(rayon::current_num_threads()) {
                // With fewer threads than asked for, the work is still done.
                let _ = std::thread::Builder::new().spawn_scoped(scope, || {
                    let _guard = ShutdownGuard(&pool.is_shut_down);
                    pool.work_until(|| false);
                });
            }
            body(&pool)
        })
    }

    /// Runs one round. The results are in the order of the tasks.
    pub fn map(&self, tasks: Vec<T>) -> Vec<R> {
        let count = tasks.len();
        self.finished.store(0, Ordering::Release);
        let mut queue = locked(&self.tasks);
        queue.extend(tasks.into_iter().enumerate().rev());
        self.waiting.store(count, Ordering::Release);
        drop(queue);
        self.work_until(|| self.finished.load(Ordering::Acquire) == count);
        let mut results = std::mem::take(&mut *locked(&self.results));
        assert_eq!(results.len(), count, "a thread of the search has panicked");
        results.sort_by_key(|(index, _)| *index);
        results.into_iter().map(|(_, result)| result).collect()
    }

    fn take_task(&self) -> Option<(usize, T)> {
        let mut queue = (self.waiting.load(Ordering::Acquire) > 0).then(|| locked(&self.tasks))?;
        queue.pop().inspect(|_| self.waiting.store(queue.len(), Ordering::Release))
    }

    fn work_until(&self, is_over: impl Fn() -> bool) {
        let mut idle_since = Instant::now();
        while !is_over() && !self.is_shut_down.load(Ordering::Acquire) {
            if let Some((index, task)) = self.take_task() {
                let result = (self.work)(task);
                locked(&self.results).push((index, result));
                self.finished.fetch_add(1, Ordering::AcqRel);
                idle_since = Instant::now();
            } else if idle_since.elapsed() < MAX_SPIN {
                std::thread::yield_now();
            } else {
                std::thread::sleep(Duration::from_millis(1));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::SpinPool;

    #[test]
    fn results_keep_their_order_round_after_round() {
        SpinPool::with(
            4,
            |task: usize| task * task,
            |pool| {
                for count in 0..200 {
                    assert!(
                        pool.map((0..count).collect()).into_iter().eq((0..count).map(|task| task * task))
                    );
                }
            },
        );
    }

    #[test]
    #[should_panic]
    fn a_panic_in_a_task_ends_the_search_instead_of_hanging_it() {
        SpinPool::with(4, |task: usize| assert!(task != 7), |pool| pool.map((0..50).collect()));
    }
}
