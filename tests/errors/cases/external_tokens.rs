use grammar::grammar;

pub enum Tok {
    Plus,
    Num(u32),
}

grammar! {
    pub struct Parser;
    type Token = Tok;

    skip r"\s+";
    #[soft] token "+" = Tok::Plus;
    token NUM: u32 = Tok::Num(_);
    token ID = r"[a-z]+";
    token ";";

    pub sum { NUM "+" ID "-" ";" }
}

grammar! {
    pub struct Forgotten;

    token "+" = Tok::Plus;
    token NUM: u32 = Tok::Num(n) => n;

    pub sum { NUM "+" NUM }
}

fn main() {
    Parser.parse_sum([Tok::Plus]).unwrap();
}
