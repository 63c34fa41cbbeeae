//! Lotto-Meta and Imp-Lotto. They differ only in how the constructive phase picks tickets.

use coverkit_matrix::{CoverState, Matrix};
use coverkit_search::{Alarm, Error, Run, Solver, Stream};
use rand::seq::{IndexedRandom, SliceRandom};
use serde::{Deserialize, Serialize};

use crate::{Lottery, Tickets};

/// Lotto-Meta (Mohammadi and Abadi 2012), as table 2 of the Imp-Lotto paper gives it.
///
/// It takes a random ticket, then random ones among those that cover most open draws, and drops
/// redundant tickets. An improvement round, the unit of work, removes some tickets, covers the
/// draws that open in the same way, and keeps the result if it is no worse.
///
/// ```
/// use coverkit_lotto::{Lottery, LottoMeta};
/// use coverkit_search::{Budget, Context, Solver};
///
/// let lottery = Lottery::new(7, 3, 3, 2)?;
/// let outcome = LottoMeta::default().solve(&lottery, &Context::new(Budget::work(200)))?;
/// assert_eq!(outcome.objective, Some(4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct LottoMeta {
    /// The paper's Remove-col, as a share of the tickets, rounded up. The default is 0.3.
    pub remove_share: f64,
    /// Stop after this many rounds in a row without a smaller design. The default is 1000.
    pub patience: u64,
}

/// Imp-Lotto: [`LottoMeta`] with the choices of the paper's table 3.
///
/// It starts with the two tickets whose draws overlap least. Then, with `f` the most open draws
/// that a ticket covers, it takes one such ticket if that finishes the design, and otherwise the
/// least overlapping pair among the tickets that cover more than `f / 2`. The unit of work is an
/// improvement round.
///
/// ```
/// use coverkit_lotto::{ImpLotto, Lottery};
/// use coverkit_search::{Budget, Context, Solver};
///
/// let lottery = Lottery::new(6, 4, 3, 3)?;
/// let outcome = ImpLotto::default().solve(&lottery, &Context::new(Budget::work(200)))?;
/// assert_eq!(outcome.objective, Some(6));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ImpLotto {
    /// The paper's Remove-col, as a share of the tickets, rounded up. The default is 0.3.
    pub remove_share: f64,
    /// Stop after this many rounds in a row without a smaller design. The default is 1000.
    pub patience: u64,
}

impl Default for LottoMeta {
    fn default() -> Self {
        Self { remove_share: 0.3, patience: 1000 }
    }
}

impl Default for ImpLotto {
    fn default() -> Self {
        let LottoMeta { remove_share, patience } = LottoMeta::default();
        Self { remove_share, patience }
    }
}

impl Solver<Lottery> for LottoMeta {
    fn search(&self, lottery: &Lottery, run: &mut Run<Tickets>) -> Result<(), Error> {
        search(lottery, run, Picks::Single, self.remove_share, self.patience)
    }
}

impl Solver<Lottery> for ImpLotto {
    fn search(&self, lottery: &Lottery, run: &mut Run<Tickets>) -> Result<(), Error> {
        search(lottery, run, Picks::Pairs, self.remove_share, self.patience)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Picks {
    Single,
    Pairs,
}

fn search(
    lottery: &Lottery,
    run: &mut Run<Tickets>,
    picks: Picks,
    remove_share: f64,
    patience: u64,
) -> Result<(), Error> {
    let share_fits = remove_share > 0.0 && remove_share <= 1.0;
    Error::require(share_fits, "remove_share", "above 0 and at most 1")?;
    let Some(matrix) = lottery.matrix_before(run.alarm())? else { return Ok(()) };
    run.raise_bound(lottery.floor());
    let mut design = Design::new(&matrix, picks, run.stream("lotto-meta"), run.alarm().clone());
    if design.construct().is_none() {
        return Ok(());
    }
    let mut kept = design.state.selected().to_vec();
    run.offer(kept.len() as i64, || lottery.tickets_of(&kept));
    let mut idle = 0;
    while idle < patience && run.step() {
        let remove_col = (remove_share * kept.len() as f64).ceil() as usize;
        if design.improve(&mut kept, remove_col).is_none() {
            break;
        }
        idle =
            if run.offer(kept.len() as i64, || lottery.tickets_of(&kept)) { 0 } else { idle + 1 };
    }
    Ok(())
}

/// The paper's X, I and d. Its steps return `None` when the alarm cuts them short.
struct Design<'a> {
    matrix: &'a Matrix,
    state: CoverState<'a>,
    /// For each ticket, the open draws that it covers: `d_j`.
    gain: Vec<u32>,
    picks: Picks,
    rng: Stream,
    alarm: Alarm,
    candidates: Vec<u32>,
    overlap: Vec<u32>,
}

impl<'a> Design<'a> {
    fn new(matrix: &'a Matrix, picks: Picks, rng: Stream, alarm: Alarm) -> Self {
        let gain = matrix.by_column().iter().map(|draws| draws.len() as u32).collect();
        let (state, overlap) = (CoverState::new(matrix), vec![0; matrix.columns()]);
        Self { matrix, state, gain, picks, rng, alarm, candidates: Vec::new(), overlap }
    }

    /// Lines 1 to 14, on the draws that are open.
    fn construct(&mut self) -> Option<()> {
        // Line 3 chooses among all tickets of the problem, which are those that cover an open draw.
        let mut first = true;
        while !self.state.is_cover() {
            if self.alarm.rings() {
                return None;
            }
            let most = self.gain.iter().copied().max()?;
            let finishes = most as usize == self.state.uncovered_rows().len();
            match self.picks {
                Picks::Single => self.add_random(if first { 1 } else { most })?,
                Picks::Pairs if finishes => self.add_random(most)?,
                Picks::Pairs => self.add_least_overlapping(if first { 1 } else { most / 2 + 1 })?,
            }
            first = false;
        }
        self.remove_redundant();
        Some(())
    }

    /// Lines 15 to 26. `kept` is X, and the state holds X before and after.
    fn improve(&mut self, kept: &mut Vec<u32>, remove_col: usize) -> Option<()> {
        kept.shuffle(&mut self.rng);
        kept.iter().take(remove_col).for_each(|&ticket| self.remove(ticket));
        self.construct()?;
        if self.state.selected().len() <= kept.len() {
            self.state.selected().clone_into(kept);
            return Some(());
        }
        kept.sort_unstable();
        kept.iter().for_each(|&ticket| self.add(ticket));
        for at in (0..self.state.selected().len()).rev() {
            let ticket = self.state.selected()[at];
            if kept.binary_search(&ticket).is_err() {
                self.remove(ticket);
            }
        }
        Some(())
    }

    fn list_candidates(&mut self, least_gain: u32) {
        self.candidates.clear();
        let good = (0..).zip(&self.gain).filter(|&(_, &gain)| gain >= least_gain);
        self.candidates.extend(good.map(|(ticket, _)| ticket));
    }

    /// Lines 3 and 9 of table 2.
    fn add_random(&mut self, least_gain: u32) -> Option<()> {
        self.list_candidates(least_gain);
        let ticket = *self.candidates.choose(&mut self.rng)?;
        self.add(ticket);
        Some(())
    }

    /// Lines 3 and 9 of table 3. Overlap is counted on open draws, and ties fall at random.
    fn add_least_overlapping(&mut self, least_gain: u32) -> Option<()> {
        self.list_candidates(least_gain);
        self.candidates.shuffle(&mut self.rng);
        let mut best = (u32::MAX, *self.candidates.first()?, None);
        for (at, &a) in self.candidates.iter().enumerate() {
            if self.alarm.rings() {
                return None;
            }
            self.overlap.fill(0);
            for &draw in self.matrix.column(a).iter().filter(|&&d| self.state.surplus(d) < 0) {
                self.matrix.row(draw).iter().for_each(|&b| self.overlap[b as usize] += 1);
            }
            for &b in &self.candidates[at + 1..] {
                if self.overlap[b as usize] < best.0 {
                    best = (self.overlap[b as usize], a, Some(b));
                }
            }
            // Before any ticket is chosen all are alike, so the first has a best partner.
            if best.0 == 0 || self.state.selected().is_empty() {
                break;
            }
        }
        self.add(best.1);
        best.2.into_iter().for_each(|ticket| self.add(ticket));
        Some(())
    }

    /// Lines 13 and 21, in random order. No draw opens, so no gain changes.
    fn remove_redundant(&mut self) {
        self.state.selected().clone_into(&mut self.candidates);
        self.candidates.shuffle(&mut self.rng);
        self.state.remove_redundant(self.candidates.iter().copied());
    }

    fn add(&mut self, ticket: u32) {
        if self.state.contains(ticket) {
            return;
        }
        for &draw in self.matrix.column(ticket).iter().filter(|&&d| self.state.surplus(d) < 0) {
            self.matrix.row(draw).iter().for_each(|&other| self.gain[other as usize] -= 1);
        }
        self.state.add(ticket);
    }

    fn remove(&mut self, ticket: u32) {
        self.state.remove(ticket);
        for &draw in self.matrix.column(ticket).iter().filter(|&&d| self.state.surplus(d) < 0) {
            self.matrix.row(draw).iter().for_each(|&other| self.gain[other as usize] += 1);
        }
    }
}
