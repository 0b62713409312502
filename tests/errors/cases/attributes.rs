use grammar::grammar;

grammar! {
    #![algoritm(lr1)]
    #![algorithm(glr)]
    #![max_depth("deep")]
    #![conflicts(shift = 1)]
    #![allow(unused_rules)]
    pub struct Parser;

    #[sofft] token "async";
    #[name("a number")] token NUM = r"[0-9]+";
    #[missing(1)] token "!";

    #[prec("!")]
    pub item {
        #[inline] "async" NUM "!",
        #[shift("esle")] "if" item "else",
    }
}

fn main() {
    Parser.parse_item("").unwrap();
}
