#![deny(warnings)]

use grammar::grammar;

grammar! {
    pub struct Forms;

    token NAME = r"[a-z]+";

    pub all {
        name:NAME if let "a" = name,
        NAME "," if |name| true,
        NAME ";" if,
        ("." NAME if true),
        if true,
        "else" if all "then" all,
    }
}

grammar! {
    pub struct Inlined;

    pub all { "a" guarded, "b" n:number if *n > 0 }
    #[inline] guarded { "x" if true }
    #[inline] number: u8 { "1" => 1 }
}

grammar! {
    pub struct Both;

    pub all { "a" if true, #[try] "b" }
}

grammar! {
    pub struct IdleMarks;

    pub all { #[try] "a", #[allow(unused_try)] #[try] "b", rest }
    #[try] rest { "c", "d" }
}

fn main() {}
