//! Short fingerprints of text and bytes.

use std::fmt;

use md5::{Digest as _, Md5};

/// The first half of an MD5. It guards against accidents, not against forgery.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Digest(u64);

impl Digest {
    pub fn of(bytes: impl AsRef<[u8]>) -> Self {
        Self::finish(Md5::new_with_prefix(bytes))
    }

    /// Moving bytes from one part to the next changes the result.
    pub fn of_parts<P: AsRef<[u8]>>(parts: impl IntoIterator<Item = P>) -> Self {
        let mut state = Md5::new();
        for part in parts {
            state.update((part.as_ref().len() as u64).to_le_bytes());
            state.update(part);
        }
        Self::finish(state)
    }

    fn finish(state: Md5) -> Self {
        Self((u128::from_be_bytes(state.finalize().into()) >> 64) as u64)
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
    let text = String::from_utf8_lossy(bytes);
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() }
}
