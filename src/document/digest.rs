//! Short fingerprints of text and bytes.

use std::fmt;

use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use crate::source::plain_line_ends;

/// An XXH3 of 64 bits. It guards against accidents, not against forgery.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Digest(u64);

impl Digest {
    pub fn of(bytes: impl AsRef<[u8]>) -> Self {
        Self(xxh3_64(bytes.as_ref()))
    }

    /// Moving bytes from one part to the next changes the result.
    pub fn of_parts<P: AsRef<[u8]>>(parts: impl IntoIterator<Item = P>) -> Self {
        Self(parts.into_iter().fold(0, |seed, part| xxh3_64_with_seed(part.as_ref(), seed)))
    }

    pub fn parse(hexadecimal: &str) -> Option<Self> {
        u64::from_str_radix(hexadecimal, 16).ok().map(Self)
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

/// Text that git or an editor may have given other line ends, as feyntex wrote it.
pub fn with_plain_line_ends(bytes: &[u8]) -> String {
    // The strict check is several times quicker, and nearly always passes.
    let text =
        std::str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Into::into);
    plain_line_ends(text.into())
}
