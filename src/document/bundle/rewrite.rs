//! Changing parts of a TeX file, and keeping the way that it was saved.

use std::collections::BTreeMap;
use std::ops::Range;

use encoding_rs::UTF_8;

use crate::loader::Loaded;

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// Under the start of each stretch, its end and what replaces it.
#[derive(Debug, Default)]
pub struct Edits(BTreeMap<usize, (usize, String)>);

impl Edits {
    pub fn replace(&mut self, range: Range<usize>, text: String) {
        self.0.entry(range.start).or_insert((range.end, text));
    }

    /// The end of the stretch that starts at `start`, if that is being replaced.
    pub fn end_of(&self, start: usize) -> Option<usize> {
        self.0.get(&start).map(|(end, _)| *end)
    }

    /// `original` is what `file` was decoded from.
    pub fn apply(&self, file: &Loaded, original: Vec<u8>) -> Vec<u8> {
        if self.0.is_empty() {
            return original;
        }
        let old = &file.source.text;
        let (mut text, mut done) = (String::new(), 0);
        for (&start, (end, replacement)) in &self.0 {
            if let Some(kept) = old.get(done..start) {
                text.extend([kept, replacement]);
                done = *end;
            }
        }
        text += old.get(done..).unwrap_or_default();
        if original.windows(2).any(|pair| pair == b"\r\n") {
            text = text.replace('\n', "\r\n");
        }
        let has_mark = file.encoding == UTF_8 && original.starts_with(BYTE_ORDER_MARK);
        [if has_mark { BYTE_ORDER_MARK } else { &[] }, &file.encoding.encode(&text).0].concat()
    }
}
