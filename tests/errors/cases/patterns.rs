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

grammar! {
    pub struct Names;

    pattern LIST = r"{ITEM}(,{ITEM})*";
    pattern ITEM = r"[a-z]|\({LIST}\)";
    pattern DIGIT = r"[0-9]";
    token ITEMS = r"{LIST};";
    token NUMBER = r"{digit}+";
    token NEVER = r"a\b(?=b)";

    pub all { ITEMS NUMBER NEVER }
}

grammar! {
    pub struct Ties;

    skip r"\s+";
    token NL = r"\n";
    token NAME = r"[a-zA-Z]+";
    token SELECT = r"(?i)select";
    #[scan(long_string)] token LONG = r"\[=*";
    token OPEN = r"\[=*";
    token INT = r"[0-9]+";
    token INDEX = r"[0-9][0-9]*";

    pub all { NL NAME SELECT LONG OPEN INT INDEX }
}

fn main() {
    Parser.parse_all("").unwrap();
    Huge.parse_all("").unwrap();
}
