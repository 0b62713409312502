//! How a subcommand ends if it does not succeed. `main` makes the exit status of it.

use std::io;

/// Why a command did not succeed.
pub(crate) enum Failure {
    /// The grammar or the input is at fault, and the diagnostics have been shown.
    Reported,
    /// A wrong call, or a file that cannot be read.
    Call(String),
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
