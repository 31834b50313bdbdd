//! GLE's fonts, each as the nearest of the families that both TeX and feyntex have.

use super::Piece;
use crate::typeset::fonts::{Family, Font, Posture};

/// What a font draws for the Latin letters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    Latin,
    Greek,
    /// Signs for which there is no counterpart.
    Signs,
}

const SANS: [&str; 9] = ["ss", "texcmss", "psh", "psag", "arial", "plsr", "pldr", "plsa", "plba"];
const MONO: [&str; 6] = ["tt", "texcmtt", "texcmitt", "psc", "cokoi8", "courier"];
const BOLD: &str = "rmb rmbi ssb ssbi ttb ttbi texcmb texcmssb pstb pstbi pscb pscbo pshb pshbo \
    pshcb pshcbo pshnb pshnbo psagd psagdo psbd psbdi psncsb psncsbi pspb pspbi arialbd8 \
    arialbi8 timesbd8 timesbi8";
const ITALIC: &str = "rmi rmbi ssi ssbi tti ttbi texcmti texcmssi texcmitt texcmsl psti pstbi \
    psco pscbo psho pshbo pshcdo pshcbo pshno pshnbo psagbo psagdo psbli psbdi psncsi psncsbi \
    pspi pspbi pszcmi plti plci plss plcs ariali8 arialbi8 timesi8 timesbi8";

pub fn named(name: &str) -> (Font, Alphabet) {
    let name = name.to_lowercase();
    let begins = |starts: &[&str]| starts.iter().any(|start| name.starts_with(start));
    let is_in = |names: &str| names.split(' ').any(|own| own == name);
    let family = match name.as_str() {
        "texcmmi" | "texmi" => Family::Math,
        _ if begins(&SANS) => Family::Sans,
        _ if begins(&MONO) => Family::Mono,
        _ => Family::Roman,
    };
    let posture = if is_in(ITALIC) { Posture::Italic } else { Posture::Upright };
    let alphabet = match name.as_str() {
        "pssym" | "plsg" | "plcg" => Alphabet::Greek,
        "pszd" | "glemark" | "texcmex" | "texcmsy" | "plsym1" | "plsym2" => Alphabet::Signs,
        _ => Alphabet::Latin,
    };
    (Font { family, is_bold: is_in(BOLD), posture }, alphabet)
}

impl Alphabet {
    /// What a typed character gives.
    pub fn piece(self, typed: char) -> Piece {
        // The layout of Adobe's Symbol font.
        const SMALL: &str = "αβχδεϕγηιφκλμνοπθρστυϖωξψζ";
        const CAPITAL: &str = "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ";
        let greek = ('a'..='z').zip(SMALL.chars()).chain(('A'..='Z').zip(CAPITAL.chars()));
        match self {
            Self::Latin if typed == '\'' => Piece::Letter('’'),
            Self::Latin if typed == '`' => Piece::Letter('‘'),
            Self::Latin => Piece::Letter(typed),
            Self::Greek => Piece::Letter({ greek }.find(|x| x.0 == typed).map_or(typed, |x| x.1)),
            Self::Signs => Piece::Unknown(format!("char{{{}}}", u32::from(typed))),
        }
    }
}
