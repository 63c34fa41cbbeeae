//! Ctrl-C and SIGTERM: they end the program, but a search first hands in its best solution.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use coverkit::Cancel;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// Programs such as `timeout` send one signal twice, so a second counts only after this long.
const GRACE: Duration = Duration::from_secs(1);

pub(crate) struct Interrupt {
    received: Arc<AtomicBool>,
    fatal: Arc<AtomicBool>,
}

impl Interrupt {
    /// Takes over the signals. Until [`defer`](Self::defer), they end the program at once.
    pub(crate) fn install() -> Self {
        let this = Self { received: Arc::default(), fatal: Arc::new(true.into()) };
        for signal in [SIGINT, SIGTERM] {
            // Without a handler the signal ends the program, which is no reason not to solve.
            let _ = flag::register_conditional_default(signal, this.fatal.clone())
                .and_then(|_| flag::register(signal, this.received.clone()));
        }
        this
    }

    /// From now on the first signal only sets the flag that is returned.
    pub(crate) fn defer(self) -> Cancel {
        self.fatal.store(false, Ordering::SeqCst);
        let cancel = Cancel::from(self.received.clone());
        let _ = thread::Builder::new().spawn(move || {
            while !self.received.load(Ordering::SeqCst) {
                thread::sleep(GRACE / 4);
            }
            thread::sleep(GRACE);
            self.fatal.store(true, Ordering::SeqCst);
        });
        cancel
    }
}
