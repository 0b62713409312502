use grammar::grammar;

grammar! {
    #![tree(Kind)]
    pub struct Names;

    token Error = "!";
    #[node(Skipped)] skip " ";
    #[node] token "?";

    pub all { Error super, "?" if true }
    super { "s" }
    #[node(Parent)] crate { "c" }
}

grammar! {
    pub struct NoOption;

    pub all { #[node(Letter)] "a" }
}

grammar! {
    #![tree(ExternalKind)]
    pub struct External;

    type Token = char;
    token A = 'a';

    pub all { A }
}

// The enum is declared whatever else is wrong.
fn main() {
    let kinds = [Kind::Literal, Kind::all, Kind::Parent];
    assert_eq!(kinds.map(u16::from).map(Kind::try_from), kinds.map(Ok));
}
