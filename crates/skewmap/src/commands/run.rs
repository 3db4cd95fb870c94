//! What every command does first.

use crate::command::Command;
use crate::error::{Error, ErrorKind, Result};
use crate::log::{Event, Log};
use crate::options::check;
use crate::settings::Settings;

/// Checks the settings, and does the work on threads of its own.
pub(super) fn run<T: Send>(
    command: Command,
    settings: &Settings,
    on_event: &(dyn Fn(Event) + Sync),
    work: impl FnOnce(&Log) -> Result<T> + Send,
) -> Result<T> {
    check(command, settings, &Log::new(on_event))?;
    let mut threads = Vec::new();
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(settings.threads.unwrap_or(0))
        .spawn_handler(|worker| {
            threads.push(std::thread::Builder::new().stack_size(16 << 20).spawn(|| worker.run())?);
            Ok(())
        })
        .build()
        .map_err(|error| Error::wrapping(ErrorKind::System, error))?;
    let result = pool.install(|| work(&Log::new(on_event)));
    // Under wine, a process that ends while its threads are ending sometimes crashes.
    drop(pool);
    for thread in threads {
        let _ = thread.join();
    }
    result
}
