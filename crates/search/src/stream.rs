//! Random streams that depend on a seed and a name, and on nothing else.

use rand::SeedableRng;

/// The PCG generator behind every random choice.
pub type Stream = rand_pcg::Pcg64Mcg;

/// A seed for the thing called `name`, independent of those for other names.
///
/// The mapping is fixed, since stored results depend on it: FNV-1a, then SplitMix64's finaliser.
pub fn derive_seed(seed: u64, name: &str) -> u64 {
    let bytes = seed.to_le_bytes().into_iter().chain(name.bytes());
    let mut hash = bytes.fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    });
    hash = (hash ^ (hash >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    hash = (hash ^ (hash >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    hash ^ (hash >> 31)
}

/// The stream called `name` under `seed`.
pub fn stream(seed: u64, name: &str) -> Stream {
    Stream::seed_from_u64(derive_seed(seed, name))
}
