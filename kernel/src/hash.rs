//! Hash maps for small integer keys, on which the standard hasher is several times slower.
//!
//! A collision costs time that no limit counts, so the hash has a seed that the author of a proof
//! cannot know. No result depends on it: the maps compare whole keys, and no order is read.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, Hasher, RandomState};
use std::sync::LazyLock;

pub(crate) type Map<K, V> = HashMap<K, V, Mixer>;
pub(crate) type Seen<K> = HashSet<K, Mixer>;

#[derive(Clone, Copy)]
pub(crate) struct Mixer(u64);

impl Default for Mixer {
    fn default() -> Mixer {
        static SEED: LazyLock<u64> = LazyLock::new(|| RandomState::new().hash_one(()));
        Mixer(*SEED)
    }
}

impl BuildHasher for Mixer {
    type Hasher = Mixer;
    fn build_hasher(&self) -> Mixer {
        *self
    }
}

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u32(byte.into()));
    }

    fn write_u32(&mut self, word: u32) {
        self.write_usize(word as usize);
    }

    fn write_usize(&mut self, word: usize) {
        let product = u128::from(self.0 ^ !(word as u64)) * 0x9e37_79b9_7f4a_7c15;
        self.0 = product as u64 ^ (product >> 64) as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
