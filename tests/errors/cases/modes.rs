use grammar::grammar;

grammar! {
    pub struct Parser;

    #[push(txet)] token OPEN = "'";
    mode text {
        token CHARS = r"[^']+";
        #[pop] token CLOSE = "'";
    }

    pub string { OPEN CHARS "'" }
}

fn main() {}
