//! The chosen columns, cheapest to lose first.

const ABSENT: u32 = u32::MAX;

/// A binary min-heap of columns whose keys can change.
#[derive(Clone, Debug)]
pub(crate) struct Heap {
    entries: Vec<(u64, u32)>,
    position: Vec<u32>,
}

impl Heap {
    pub(crate) fn new(columns: usize) -> Self {
        Self { entries: Vec::new(), position: vec![ABSENT; columns] }
    }

    /// The column with the least key, other than `except`.
    #[inline]
    pub(crate) fn least(&self, except: u32) -> Option<u32> {
        match self.entries.first()? {
            &(_, top) if top != except => Some(top),
            _ => self.entries[1..].iter().take(2).min().map(|entry| entry.1),
        }
    }

    pub(crate) fn columns(&self) -> impl Iterator<Item = u32> {
        self.entries.iter().map(|entry| entry.1)
    }

    #[inline]
    pub(crate) fn contains(&self, column: u32) -> bool {
        self.position[column as usize] != ABSENT
    }

    #[inline]
    pub(crate) fn insert(&mut self, column: u32, key: u64) {
        self.entries.push((key, column));
        self.settle(self.entries.len() - 1, (key, column));
    }

    #[inline]
    pub(crate) fn remove(&mut self, column: u32) {
        let at = std::mem::replace(&mut self.position[column as usize], ABSENT) as usize;
        if let Some(last) = self.entries.pop()
            && at < self.entries.len()
        {
            self.settle(at, last);
        }
    }

    #[inline]
    pub(crate) fn update(&mut self, column: u32, key: u64) {
        self.settle(self.position[column as usize] as usize, (key, column));
    }

    /// Puts `entry` in the hole at `at`, or above or below it.
    #[inline]
    fn settle(&mut self, mut at: usize, entry: (u64, u32)) {
        while at > 0 && self.entries[(at - 1) / 2].0 > entry.0 {
            self.place(at, self.entries[(at - 1) / 2]);
            at = (at - 1) / 2;
        }
        while let Some(left) = self.entries.get(2 * at + 1) {
            let right = self.entries.get(2 * at + 2).is_some_and(|right| right.0 < left.0);
            let child = 2 * at + 1 + usize::from(right);
            if self.entries[child].0 >= entry.0 {
                break;
            }
            self.place(at, self.entries[child]);
            at = child;
        }
        self.place(at, entry);
    }

    #[inline]
    fn place(&mut self, at: usize, entry: (u64, u32)) {
        self.entries[at] = entry;
        self.position[entry.1 as usize] = at as u32;
    }
}
