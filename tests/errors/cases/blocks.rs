use grammar::grammar;

grammar! {
    pub struct Parser;

    token ID = r"[a-z]+";

    pub all {
        "a" name:ID twice<{ drop(name) }>,
        "b" whole:@span ID { drop(whole) } ";",
    }
    twice<X> { X X }
}

fn main() {}
