//! Stops a long computation between its steps, as Ctrl-C in Python must.
//!
//! The kernels call [`checkpoint`] as they go. Within [`run`], it unwinds once the caller has asked
//! to stop, so no kernel needs a way to fail. Anywhere else it does nothing. This crate is a part of
//! `skewmap` and changes with it.

use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use rayon::{ThreadPoolBuildError, ThreadPoolBuilder};

const BETWEEN_POLLS: Duration = Duration::from_millis(50);
/// As much as a program's main thread has.
const STACK_BYTES: usize = 8 << 20;

thread_local! {
    /// Set on the threads of a [`run`].
    static IS_STOPPED: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
}

/// Why a [`run`] gave no result.
#[derive(Debug)]
pub enum Unfinished<E> {
    /// The poll failed in this way.
    Stopped(E),
    /// The system would start no more threads.
    NoThreads(ThreadPoolBuildError),
}

/// A place where the work may end. It takes a nanosecond or two.
///
/// Rayon still starts every other piece of a parallel loop, and each takes microseconds to unwind. So a
/// loop over millions of items should keep them together, by `with_min_len`.
#[inline]
pub fn checkpoint() {
    if IS_STOPPED.with(|flag| flag.get().is_some_and(|flag| flag.load(Ordering::Relaxed))) {
        // Unlike a panic, this prints nothing.
        resume_unwind(Box::new(()));
    }
}

/// Does `work` while this thread calls `poll` now and then. If that fails, the work ends at its next
/// checkpoint.
///
/// The work has threads of its own, which end with it. So stopping it disturbs no other work, and a
/// process that is forked later waits on no threads that it lacks.
pub fn run<T: Send, E>(
    work: impl FnOnce() -> T + Send,
    mut poll: impl FnMut() -> Result<(), E>,
) -> Result<T, Unfinished<E>> {
    let is_stopped = Arc::new(AtomicBool::new(false));
    let flag = Arc::clone(&is_stopped);
    let threads = ThreadPoolBuilder::new()
        .stack_size(STACK_BYTES)
        .start_handler(move |_| IS_STOPPED.with(|own| _ = own.set(Arc::clone(&flag))))
        .build()
        .map_err(Unfinished::NoThreads)?;
    let (sender, receiver) = mpsc::channel();
    // The scope waits for the work to end, so the work may borrow.
    threads.in_place_scope(|scope| {
        scope.spawn(move |_| _ = sender.send(catch_unwind(AssertUnwindSafe(work))));
        loop {
            match receiver.recv_timeout(BETWEEN_POLLS) {
                Ok(Ok(result)) => return Ok(result),
                Ok(Err(panic)) => resume_unwind(panic),
                Err(_) => {}
            }
            if let Err(reason) = poll() {
                is_stopped.store(true, Ordering::Relaxed);
                return Err(Unfinished::Stopped(reason));
            }
        }
    })
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;

    #[test]
    fn endless_work_ends_on_every_thread_and_later_work_is_not_disturbed() {
        let endless = || {
            (0..100).into_par_iter().for_each(|_| {
                loop {
                    checkpoint()
                }
            })
        };
        assert!(matches!(run(endless, || Err("enough")), Err(Unfinished::Stopped("enough"))));

        let sum = || (0..100).into_par_iter().inspect(|_| checkpoint()).sum::<i32>();
        assert_eq!(run(sum, || Ok::<(), ()>(())).unwrap(), 4950);
    }

    #[test]
    #[should_panic(expected = "a fault")]
    fn a_panic_is_not_taken_for_a_stop() {
        let _ = run(|| panic!("a fault"), || Ok::<(), ()>(()));
    }
}
