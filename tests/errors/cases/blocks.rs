use grammar::grammar;

grammar! {
    pub struct Parser;

    token ID = r"[a-z]+";

    pub all {
        "a" name:ID ("," { drop(name) })*,
        "b" whole:@span ID { drop(whole) } ";",
    }
}

fn main() {}
