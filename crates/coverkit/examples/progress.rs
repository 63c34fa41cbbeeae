//! Watching a search from another thread, and cancelling it once it stops improving.

use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use coverkit::cover::{Auto, Lists, Matrix};
use coverkit::{Budget, Cancel, Context, Progress, Solver};

/// Choose corners of a cube in this many dimensions, so that each corner is chosen or next to a
/// chosen one. Good covers come quickly, and a proof does not.
const DIMENSIONS: u32 = 9;
const PATIENCE: Duration = Duration::from_millis(500);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let neighbours = |corner: u32| (0..DIMENSIONS).map(move |axis| corner ^ (1 << axis));
    let rows: Lists = (0..1 << DIMENSIONS).map(|c| neighbours(c).chain([c])).collect();
    let matrix = Matrix::from_rows(vec![1; rows.len()], rows)?;

    let (sender, improvements) = mpsc::channel();
    let cancel = Cancel::new();
    let context = Context::new(Budget::UNLIMITED).with_cancel(cancel.clone()).with_observer(
        move |progress: &Progress| {
            // This runs on the solver's thread, so it only passes the news on.
            let _ = sender.send(*progress);
        },
    );
    thread::spawn(move || {
        while let Ok(Progress { objective, bound, elapsed, .. }) =
            improvements.recv_timeout(PATIENCE)
        {
            println!("{elapsed:>10.1?}  cost {objective:?}, bound {bound:?}");
        }
        cancel.cancel();
    });

    // A cancelled run still returns its best solution, verified.
    let outcome = Auto::default().solve(&matrix, &context)?;
    println!("{:?} with cost {:?} ({})", outcome.stop, outcome.objective, outcome.status);
    Ok(())
}
