use grammar::grammar;

grammar! {
    pub struct Parser;

    tokn ID = r"[a-z]+";
    left "+", "-";

    pub yacc { ID | "x" }
    pub lalrpop: u32 = { ID => 0 };
    chars { '+' }
    angled { <a:ID> => () }
    pattern { r"[0-9]+" }
    brackets { ID [ID] }
    empty { => () }
    inner { (ID => 1) }
    none {}
    fn helper() {}
}

fn main() {
    Parser.parse_yacc("a").unwrap();
    let _: u32 = Parser.parse_lalrpop("a").unwrap();
}
