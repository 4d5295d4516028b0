//! The time and the peak memory of a process.

use std::fmt;
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

/// A command is repeated up to so many times, or until it has taken so many seconds in all.
const RUNS: usize = 25;
const PATIENCE: f64 = 2.5;

#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub seconds: f64,
    pub bytes: f64,
}

impl fmt::Display for Cost {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(
            out,
            "{:.1} ms, {:.0} MiB",
            self.seconds * 1e3,
            self.bytes / f64::from(1 << 20)
        )
    }
}

/// The fastest of several runs, since noise only ever adds time.
pub fn measure(command: impl Fn() -> Command) -> Result<Cost, String> {
    let mut costs: Vec<Cost> = Vec::new();
    while costs.len() < RUNS && costs.iter().map(|cost| cost.seconds).sum::<f64>() < PATIENCE {
        let mut command = command();
        command.stdout(Stdio::null()).stderr(Stdio::null());
        let start = Instant::now();
        let end = command
            .spawn()
            .and_then(|mut child| child.wait4())
            .map_err(|_| "not installed")?;
        let seconds = start.elapsed().as_secs_f64();
        if !end.status.success() {
            return Err(format!("no result after {seconds:.0} s"));
        }
        costs.push(Cost {
            seconds,
            bytes: end.rusage.maxrss as f64,
        });
    }
    costs
        .into_iter()
        .min_by(|a, b| a.seconds.total_cmp(&b.seconds))
        .ok_or_else(String::new)
}
