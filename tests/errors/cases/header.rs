use grammar::grammar;

grammar! {
    pub greeting { "hello" }
}

grammar! {
    pub struct NoEntry;

    greeting { "hello" }
}

grammar! {
    pub struct NoRules;
}

grammar! {
    pub struct Late;
    #![ignore_case]

    pub greeting { "hello" }
}

grammar! {
    pub struct Fields { depth: usize }

    pub greeting { "hello" }
}

fn main() {}
