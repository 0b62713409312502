use grammar::grammar;

grammar! {
    pub struct Parser;

    token UNCLOSED = r"[a-z";
    token AHEAD = r"a(?=b*c)";
    token ANCHORED = r"a^b";
    token BOUNDARY = r"\bc";
    token EMPTY = r"z*";
    token NOTHING = "";
    token ID = r"[a-z]+";
    token KEYWORD = r"if|else";

    pub all { UNCLOSED AHEAD ANCHORED BOUNDARY EMPTY NOTHING ID KEYWORD }
}

grammar! {
    pub struct Huge;

    token TAIL = r"(a|b)*a(a|b){30}";

    pub all { TAIL }
}

fn main() {
    Parser.parse_all("").unwrap();
    Huge.parse_all("").unwrap();
}
