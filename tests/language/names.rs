//! Hygiene, and names that look as if they might clash.

use grammar::grammar;

#[allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]
mod shadowed {
    struct Result;
    struct Option;
    struct Vec;
    struct Box;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct Range;
    struct Error;
    struct str;
    struct usize;
    struct bool;
    struct u16;
    struct u32;
    trait Into {}
    trait From {}
    trait IntoIterator {}
    mod core {}
    mod std {}
    mod alloc {}
    mod grammar {}
    const value: u8 = 0;
    const tokens: u8 = 0;
    macro_rules! vec {
        () => {};
    }
    macro_rules! unreachable {
        () => {};
    }

    /// Methods that generated code might call by mistake.
    trait Everything: Sized {
        fn push(self, _: u8) {}
        fn pop(self) {}
        fn top(self) {}
        fn peek(self, _: u8) {}
    }

    ::grammar::grammar! {
        pub struct Shadowed;
        token ID = r"[a-z]";
        token N: u8 = r"[0-9]" => |text| text.parse()?;
        pub s: u8 { ids:ID* n:N? { let _ = (ids, n); } "-"? "+"* spanned<"."> => n.unwrap_or(0) + ids.len() as u8 }
    }

    ::grammar::grammar! {
        pub struct External;
        type Token = u8;
        token N: u8 = n => n;
        pub s: u8 { N+ => |all| all[0] }
    }
}

#[test]
fn the_users_own_prelude_changes_nothing() {
    assert_eq!(shadowed::Shadowed.parse_s("ab3-++.").unwrap(), 5);
    assert_eq!(shadowed::External.parse_s([4, 5]).unwrap(), 4);
}

#[test]
fn labels_may_have_any_name() {
    grammar! {
        struct Labels;
        token N: u8 = r"[0-9]" => |text| text.parse()?;
        pub r#loop: [u8; 8] {
            input:N stack:N state:N r#type:N token:N error:N __value:N { assert_eq!(*r#type, 4) } __0:N _unused:N
                => [input, stack, state, r#type, token, error, __value, __0],
        }
    }
    assert_eq!(Labels.parse_loop("123456789").unwrap(), [1, 2, 3, 4, 5, 6, 7, 8]);
}

#[test]
fn keywords_may_name_rules() {
    grammar! {
        struct Keywords;
        pub type: u8 { if r#else match self Self crate => 1 }
        r#if { "i" }
        else { "e" }
        match { struct impl where fn mut }
        struct { "s" }
        impl { () }
        where { () }
        fn { () }
        mut { () }
        self { token skip mode left }
        Self { right nonassoc precedence }
        crate { true span }
        token { "t" }
        skip { () }
        mode { () }
        left { () }
        right { () }
        nonassoc { () }
        precedence { () }
        true { () }
        span { () }
        pub größe: u8 { type }
        pub CamelCase: u8 { größe }
    }
    assert_eq!(Keywords.parse_type("iest").unwrap(), 1);
    assert_eq!(Keywords.parse_größe("iest").unwrap(), 1);
    assert_eq!(Keywords.parse_CamelCase("iest").unwrap(), 1);
}

#[test]
fn the_users_methods_keep_their_meaning() {
    struct Machine(Vec<&'static str>);
    trait Steps {
        fn shift(&mut self);
        fn reduce(&mut self);
        fn tables() -> u8;
    }
    impl Steps for Machine {
        fn shift(&mut self) {
            self.0.push("shift");
        }
        fn reduce(&mut self) {
            self.0.push("reduce");
        }
        fn tables() -> u8 {
            3
        }
    }
    grammar! { impl Machine; pub s: u8 { "a" { self.shift() } "b" => { self.reduce(); Self::tables() } } }
    let mut machine = Machine(Vec::new());
    assert_eq!(machine.parse_s("ab").unwrap(), 3);
    assert_eq!(machine.0, ["shift", "reduce"]);
}
