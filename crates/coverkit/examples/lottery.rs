//! The fewest tickets of 4 numbers from 13 that hold every pair.

use coverkit::lotto::{Auto, Lottery};
use coverkit::{Context, Solver};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let lottery = Lottery::new(13, 4, 2, 2)?;
    let outcome = Auto::default().solve(&lottery, &Context::default())?;
    let tickets = outcome.solution.ok_or("none found")?;
    println!("{} ({})", lottery.guarantee(tickets.len()), outcome.status);
    for ticket in tickets {
        println!("  {ticket:?}");
    }
    Ok(())
}
