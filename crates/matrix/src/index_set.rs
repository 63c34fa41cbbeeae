//! A set of small integers with constant-time changes and a dense list of members.

const ABSENT: u32 = u32::MAX;

/// A subset of `0..capacity`. Insertion, removal and a random pick take constant time.
#[derive(Clone, Debug)]
pub struct IndexSet {
    members: Vec<u32>,
    position: Vec<u32>,
}

impl IndexSet {
    /// The empty subset of `0..capacity`. Its methods panic on an index outside that range.
    pub fn new(capacity: usize) -> Self {
        Self { members: Vec::with_capacity(capacity), position: vec![ABSENT; capacity] }
    }

    /// The members, in an order that depends on the changes made.
    #[inline]
    pub fn as_slice(&self) -> &[u32] {
        &self.members
    }

    /// How many members there are.
    #[inline]
    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// Whether there is no member.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// Whether `index` is a member.
    #[inline]
    pub fn contains(&self, index: u32) -> bool {
        self.position[index as usize] != ABSENT
    }

    /// Adds `index`, and says whether it was new.
    #[inline]
    pub fn insert(&mut self, index: u32) -> bool {
        let new = !self.contains(index);
        if new {
            self.position[index as usize] = self.members.len() as u32;
            self.members.push(index);
        }
        new
    }

    /// Removes `index`, and says whether it was there. The last member takes its place.
    #[inline]
    pub fn remove(&mut self, index: u32) -> bool {
        let at = std::mem::replace(&mut self.position[index as usize], ABSENT);
        if at != ABSENT {
            self.members.swap_remove(at as usize);
            if let Some(&moved) = self.members.get(at as usize) {
                self.position[moved as usize] = at;
            }
        }
        at != ABSENT
    }

    /// Removes every member.
    pub fn clear(&mut self) {
        for index in self.members.drain(..) {
            self.position[index as usize] = ABSENT;
        }
    }
}
