//! Decimals brought to one scale, so that they become integers.

use coverkit_matrix::Matrix;
use coverkit_search::Decimal;

use crate::number::{may_be_cut, shortest};

/// Integers in units of `10^-places`.
pub(crate) struct Scaled {
    pub(crate) units: Vec<i64>,
    pub(crate) places: u32,
    /// Says so if values were rounded.
    pub(crate) note: Option<String>,
}

/// The index of the value that does not fit, and why.
pub(crate) type Misfit = (usize, String);

/// A cost of 1 for each column.
pub(crate) fn ones(columns: usize) -> Scaled {
    Scaled { units: vec![1; columns], places: 0, note: None }
}

/// Scales costs, which must not be negative.
pub(crate) fn costs(values: &[Decimal]) -> Result<Scaled, Misfit> {
    match values.iter().position(|value| value.units < 0) {
        Some(at) => Err((at, format!("is negative ({}); costs must be zero or more", values[at]))),
        None => scale(values, 1, Matrix::MAX_TOTAL_COST),
    }
}

/// Scales a table of `width` values a line, so that no column's sizes add up to more than `limit`.
///
/// The result is exact whenever that fits. Otherwise, if the values show the many digits of
/// printed floats, those digits are rounded; numbers as short as people write them never are.
pub(crate) fn scale(values: &[Decimal], width: usize, limit: i64) -> Result<Scaled, Misfit> {
    let most_places = |values: &[Decimal]| values.iter().map(|v| v.places).max().unwrap_or(0);
    let places = most_places(values);
    let misfit = match at_places(values, places, width, limit) {
        Ok(units) => match values.iter().position(|&value| may_be_cut(value)) {
            Some(at) => (at, "has too many digits".into()),
            None => return Ok(Scaled { units, places, note: None }),
        },
        Err(misfit) => misfit,
    };
    if !values.iter().any(|value| value.places > 0 && digits(value) >= 15) {
        return Err(misfit);
    }
    let typed = values.iter().filter(|value| digits(value) <= 9);
    let least = typed.map(|value| value.places).max().unwrap_or(0);
    let mut values: Vec<_> = values
        .iter()
        .map(|value| rounded(*value, value.places.saturating_sub(digits(value).saturating_sub(15))))
        .collect();
    for places in (least..=most_places(&values).min(Decimal::MAX_PLACES)).rev() {
        if at_places(&values, places, width, limit).is_ok() {
            values.iter_mut().for_each(|value| *value = rounded(*value, places));
            let places = most_places(&values);
            let step = Decimal::new(1, places);
            let note = format!(
                "some numbers have more digits than exact sums can hold, and were rounded to multiples of {step}"
            );
            let units = at_places(&values, places, width, limit)?;
            return Ok(Scaled { units, places, note: Some(note) });
        }
    }
    Err(misfit)
}

fn at_places(
    values: &[Decimal],
    places: u32,
    width: usize,
    limit: i64,
) -> Result<Vec<i64>, Misfit> {
    if places > Decimal::MAX_PLACES {
        let at = values.iter().position(|value| value.places == places).unwrap_or(0);
        return Err((at, format!("has more than {} decimal places", Decimal::MAX_PLACES)));
    }
    let mut totals = vec![0i64; width];
    let mut scaled = Vec::with_capacity(values.len());
    for (at, (&value, column)) in values.iter().zip((0..width).cycle()).enumerate() {
        let value = if value.places > places { rounded(value, places) } else { value };
        let units = value.units.saturating_mul(10i64.pow(places - value.places));
        totals[column] = totals[column].saturating_add(units.saturating_abs());
        if totals[column] > limit {
            let largest = Decimal::new(limit, places);
            return Err((at, format!("overflows: the total may be at most {largest}")));
        }
        scaled.push(units);
    }
    Ok(scaled)
}

fn digits(value: &Decimal) -> u32 {
    value.units.unsigned_abs().checked_ilog10().map_or(0, |log| log + 1)
}

/// The nearest number with at most this many places.
fn rounded(value: Decimal, places: u32) -> Decimal {
    let Some(extra) = value.places.checked_sub(places) else { return value };
    let divisor = 10i128.pow(extra.min(30));
    let units = (i128::from(value.units).abs() + divisor / 2) / divisor;
    shortest(Decimal::new(units as i64 * value.units.signum(), places))
}
