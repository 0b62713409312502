use grammar::grammar;

grammar! {
    pub struct Parser;

    token ID = r"[a-z]+";

    pub all { "a" pair<ID>, "b" pair, "c" ID<ID>, "d" sep<ID>, "e" nest<ID>, "f" ranked<(ID ID)> }
    pub pair<K, V> { K ":" V }
    nest<X> { X, "[" nest<(X X)> "]" }
    ranked<X> { #[prec(X)] X }
}

fn main() {}
