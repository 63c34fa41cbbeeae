//! An axis that fits its data: its scale, its ends and its ticks.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

/// Values are clamped to this size, so that no step of the layout overflows.
const LARGEST: f64 = 1e30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scale {
    Linear,
    Log,
    /// Linear near zero and logarithmic beyond, for gaps that span many powers of ten.
    LogFromZero,
}

#[derive(Clone, Debug)]
pub(crate) struct Axis {
    scale: Scale,
    low: f64,
    high: f64,
    ticks: Vec<f64>,
}

impl Axis {
    /// A linear axis over the values, with round ticks at least `least_step` apart.
    pub(crate) fn linear(values: impl Iterator<Item = f64>, least_step: f64) -> Self {
        let (low, high) = extent(values).unwrap_or((0.0, 1.0));
        let span = if high - low > 1e-9 * high.abs().max(1.0) { high - low } else { 1.0 };
        let rough = (span / 6.0).max(least_step).max(high.abs() * 1e-9);
        let power = 10_f64.powi(rough.log10().floor() as i32);
        let multiple = [1.0, 2.0, 5.0].into_iter().find(|multiple| multiple * power >= rough);
        let step = multiple.unwrap_or(10.0) * power;
        let first = (low / step + 1e-9).floor() as i64;
        let last = (((low + span) / step - 1e-9).ceil() as i64).max(first + 1);
        Self::over(Scale::Linear, (first..=last).map(|i| i as f64 * step).collect())
    }

    /// A logarithmic axis over the positive values; the others sit at its lower end.
    pub(crate) fn log(values: impl Iterator<Item = f64>) -> Self {
        let (low, high) =
            extent(values.filter(|&value| value > 1.0 / LARGEST)).unwrap_or((1.0, 10.0));
        Self::over(Scale::Log, powers_of_ten(low, high))
    }

    /// An axis for gaps in percent, which shows zero.
    pub(crate) fn gaps(values: impl Iterator<Item = f64>) -> Self {
        let (low, high) = extent(values.chain([0.0])).unwrap_or_default();
        if high <= 100.0 {
            return Self::linear([low, high].into_iter(), 0.0);
        }
        let below = (low < 0.0).then(|| -(10_f64.powi((-low).log10().ceil().max(1.0) as i32)));
        let ticks = below.into_iter().chain([0.0]).chain(powers_of_ten(1.0, high)).collect();
        Self::over(Scale::LogFromZero, ticks)
    }

    fn over(scale: Scale, ticks: Vec<f64>) -> Self {
        Self { scale, low: ticks[0], high: ticks[ticks.len() - 1], ticks }
    }

    /// The axis's name, which says so if the scale is not linear.
    pub(crate) fn label(&self, name: &str) -> String {
        if self.scale == Scale::Linear { name.to_owned() } else { format!("{name}, log scale") }
    }

    fn stretch(&self, value: f64) -> f64 {
        let value = value.clamp(self.low, self.high);
        match self.scale {
            Scale::Linear => value,
            Scale::Log => value.ln(),
            Scale::LogFromZero => (2.0 * value).asinh(),
        }
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        // Keeps a mark at either end clear of the frame.
        const INSET: f64 = 0.02;
        let [low, high, value] = [self.low, self.high, *value].map(|value| self.stretch(value));
        let share = INSET + (1.0 - 2.0 * INSET) * (value - low) / (high - low);
        from + (share * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.max_num_points() == 0 { Vec::new() } else { self.ticks.clone() }
    }

    fn range(&self) -> Range<f64> {
        self.low..self.high
    }
}

impl ValueFormatter<f64> for Axis {
    fn format(value: &f64) -> String {
        // Twelve digits drop the noise of multiplying by a step such as 0.1.
        let value: f64 = format!("{value:.11e}").parse().unwrap_or(*value);
        let is_short = value == 0.0 || (1e-4..1e5).contains(&value.abs());
        if is_short { format!("{}", value + 0.0) } else { format!("{value:e}") }
    }
}

fn extent(values: impl Iterator<Item = f64>) -> Option<(f64, f64)> {
    let values = values.map(|value| value.clamp(-LARGEST, LARGEST));
    values.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
}

/// From two to eight evenly spaced powers of ten that enclose the range.
fn powers_of_ten(low: f64, high: f64) -> Vec<f64> {
    let first = low.log10().floor() as i32;
    let decades = (high.log10().ceil() as i32 - first).max(1) as u32;
    let stride = decades.div_ceil(7);
    (0..=decades.div_ceil(stride)).map(|i| 10_f64.powi(first + (i * stride) as i32)).collect()
}
