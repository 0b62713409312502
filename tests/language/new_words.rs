//! `pattern`, `layout`, `brackets` and `if` are special only where no name could stand.

use grammar::grammar;

#[test]
fn they_may_name_rules_and_labels() {
    grammar! {
        struct Rules;

        pub all: u8 { pattern:pattern layout:layout<brackets> if => pattern + layout }
        pattern: u8 { "p" => 1 }
        layout<X>: u8 { "l" X => 2 }
        brackets { "b" if }
        if { "i" }
    }
    assert_eq!(Rules.parse_all("plbii").unwrap(), 3);
}

#[test]
fn they_may_name_tokens_and_stand_in_precedence_lines() {
    grammar! {
        struct Tokens;

        token pattern = "+";
        token layout = "*";
        token if = "?";
        left pattern if;
        left
            layout
            "/";
        right
            brackets
            NEG;

        pub expr: i8 {
            "2" => 2,
            a:expr pattern b:expr => a + b,
            a:expr layout b:expr => a * b,
            a:expr "/" b:expr => a / b,
            a:expr if b:expr => a.max(b),
            #[prec(brackets)] "-" a:expr => -a,
            #[prec(NEG)] "!" a:expr => !a,
        }
    }
    assert_eq!(Tokens.parse_expr("-2+2*2*2/2?!2").unwrap(), 2);
}

#[test]
fn if_may_name_a_parameter() {
    grammar! {
        struct Parameter;

        pub all: u8 { twice<"a"> }
        twice<if>: u8 { "(" if if ")" => 2 }
    }
    assert_eq!(Parameter.parse_all("(aa)").unwrap(), 2);
}
