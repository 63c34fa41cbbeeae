//! Differencing in many dimensions: the longest vectors are replaced by their differences from
//! their nearest neighbours, as Karmarkar and Karp (1982) do with numbers.

use coverkit_search::{Alarm, Stream};
use rand::RngExt;

use crate::groups::{Groups, dot, peak, sign};

/// Neighbours are sought among at most this many vectors.
const CELL: usize = 512;
/// A difference goes on taking partners while its squared length is this many times the median.
const OUTLIER: f32 = 4.0;

/// Fewer groups, and the way back to those that they were made of.
pub(crate) struct Contraction {
    pub(crate) groups: Groups,
    /// The old group that each new one grew from.
    roots: Vec<u32>,
    /// In order: a group, the group that took it in, and whether it was subtracted.
    links: Vec<(u32, u32, bool)>,
}

impl Contraction {
    /// The flips of the old groups that go with these flips of the new.
    pub(crate) fn expand(&self, flips: &[bool]) -> Vec<bool> {
        let mut all = vec![false; self.roots.len() + self.links.len()];
        self.roots.iter().zip(flips).for_each(|(&root, &flip)| all[root as usize] = flip);
        for &(child, parent, subtracted) in self.links.iter().rev() {
            all[child as usize] = all[parent as usize] ^ subtracted;
        }
        all
    }
}

/// About the ticks that it takes to be rid of `surplus` groups.
pub(crate) fn forecast(surplus: usize, dims: usize) -> u64 {
    (surplus * CELL * (dims + 8) / 2) as u64
}

/// Contracts `groups` to at most `target`, unless the alarm rings first.
pub(crate) fn contract(
    groups: Groups,
    target: usize,
    rng: &mut Stream,
    alarm: &Alarm,
    ticks: &mut u64,
) -> Option<Contraction> {
    let mut live: Vec<Member> = (0..groups.len() as u32).map(Member::new).collect();
    let mut state = Differencing {
        surplus: groups.len().saturating_sub(target.max(1)),
        groups,
        links: Vec::new(),
        pairing: true,
        median: 0.0,
        cell: Cell::default(),
        rng,
        alarm,
        ticks,
    };
    if state.surplus > 0 {
        state.pair_counted(&mut live)?;
    }
    while state.surplus > 0 {
        state.round(&mut live)?;
    }
    let mut groups = Groups::new(state.groups.dims);
    for member in &live {
        let group = member.group as usize;
        groups.push(state.groups.row(group).iter().copied(), state.groups.counts[group]);
    }
    let roots = live.iter().map(|member| member.group).collect();
    Some(Contraction { groups, roots, links: state.links })
}

/// A group, with the sign that turns it into the half-space where neighbours are sought.
#[derive(Clone, Copy)]
struct Member {
    group: u32,
    turned: bool,
    gone: bool,
    key: i64,
}

impl Member {
    fn new(group: u32) -> Self {
        Self { group, turned: false, gone: false, key: 0 }
    }
}

/// The members of one cell in floats, one measure after another.
#[derive(Default)]
struct Cell {
    columns: Vec<f32>,
    /// The squared length of each member that may still start a difference, and else -1.
    lengths: Vec<f32>,
    /// 0 for each member that may still be taken in, and else infinity.
    barred: Vec<f32>,
    to_difference: Vec<f32>,
    to_sum: Vec<f32>,
}

struct Differencing<'a> {
    groups: Groups,
    links: Vec<(u32, u32, bool)>,
    /// How many groups have yet to go.
    surplus: usize,
    /// Whether every member must be subtracted from one other, so that their counts cancel.
    pairing: bool,
    /// The median squared length at the start of the round.
    median: f64,
    cell: Cell,
    rng: &'a mut Stream,
    alarm: &'a Alarm,
    ticks: &'a mut u64,
}

impl Differencing<'_> {
    /// Pairs off all groups that count towards the sizes. After that, any signs give equal sizes.
    fn pair_counted(&mut self, live: &mut Vec<Member>) -> Option<()> {
        let counts = &self.groups.counts;
        live.sort_by_key(|member| counts[member.group as usize] == 0);
        live.iter_mut().for_each(|member| member.turned = counts[member.group as usize] < 0);
        let counted = counts.iter().filter(|&&count| count != 0).count();
        self.divide(&mut live[..counted])?;
        live.retain(|member| !member.gone);
        self.groups.counts.fill(0);
        self.pairing = false;
        Some(())
    }

    /// Gives the longer half of the groups a partner each.
    fn round(&mut self, live: &mut Vec<Member>) -> Option<()> {
        let rows = live.iter().map(|member| self.groups.row(member.group as usize));
        let mut lengths: Vec<f64> = rows.map(|row| dot(row, row)).collect();
        self.median = *lengths.select_nth_unstable_by(live.len() / 2, f64::total_cmp).1;
        let dim = self.wide_measure(live);
        for member in live.iter_mut() {
            member.turned = self.groups.row(member.group as usize)[dim] < 0;
        }
        self.divide(live)?;
        live.retain(|member| !member.gone);
        Some(())
    }

    /// The measure in which two random members differ most.
    fn wide_measure(&mut self, members: &[Member]) -> usize {
        let [a, b] = [(); 2].map(|()| members[self.rng.random_range(0..members.len())]);
        let dims = 0..self.groups.dims;
        dims.max_by_key(|&dim| (self.value(a, dim) - self.value(b, dim)).abs()).unwrap_or(0)
    }

    fn value(&self, member: Member, dim: usize) -> i64 {
        sign(member.turned) * self.groups.row(member.group as usize)[dim]
    }

    /// Cuts at medians into cells, of even size where all must find a partner.
    fn divide(&mut self, members: &mut [Member]) -> Option<()> {
        if members.len() <= CELL {
            return self.difference(members);
        }
        if self.alarm.rings() {
            return None;
        }
        let dim = self.wide_measure(members);
        members.iter_mut().for_each(|member| member.key = self.value(*member, dim));
        *self.ticks += 15 * members.len() as u64;
        let middle = members.len() / 4 * 2;
        members.select_nth_unstable_by_key(middle, |member| member.key);
        let (low, high) = members.split_at_mut(middle);
        self.divide(low)?;
        self.divide(high)
    }

    /// Joins the longest member of a cell to its best partner, again and again.
    fn difference(&mut self, members: &mut [Member]) -> Option<()> {
        let (size, dims) = (members.len(), self.groups.dims);
        let rows = members.iter().map(|member| self.groups.row(member.group as usize));
        let scale = 1.0 / rows.map(peak).fold(1, i64::max) as f64;
        let median = (self.median * scale * scale) as f32;
        self.cell.columns.resize(size * dims, 0.0);
        for list in [&mut self.cell.lengths, &mut self.cell.barred] {
            list.clear();
            list.resize(size, 0.0);
        }
        (0..size).for_each(|at| self.load(members, at, scale));
        *self.ticks += (size * (4 * dims + 10)) as u64;
        for _ in 0..size / 2 {
            let (first, length) = least(self.cell.lengths.iter().map(|length| -length));
            if !self.pairing && (self.surplus == 0 || -length < median) {
                break;
            }
            if self.alarm.rings() {
                return None;
            }
            let (second, subtract) = self.cell.partner(first, self.pairing);
            *self.ticks += (size * (dims + 8) / 2) as u64;
            self.join(members[first], members[second], subtract);
            members[second].gone = true;
            (self.cell.lengths[second], self.cell.barred[second]) = (-1.0, f32::INFINITY);
            self.load(members, first, scale);
            if self.pairing || self.cell.lengths[first] <= OUTLIER * median {
                self.cell.lengths[first] = -1.0;
            }
        }
        Some(())
    }

    fn load(&mut self, members: &[Member], at: usize, scale: f64) {
        for dim in 0..self.groups.dims {
            let value = self.value(members[at], dim) as f64 * scale;
            self.cell.columns[dim * members.len() + at] = value as f32;
        }
        let row = self.groups.row(members[at].group as usize);
        self.cell.lengths[at] = (dot(row, row) * scale * scale) as f32;
    }

    fn join(&mut self, parent: Member, child: Member, subtract: bool) {
        let subtracted = subtract ^ parent.turned ^ child.turned;
        let dims = self.groups.dims;
        for dim in 0..dims {
            let value = sign(subtracted) * self.groups.values[child.group as usize * dims + dim];
            self.groups.values[parent.group as usize * dims + dim] += value;
        }
        self.links.push((child.group, parent.group, subtracted));
        self.surplus = self.surplus.saturating_sub(1);
    }
}

impl Cell {
    /// The member that shortens `first` most, and whether by being subtracted.
    fn partner(&mut self, first: usize, must_subtract: bool) -> (usize, bool) {
        self.barred[first] = f32::INFINITY;
        self.to_difference.clone_from(&self.barred);
        self.to_sum.clone_from(&self.barred);
        for column in self.columns.chunks_exact(self.barred.len()) {
            let own = column[first];
            for ((less, more), other) in
                self.to_difference.iter_mut().zip(&mut self.to_sum).zip(column)
            {
                *less += (own - other) * (own - other);
                *more += (own + other) * (own + other);
            }
        }
        let difference = least(self.to_difference.iter().copied());
        let sum = least(self.to_sum.iter().copied());
        if must_subtract || difference.1 <= sum.1 { (difference.0, true) } else { (sum.0, false) }
    }
}

/// The first least value, and its place.
fn least(values: impl Iterator<Item = f32>) -> (usize, f32) {
    values
        .enumerate()
        .fold((0, f32::INFINITY), |best, next| if next.1 < best.1 { next } else { best })
}
