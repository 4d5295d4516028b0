//! A sign of life on the terminal, while a command works and has not yet printed anything.

use indicatif::{ProgressBar, ProgressStyle};
use std::io::IsTerminal;
use std::sync::Mutex;
use std::time::Duration;

/// Work that ends sooner than this shows nothing.
pub const PATIENCE: Duration = Duration::from_millis(300);

/// There is one terminal, so there is one spinner.
static SPINNER: Mutex<Option<ProgressBar>> = Mutex::new(None);

pub fn start() {
    if !std::io::stderr().is_terminal() {
        return;
    }
    let style = ProgressStyle::with_template("{spinner} working, {elapsed}")
        .expect("the template is valid");
    let bar = ProgressBar::new_spinner().with_style(style);
    *SPINNER.lock().expect("no thread panics") = Some(bar.clone());
    let turn = move || {
        std::thread::sleep(PATIENCE);
        // The lock keeps a tick from coming after `stop`.
        while let Ok(held) = SPINNER.lock()
            && !bar.is_finished()
        {
            bar.tick();
            drop(held);
            std::thread::sleep(PATIENCE / 3);
        }
    };
    // Without a thread there is no spinner, which is no error.
    let _ = std::thread::Builder::new().spawn(turn);
}

pub fn stop() {
    if let Some(bar) = SPINNER.lock().expect("no thread panics").take() {
        bar.finish_and_clear();
    }
}
