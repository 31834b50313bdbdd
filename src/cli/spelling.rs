//! GLE's way of writing flags: one dash before a whole word, in either case.

use std::ffi::OsString;

/// The flags of GLE's that are words. Those that feyntex lacks are here too, so that they are
/// refused by name and not read letter by letter, `-debug` as `-d ebug`.
const WORDS: &str = "allowread allowwrite bw cairo calc catcsv compatibility debug device dpi \
    finddeps fullpage gsoptions help inc info inverse keep landscape mkinittex nocolor noctrl-d \
    noligatures nomaxpath nopdftex nosave output pause preview quiet resolution safemode tex \
    texincprefix tr trace transparent verbose verbosity version";

/// Gives each of GLE's flags the second dash that clap expects.
pub fn respell(arguments: impl IntoIterator<Item = OsString>) -> impl Iterator<Item = OsString> {
    let mut flags_have_ended = false;
    arguments.into_iter().map(move |argument| {
        flags_have_ended |= argument == "--";
        argument.to_str().filter(|_| !flags_have_ended).and_then(respelled).unwrap_or(argument)
    })
}

fn respelled(argument: &str) -> Option<OsString> {
    let flag = argument.strip_prefix('-')?;
    if ["D", "O", "R"].contains(&flag) {
        return Some(argument.to_lowercase().into());
    }
    let (name, value) = flag.split_at(flag.find('=').unwrap_or(flag.len()));
    let word = WORDS.split(' ').find(|word| word.eq_ignore_ascii_case(name))?;
    Some(format!("--{word}{value}").into())
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_whole_words_before_a_double_dash_change() {
        let given = "feyntex -Device pdf -D -dpi=9 -dsvg -o - --inc -inc -- -inc".split(' ');
        let respelled: Vec<_> = super::respell(given.map(Into::into)).collect();
        let expected = "feyntex --device pdf -d --dpi=9 -dsvg -o - --inc --inc -- -inc";
        assert_eq!(respelled, expected.split(' ').collect::<Vec<_>>());
    }
}
