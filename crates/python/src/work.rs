//! Runs the engine while Python goes on.

use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use skewmap_interrupt::Unfinished;

/// Does `work` without the GIL. A signal's exception, such as that of Ctrl-C, stops it.
pub(crate) fn stoppable<T: Send>(
    py: Python,
    work: impl FnOnce() -> Result<T, skewmap_grid::Error> + Send,
) -> PyResult<T> {
    // While Python shuts down, a daemon thread can no longer ask it.
    let poll = || Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()));
    match py.detach(|| skewmap_interrupt::run(work, poll)) {
        Ok(result) => result.map_err(value_error),
        Err(Unfinished::Stopped(exception)) => Err(exception),
        Err(Unfinished::NoThreads(cause)) => Err(PyOSError::new_err(cause.to_string())),
    }
}

pub(crate) fn value_error(error: impl ToString) -> PyErr {
    PyValueError::new_err(error.to_string())
}
