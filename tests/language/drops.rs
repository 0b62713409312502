//! Every value is dropped exactly once, however the parse ends.

use crate::support::placed;
use grammar::grammar;
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

/// The number of drops of each value ever made.
#[derive(Default)]
struct Ledger(RefCell<Vec<u8>>);

impl Ledger {
    fn alive(&self) -> usize {
        let drops = self.0.borrow();
        assert!(drops.iter().all(|&count| count <= 1), "a value was dropped twice");
        drops.iter().filter(|&&count| count == 0).count()
    }
}

/// Has no trait but `Drop`. It knows its text, so a value that is left on a stack shows up in the
/// place of another.
struct Value<'a> {
    ledger: &'a Ledger,
    id: usize,
    text: String,
}

impl Drop for Value<'_> {
    fn drop(&mut self) {
        self.ledger.0.borrow_mut()[self.id] += 1;
    }
}

struct Maker<'a> {
    ledger: &'a Ledger,
    /// The value with this number is not made: its action fails, or else panics.
    trouble: usize,
    panics: bool,
}

impl<'a> Maker<'a> {
    fn new(ledger: &'a Ledger) -> Self {
        Self { ledger, trouble: usize::MAX, panics: false }
    }

    fn make(&self, text: impl Into<String>) -> Result<Value<'a>, &'static str> {
        let id = self.ledger.0.borrow().len();
        match id == self.trouble {
            true if self.panics => resume_unwind(Box::new(())),
            true => return Err("trouble"),
            false => self.ledger.0.borrow_mut().push(0),
        }
        Ok(Value { ledger: self.ledger, id, text: text.into() })
    }

    fn join<'v>(
        &self,
        values: impl IntoIterator<Item = &'v Value<'v>>,
    ) -> Result<Value<'a>, &'static str> {
        self.make(values.into_iter().map(|value| &*value.text).collect::<String>())
    }
}

grammar! {
    #![max_depth(16)]
    impl<'a> Maker<'a>;
    skip " ";
    #[missing(self.make("?")?)]
    token V: Value<'a> = r"[a-z]" => |text| self.make(text)?;

    /// A capital letter, the statements, and a capital letter.
    pub program: Value<'a> { a:edge all:statement* z:edge => self.join([&a].into_iter().chain(&all).chain([&z]))? }
    edge: Value<'a> { text:("A" | "Z") => self.make(text)? }
    #[inline] pair: Value<'a> { a:V b:V => self.join([&a, &b])? }
    #[inline] unit: Value<'a> { () => self.make("u")? }
    #[inline] effect { V => |v| self.join([&v])? }
    statement: Value<'a> {
        "1" a:pair { self.join([a])? } b:V ";" => self.join([&a, &b])?,
        "2" a:V? "," b:V? { self.join(a.iter().chain(b))? } "," c:pair { self.make("")? } ";"
            => self.join(a.iter().chain(&b).chain([&c]))?,
        "3" _:V a:unit effect {} b:(V V) { self.join([a, &b.1])? } _:sep_end<V, ","> ";" => self.join([&a, &b.0])?,
        "4" a:unit { self.join([a])? } b:statement => self.join([&a, &b])?,
        "5" a:pair "(" error { self.join([a])? } ")" b:V ";" => self.join([&a, &b])?,
        "6" a:V* "," b:spanned<V> { self.join(a.iter().chain([&b.0]))? } (c:V { self.join([&b.0, c])? } "+")* ";" => self.join(&a)?,
        "7" a:V? "," b:V? { self.join(a)? } "," { self.join(b)? } V ";" => self.join(a.iter().chain(&b))?,
        error ";" => self.make("!")?,
    }
}

const PROGRAM: &str = "A 1abc; 2a,,cd; 2,b,cd; 3abcde,f,; 4 4 1abc; 6ab,cd+e+; 6,c; Z";

#[test]
fn on_success_only_the_result_is_left() {
    let ledger = Ledger::default();
    let value = Maker::new(&ledger).parse_program(PROGRAM).map_err(|error| placed(&error)).unwrap();
    assert_eq!(value.text, "AabcacdbcducuuabcabZ");
    assert_eq!(ledger.alive(), 1);
}

#[test]
fn on_each_kind_of_syntax_error_at_each_place() {
    let mut kinds = BTreeSet::new();
    for end in 0..PROGRAM.len() {
        for rest in ["", "$", ")", &"4".repeat(20)] {
            let ledger = Ledger::default();
            let error =
                Maker::new(&ledger).parse_program(&format!("{}{rest}", &PROGRAM[..end])).err();
            assert_eq!(ledger.alive(), 0);
            kinds.extend(placed(&error.unwrap()).split(' ').next().map(str::to_owned));
        }
    }
    assert!(kinds.iter().eq(["InvalidToken", "TooDeep", "UnexpectedEnd", "UnexpectedToken"]));
}

#[test]
fn when_any_action_fails_or_panics() {
    for input in [PROGRAM, "A 1ab)); 5ab(++)c; 3abcd+; 1ab; Z"] {
        let ledger = Ledger::default();
        drop(Maker::new(&ledger).recover_program(input));
        for trouble in 0..ledger.0.into_inner().len() {
            for panics in [false, true] {
                let ledger = Ledger::default();
                let mut maker = Maker { ledger: &ledger, trouble, panics };
                let has_value =
                    catch_unwind(AssertUnwindSafe(|| maker.recover_program(input).value.is_some()));
                assert_eq!(has_value.ok(), (!panics).then_some(false));
                assert_eq!(ledger.alive(), 0);
            }
        }
    }
}

#[test]
fn recovery_pops_what_blocks_have_consumed_and_no_more() {
    for statement in ["1abc", "2a,b,cd", "2,,cd", "3abcde,f", "6ab,cd+e", "6,c", "5ab", "7a,b,c"] {
        for end in 1..=statement.len() {
            let ledger = Ledger::default();
            let input = format!("A 1xyz; 4 {} )))))))) ; 1pqr; Z", &statement[..end]);
            let value = Maker::new(&ledger).recover_program(&input).value;
            assert_eq!(value.as_ref().map(|value| &*value.text), Some("Axyzu!pqrZ"), "{input}");
            assert_eq!(ledger.alive(), 1, "{input}");
        }
    }
}

#[test]
fn in_recovery_from_random_damage() {
    for seed in grammar_testkit::cases(2_000) {
        let mut rng = grammar_testkit::Rng::new(seed);
        let mut input = PROGRAM.as_bytes().to_vec();
        for _ in 0..=rng.below(6) {
            let at = 1 + rng.below(input.len() - 2);
            input[at] = rng.pick(b"  123456ab,;()+$");
        }
        let (ledger, input) = (Ledger::default(), String::from_utf8(input).unwrap());
        let value = Maker::new(&ledger).recover_program(&input).value;
        assert_eq!(ledger.alive(), usize::from(value.is_some()), "{input}");
        assert!(value.is_none_or(|value| value.text.starts_with('A')), "{input}");
    }
}

#[test]
fn external_tokens_that_are_used_unused_or_rejected() {
    enum Tok<'a> {
        Kept(Value<'a>),
        Ignored(#[expect(dead_code)] Value<'a>),
        Unknown(#[expect(dead_code)] Value<'a>),
    }
    grammar! {
        struct External;
        type Token = Tok<'input>;
        token KEPT: Value<'input> = Tok::Kept(value) => value;
        token "," = Tok::Ignored(_);
        pub list: Vec<Value<'input>> { sep<KEPT, ","> }
    }
    for (input, kept) in [("k,k", 2), ("k,kk,k", 0), ("k,u,k", 0), ("k,", 0)] {
        let ledger = Ledger::default();
        let tokens = || {
            input.chars().map(|letter| match (letter, Maker::new(&ledger).make("").unwrap()) {
                ('k', value) => Tok::Kept(value),
                (',', value) => Tok::Ignored(value),
                (_, value) => Tok::Unknown(value),
            })
        };
        let parsed = External.parse_list(tokens());
        assert_eq!(ledger.alive(), kept, "{input}");
        drop(parsed);
        let recovered = External.recover_list(tokens());
        assert_eq!(ledger.alive(), recovered.value.as_ref().map_or(0, Vec::len), "{input}");
    }
}
