//! Every value is dropped, and recovery drops the right ones from the typed stacks.

use grammar::grammar;
use grammar_testkit::{Rng, cases};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

/// Holds a count of the living, and the symbol that it is the value of.
struct Value(#[allow(dead_code)] Rc<()>, char);

struct Maker(Rc<()>);

impl Maker {
    fn make<const N: usize>(&self, symbol: char, parts: [(Value, char); N]) -> Value {
        for (part, wanted) in parts {
            assert_eq!(part.1, wanted, "an action got another symbol's value");
        }
        Value(self.0.clone(), symbol)
    }
}

/// Unwinds with no message.
fn give_up() -> Value {
    resume_unwind(Box::new(()))
}

grammar! {
    #![max_depth(9)]
    impl Maker;
    #[missing(self.make('a', []))] token A: Value = "a" => |_| self.make('a', []);
    token B: Value = "b" => |_| self.make('b', []);

    pub(self) plain: Vec<Value> { item* }
    pub(self) guarded: Vec<Value> { guard* }

    guard: Value { item, error ";" => self.make('i', []) }

    item: Value {
        a:A b:B? ";" => self.make('i', [(a, 'a'), (b.unwrap_or(self.make('b', [])), 'b')]),
        "(" w:wrapped { assert_eq!(w.1, 'w') } _:item* b:B ")" => self.make('i', [(w, 'w'), (b, 'b')]),
        B "!" => |_| Err("failed")?,
        B "?" => |_| give_up(),
    }

    #[inline]
    wrapped: Value { a:A b:B => self.make('w', [(a, 'a'), (b, 'b')]) }
}

grammar! {
    #![max_depth(9)]
    impl Maker;
    type Token = Value;
    token A: Value = value @ Value(_, 'a') => value;
    token B: Value = value @ Value(_, 'b') => value;
    token "(" = Value(_, '(');
    token ")" = Value(_, ')');
    token ";" = Value(_, ';');
    token "!" = Value(_, '!');
    token "?" = Value(_, '?');

    pub(self) tokens: Vec<Value> { item* }

    item: Value {
        a:A ";" => self.make('i', [(a, 'a')]),
        "(" a:A _:B _:item* b:B ")" => self.make('i', [(a, 'a'), (b, 'b')]),
        "(" error ")" => self.make('i', []),
        B "!" => |_| Err("failed")?,
        B "?" => |_| give_up(),
    }
}

type Way<'a> = &'a dyn Fn(&mut Maker) -> Option<Vec<Value>>;

const PIECES: [&str; 14] =
    ["a;", "a;", "(ab", "(ab", "(ab", "b)", "b)", "a", "b", ";", ")", "$", "b!", "b?"];

#[test]
fn whatever_ends_the_parse() {
    let living = Rc::new(());
    let maker = &mut Maker(living.clone());
    let (mut values, mut failures, mut panics) = (0, 0, 0);
    for seed in cases(300) {
        let rng = &mut Rng::new(seed);
        let text: String = (0..rng.below(9)).map(|_| rng.pick(&PIECES)).collect();
        let tokens = || text.chars().map(|symbol| Value(living.clone(), symbol));
        let ways: [Way; 6] = [
            &|maker| maker.recover_plain(&text).value,
            &|maker| maker.recover_guarded(&text).value,
            &|maker| {
                let mut parser = maker.plain_parser();
                parser.feed(&text);
                maker.finish_plain(&parser).ok()
            },
            &|maker| maker.recover_tokens(tokens()).value,
            &|maker| {
                let mut parser = maker.tokens_parser();
                tokens().for_each(|token| drop(parser.feed(token)));
                parser.finish().ok()
            },
            &|maker| {
                let mut parser = maker.tokens_parser();
                tokens().try_for_each(|token| parser.feed(token)).ok().map(|()| Vec::new())
            },
        ];
        for (way, parse) in ways.iter().enumerate() {
            match catch_unwind(AssertUnwindSafe(|| parse(maker))) {
                Ok(Some(items)) => {
                    assert!(items.iter().all(|item| item.1 == 'i'), "way {way} on {text}");
                    values += 1;
                }
                Ok(None) => failures += 1,
                Err(payload) => {
                    assert!(payload.is::<()>(), "way {way} on {text}");
                    panics += 1;
                }
            }
            assert_eq!(Rc::strong_count(&living), 2, "way {way} on {text}");
        }
    }
    println!("{values} values, {failures} failures, {panics} panics");
    assert!(values > 100 && failures > 100 && panics > 100);
}
