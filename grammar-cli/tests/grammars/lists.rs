//! An LL(1) grammar with every shorthand, a template, a keyword for a name, and error recovery.

use grammar::grammar;

grammar! {
    pub struct Lists;

    skip r"\s+";
    token ID = r"[A-Z]+";

    pub value { term _:("+" term)* }

    term {
        _:ID _:("!" | "(" _:sep<value, ","> ")")? => (),
        within<"[", _:sep_end<value, ",">, "]"> => (),
        "(" _:sep1<_:ID?, ","> ")",
        "(" error ")",
        "!" r#type,
    }

    pub r#type { _:("[" "]")+ }

    within<Open, X, Close> { _:Open _:X _:Close }
}
