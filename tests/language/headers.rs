//! `struct` and `impl` headers, and where the macro may stand.

use grammar::grammar;
use std::collections::BTreeMap;
use std::fmt::Display;

grammar! {
    /// A calculator.
    #[derive(Clone, Copy, Debug, Default, PartialEq)]
    pub(crate) struct Calc;

    skip r"\s+";
    token NUM: f64 = r"[0-9]+(\.[0-9]+)?" => |text| text.parse()?;

    left "+" "-";
    left "*" "/";
    right NEG;

    pub expr: f64 {
        expr "+" expr => |a, b| a + b,
        expr "-" expr => |a, b| a - b,
        expr "*" expr => |a, b| a * b,
        expr "/" expr => |a, b| a / b,
        #[prec(NEG)] "-" e:expr => -e,
        "(" expr ")",
        NUM,
    }
}

grammar! { struct Second; pub expr { "x" } }

#[test]
fn struct_header_keeps_its_attributes() -> Result<(), Box<dyn std::error::Error>> {
    assert_eq!(Calc.parse_expr("2 * (3 + 4)")?, 14.0);
    assert_eq!(Calc.parse_expr("-2 - 3 - 4 / 8")?, -5.5);
    assert_eq!(format!("{Calc:?}"), "Calc");
    Second.parse_expr("x")?;
    Ok(())
}

#[test]
fn grammars_in_a_function_see_its_items() {
    const BASE: u32 = 16;
    #[derive(Debug, PartialEq)]
    struct Byte(u8);
    fn twice(Byte(byte): Byte) -> Byte {
        Byte(2 * byte)
    }
    grammar! {
        struct First;
        token HEX: Byte = r"[0-9a-f]+" => |text| Byte(u8::from_str_radix(text, BASE)?);
        pub byte: Byte { HEX => |byte| twice(byte) }
    }
    grammar! { struct Other; pub byte: Byte { "one" => Byte(1) } }
    assert_eq!(First.parse_byte("1f").unwrap(), Byte(62));
    assert_eq!(Other.parse_byte("one").unwrap(), Byte(1));
}

#[test]
fn a_generic_function_passes_its_own_through_an_impl() {
    fn repeated<T: Clone>(item: T, input: &str) -> Vec<T> {
        struct Repeat<T>(T);
        grammar! {
            impl<T: Clone> Repeat<T>;
            pub all: Vec<T> { one* }
            one: T { "." => self.0.clone() }
        }
        Repeat(item).parse_all(input).unwrap()
    }
    assert_eq!(repeated('x', "..."), ['x'; 3]);
}

#[test]
fn declarations_and_rules_come_in_any_order() {
    grammar! {
        struct Late;
        pub difference: u8 { difference "-" difference => |a, b| a - b, DIGIT }
        token DIGIT: u8 = r"[0-9]" => |text| text.parse()?;
        left "-";
        type Error = std::num::ParseIntError;
        skip " ";
    }
    assert_eq!(Late.parse_difference("9 - 3 - 2").unwrap(), 4);
}

trait Builder {
    type Node;
    fn leaf(&mut self, text: &str) -> Self::Node;
    fn list(&mut self, items: Vec<Self::Node>) -> Self::Node;
}

struct Printer;

impl Builder for Printer {
    type Node = String;
    fn leaf(&mut self, text: &str) -> String {
        text.to_uppercase()
    }
    fn list(&mut self, items: Vec<String>) -> String {
        format!("[{}]", items.join(","))
    }
}

#[test]
fn impl_header_with_generics_and_a_where_clause() {
    struct Reader<'a, B>(&'a mut B, Vec<String>);
    grammar! {
        impl<'a, B: Builder> Reader<'a, B> where B::Node: Display;
        skip " ";
        token ID: B::Node = r"[a-z]+" => |text| self.0.leaf(text);
        pub node: B::Node {
            ID,
            "(" nodes:node* { self.1.extend(nodes.iter().map(ToString::to_string)) } ")" => self.0.list(nodes),
        }
        pub pair: (<B as Builder>::Node, Option<B::Node>) { node ("." node)? }
    }
    let mut reader = Reader(&mut Printer, Vec::new());
    assert_eq!(reader.parse_node("(a (b) c)").unwrap(), "[A,[B],C]");
    assert_eq!(reader.1, ["B", "A", "[B]", "C"]);
    assert_eq!(reader.parse_pair("a . b").unwrap(), ("A".into(), Some("B".into())));
}

#[test]
fn impl_header_forms() {
    struct Elided<'a>(&'a str);
    grammar! { impl Elided<'_>; pub length: usize { "x" => self.0.len() } }
    assert_eq!(Elided("abc").parse_length("x").unwrap(), 3);

    struct Fixed<const N: usize>;
    grammar! { impl<const N: usize> Fixed<N>; pub zeros: [u8; N] { "x" => [0; N] } }
    assert_eq!(Fixed::<2>.parse_zeros("x").unwrap(), [0, 0]);

    struct Call<F>(F);
    grammar! {
        impl<F: FnMut(&str) -> T, T,> Call<F> where T: Default,;
        token ID = r"[a-z]+";
        pub called: T { ID => |id| (self.0)(id), () => T::default() }
    }
    assert_eq!(Call(str::len).parse_called("abcd").unwrap(), 4);

    struct Boxed<T: ?Sized>(Box<T>);
    grammar! { impl<T: ?Sized + Display> Boxed<T>; pub shown: String { () => self.0.to_string() } }
    assert_eq!(Boxed::<dyn Display>(Box::new(7)).parse_shown("").unwrap(), "7");
}

#[test]
fn rule_types_may_be_self() {
    #[derive(Debug, PartialEq)]
    enum Peano {
        Zero,
        Next(Box<Self>),
    }
    grammar! {
        impl Peano;
        pub number: Self { "0" => Self::Zero, "s" number => |n| Self::Next(Box::new(n)) }
    }
    assert_eq!(Peano::Zero.parse_number("s0").unwrap(), Peano::Next(Box::new(Peano::Zero)));
}

#[test]
fn self_keeps_what_it_borrows_from_the_input() {
    #[derive(Default)]
    struct Symbols<'input>(BTreeMap<&'input str, usize>);
    grammar! {
        impl<'input> Symbols<'input>;
        skip " ";
        token ID: usize = r"[a-z]+" => |name| { let next = self.0.len(); *self.0.entry(name).or_insert(next) };
        pub ids: Vec<usize> { ID* }
    }
    let (first, second) = (String::from("b a b"), String::from("c a"));
    let mut symbols = Symbols::default();
    assert_eq!(symbols.parse_ids(&first).unwrap(), [0, 1, 0]);
    assert_eq!(symbols.parse_ids(&second).unwrap(), [2, 1]);
    assert!(symbols.0.keys().eq(&["a", "b", "c"]));
}

#[test]
fn values_may_borrow_from_an_arena_and_outlive_the_input() {
    struct Names<'arena>(&'arena [String]);
    grammar! {
        impl<'arena> Names<'arena>;
        token INDEX: usize = r"[0-9]" => |text| text.parse()?;
        pub name: &'arena str { INDEX => |index| &self.0[index] }
    }
    let arena = ["zero".to_owned(), "one".to_owned()];
    let name = Names(&arena).parse_name(&1.to_string()).unwrap();
    assert_eq!(name, "one");
}

#[test]
fn two_grammars_on_one_type_and_one_calls_the_other() {
    struct Both(u32);
    grammar! {
        impl Both;
        token QUOTED: u32 = r"'[^']*'" => |text| self.parse_tally(text.trim_matches('\''))?;
        pub outer: u32 { QUOTED+ => |counts| counts.iter().sum() }
    }
    grammar! {
        impl Both;
        token BAR: u32 = r"\|" => { self.0 += 1; 1 };
        pub tally: u32 { BAR* => |bars| bars.iter().sum() }
    }
    let mut both = Both(0);
    assert_eq!(both.parse_outer("'||''|'").unwrap(), 3);
    assert_eq!(both.0, 3);
    assert_eq!(both.parse_outer("'|''x'").unwrap_err().span(), 3..6);
}

mod inner {
    struct Secret(u8);

    grammar::grammar! {
        pub struct Visible;
        pub open: u8 { secret => |secret| secret.0 }
        pub(crate) in_crate { "c" }
        pub(super) in_parent { "p" }
        pub(in crate::headers) in_path { "i" }
        pub(self) secret: Secret { "s" => Secret(5) }
    }

    pub fn secret() -> u8 {
        Visible.parse_secret("s").map_or(0, |secret| secret.0)
    }
}

#[test]
fn every_visibility_makes_an_entry_and_inner_types_stay_private() {
    assert_eq!(inner::Visible.parse_open("s").unwrap(), 5);
    assert!(inner::Visible.parse_in_crate("c").is_ok());
    assert!(inner::Visible.parse_in_parent("p").is_ok());
    assert!(inner::Visible.parse_in_path("i").is_ok());
    assert!(inner::Visible.parse_in_path("c").is_err());
    assert_eq!(inner::secret(), 5);
}

#[test]
fn impl_for_a_type_from_another_module() {
    grammar! { impl inner::Visible; pub elsewhere: u8 { "e" => self.parse_open("s")? } }
    assert_eq!(inner::Visible.parse_elsewhere("e").unwrap(), 5);
}

#[test]
fn cfg_on_the_struct_covers_its_methods() {
    grammar! { #[cfg(not(test))] struct Either; pub s: u8 { "x" => missing_outside_tests() } }
    grammar! { #[cfg(test)] struct Either; pub s: u8 { "x" => 2 } }
    assert_eq!(Either.parse_s("x").unwrap(), 2);
}

#[test]
fn doc_comments_may_stand_anywhere() {
    grammar! {
        //! The grammar.
        /// The header.
        struct Documented;
        /// A skip.
        skip " ";
        /// A token.
        token ID = r"[a-z]";
        /// A mode.
        mode main { /** A literal. */ token "+"; }
        /// A level.
        left "+";
        /// The error.
        type Error = String;
        /// An entry.
        pub sum {
            /// An alternative.
            sum "+" sum,
            name,
        }
        /// A rule.
        name { ID }
    }
    assert!(Documented.parse_sum("a + b").is_ok());
}
