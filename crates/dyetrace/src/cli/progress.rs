//! A progress bar, for runs that last long enough to need one.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

use crate::timings::Progress;

const PATIENCE: Duration = Duration::from_secs(1);

pub(super) struct Bar {
    bar: ProgressBar,
    started: Instant,
    shown: std::sync::Once,
}

impl Bar {
    pub(super) fn new() -> Self {
        let style = ProgressStyle::with_template("{msg:10} [{bar:40}] {percent}%")
            .expect("the template is valid");
        let bar = ProgressBar::hidden()
            .with_style(style.progress_chars("=> "))
            .with_finish(ProgressFinish::AndClear);
        Self { bar, started: Instant::now(), shown: std::sync::Once::new() }
    }
}

impl Progress for Bar {
    fn start(&self, stage: &'static str, total: usize) {
        self.bar.set_message(stage);
        self.bar.set_position(0);
        self.bar.set_length(total as u64);
    }

    fn advance(&self, done: usize) {
        if self.started.elapsed() > PATIENCE {
            // This target draws nothing unless standard error is a terminal.
            self.shown.call_once(|| self.bar.set_draw_target(ProgressDrawTarget::stderr()));
        }
        self.bar.inc(done as u64);
    }
}
