#![deny(warnings)]

use grammar::grammar;

grammar! {
    pub struct Lines;

    token NL = r"\n";
    skip r"\s+";
    skip r"(?s)/\*.*?\*/";

    pub all { "x" NL }
}

grammar! {
    pub struct Allowed;

    token NL = r"\n";
    #[allow(skipped_token)] skip r"\s+";

    pub all { "x" NL }
}

fn main() {}
