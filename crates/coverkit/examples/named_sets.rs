//! A cover built in code: the cheapest depots that reach every town.

use coverkit::cover::Auto;
use coverkit::read::Cover;
use coverkit::{Context, Solver};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let depots = Cover::builder()
        .set("north", 40, ["Tromsø", "Bodø", "Trondheim"])
        .set("west", 30, ["Bergen", "Stavanger", "Trondheim"])
        .set("south", 25, ["Oslo", "Stavanger"])
        .set("east", 20, ["Oslo", "Trondheim"])
        .set("coast", 75, ["Tromsø", "Bodø", "Bergen", "Stavanger"])
        // The capital needs a second depot in reserve.
        .demand("Oslo", 2)
        .build()?;

    let outcome = Auto::default().solve(&depots.matrix, &Context::default())?;
    let (chosen, cost) = outcome.solution.zip(outcome.objective).ok_or("there is no cover")?;
    println!("cost {cost} ({})", outcome.status);
    for column in chosen {
        println!("  {}", depots.column_name(column));
    }
    Ok(())
}
