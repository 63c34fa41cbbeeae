//! Sixty-four bytes of small whole numbers at once.
//!
//! Bit masks say where numbers start and end, so that no branch depends on a number's length and
//! no number waits for the one before it.

const SIZE: usize = 64;

/// The whole numbers at the start of some text.
pub(super) struct Block<'a> {
    bytes: &'a [u8; SIZE + 8],
    starts: u64,
    ends: u64,
    line_ends: u64,
    /// How many bytes it takes, up to its last space or line end.
    pub(super) length: usize,
}

impl<'a> Block<'a> {
    /// `None` unless the next bytes are all blanks, line ends and numbers of up to seven digits.
    #[inline(always)]
    pub(super) fn at(text: &'a [u8]) -> Option<Self> {
        let bytes: &[u8; SIZE + 8] = text.first_chunk()?;
        let is_plain =
            |byte: u8| byte.is_ascii_digit() | (byte == b' ') | (byte.wrapping_sub(b'\t') < 2);
        if !bytes[..SIZE].iter().fold(true, |all, &byte| all & is_plain(byte)) {
            return None;
        }
        // Among those bytes, bit 4 is set in digits alone, and bit 1 in digits and line ends.
        let digits = mask(bytes, 4);
        let twos = digits & digits >> 1;
        let fours = twos & twos >> 2;
        if fours & fours >> 4 != 0 {
            return None;
        }
        let unfinished = digits.leading_ones();
        let finished = digits & u64::MAX >> unfinished;
        Some(Self {
            bytes,
            starts: finished & !(finished << 1),
            ends: !finished & finished << 1,
            line_ends: mask(bytes, 1) & !digits,
            length: SIZE - unfinished as usize,
        })
    }

    #[inline(always)]
    pub(super) fn numbers(&self) -> impl Iterator<Item = u32> {
        let (mut starts, mut ends) = (self.starts, self.ends);
        (0..starts.count_ones()).map(move |_| {
            let (start, end) =
                (starts.trailing_zeros() as usize % SIZE, ends.trailing_zeros() as usize);
            (starts, ends) = (starts & (starts - 1), ends & (ends - 1));
            let ones = eight(self.bytes, start) << (64 - 8 * (end - start)) & 0x0f0f_0f0f_0f0f_0f0f;
            let hundreds = (ones.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
            let myriads = (hundreds.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
            (myriads.wrapping_mul(10_000 << 32 | 1) >> 32) as u32
        })
    }

    /// For each line end, how many of the numbers come before it.
    #[inline(always)]
    pub(super) fn line_ends(&self) -> impl Iterator<Item = usize> {
        let mut rest = self.line_ends;
        std::iter::from_fn(move || {
            let before = rest.checked_sub(1)? & !rest;
            rest &= rest - 1;
            Some((self.starts & before).count_ones() as usize)
        })
    }
}

#[inline(always)]
fn eight(bytes: &[u8; SIZE + 8], start: usize) -> u64 {
    bytes[start..].first_chunk().map_or(0, |chunk| u64::from_le_bytes(*chunk))
}

/// One bit of each byte, gathered by a multiplication for every eight.
#[inline(always)]
fn mask(bytes: &[u8; SIZE + 8], bit: u32) -> u64 {
    (0..SIZE / 8).fold(0, |mask, part| {
        let bits = eight(bytes, 8 * part) >> bit & 0x0101_0101_0101_0101;
        mask | (bits.wrapping_mul(0x0102_0408_1020_4080) >> 56) << (8 * part)
    })
}
