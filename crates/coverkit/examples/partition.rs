//! Two teams of equal size that are balanced in age, height and rating at once.

use coverkit::partition::{Auto, Vectors};
use coverkit::{Budget, Context, Solver};

const PLAYERS: [(&str, [i64; 3]); 8] = [
    ("A", [23, 181, 1450]),
    ("B", [31, 174, 1720]),
    ("C", [19, 190, 1210]),
    ("D", [27, 168, 1630]),
    ("E", [35, 185, 1380]),
    ("F", [22, 177, 1560]),
    ("G", [29, 193, 1490]),
    ("H", [25, 171, 1300]),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let values = PLAYERS.iter().flat_map(|(_, measures)| *measures).collect();
    let players = Vectors::new(3, values, 0)?.with_equal_size(true);

    // Without normalising, the ratings' large numbers would drown the ages.
    let context = Context::new(Budget::seconds(1.0));
    let outcome = Auto::default().solve(&players.normalized(), &context)?;
    let sides = outcome.solution.ok_or("none found")?;
    for side in [false, true] {
        let team = PLAYERS.iter().zip(&sides).filter(|(_, on)| **on == side);
        let names: Vec<&str> = team.map(|((name, _), _)| *name).collect();
        println!("{}: totals {:?}", names.join(" "), players.totals(&sides, side));
    }
    Ok(())
}
