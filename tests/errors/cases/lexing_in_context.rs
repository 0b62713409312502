use grammar::grammar;

grammar! {
    pub struct Patterns;

    pattern PLAIN = "a";
    pattern TWICE = r"a";
    pattern TWICE = r"b";
    pattern ACTS = r"a" => 1;
    token BYTES = b"\xff";

    pub all { TWICE, "x" EOF, INDENT }
}

grammar! {
    pub struct Guards;

    token A = "a" if |at| self.wants(at);
    token B = "b" if at.previous() == "a";
    token "c" if |at| true;
    #[scan(f)] #[scan_at(g)] token D = "d";

    pub all { A B D }
}

grammar! {
    pub struct Empty;

    skip ();
    token VALUE: u8 = () => 1;
    #[soft] token SOFT = ();
    mode main { token INSIDE = (); }
    token AUTO = ();
    #[continued] token AUTO = ";";

    pub all { AUTO, @start }
}

grammar! {
    pub struct Layout;

    token INDENT = "\t";
    layout NEWLINE INDENT DEDENT;
    layout EOL;

    pub all { NEWLINE }
}

grammar! {
    pub struct TwoNames;

    layout INDENT DEDENT;
    brackets "(" ")" "[" "]";

    pub all { INDENT }
}

grammar! {
    pub struct Brackets;

    layout NEWLINE;
    brackets "|" "|", "[" "]", NEWLINE ")", "(" ")", "(" ">", all ")";

    pub all { "|" "(" ")" ">" NEWLINE }
}

grammar! {
    pub struct NoLayout;

    #[joins] skip "\\\n";
    #[joins] token A = "a";

    pub all { A }
}

grammar! {
    pub struct NoLayoutEither;

    #[joins] skip "\\\n";

    pub all { "a" }
}

grammar! {
    pub struct Modes;

    type Input = &[u8];
    mode a: b { token A = "a"; }
    mode b: a { token B = "b"; }
    mode a: main {}
    mode c: mian {}
    #[push(a)] #[switch(b)] token C = "c";
    #[continued] token D = "d";
    token NUM: u8 = "1" => 1;
    #[continued] token NUM: u8 = "2" => 2;
    #[continued] token NUM = "3";

    pub all { A B C NUM inner }
    #[mode(a)] inner { "x" }
}

pub enum Tok {
    A,
}

grammar! {
    pub struct External;

    type Token = Tok;
    type Input = [u8];
    pattern DIGITS = r"[0-9]+";
    layout NEWLINE;
    brackets A A;
    #[try] token A = Tok::A;
    #[continued] token A = Tok::A;
    token AUTO = ();
    token AT = Tok::A if |at| true;
    token SELF = Tok::A if self.wants();

    #[mode(main)] pub all { A @end, @rest }
}

grammar! {
    pub struct NoLineBreaks;

    skip " ";
    layout NEWLINE;

    pub all { "a" NEWLINE }
}

grammar! {
    pub struct AfterTheEnd;

    pub all { "a" @end ";", "b" (@rest ";")? }
}

fn main() {}
