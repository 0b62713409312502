use grammar::grammar;

grammar! {
    pub struct Misplaced;

    #[error("a digit cannot start a name")] token BAD = r"[0-9][a-z]+";
    #[error("no tabs")] #[missing] token TAB = "\t";

    pub all { BAD, #[error] "a", #[error("")] "b", inlined valueless }
    #[inline] #[name = "a thing"] inlined { "c" }
    #[missing(0)] valueless { "d" }
    #[error("all of it")] wrong { "e" }
}

grammar! {
    pub struct NothingRight;

    pub all { "(" wrong ")" }
    wrong { #[error("not this")] "x" }
}

fn main() {}
