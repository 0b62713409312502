//! The workloads, and the contenders for each.

use common::{Json, input, json_lexer, lang_lexer};
use logos::Logos;
use std::{fmt::Debug, hint::black_box};

const SEED: u64 = 1;
const BYTES: usize = 2_000_000;

/// Inputs are leaked because rusty_lr grammars cannot have a lifetime parameter.
pub type Src = &'static str;
pub type Parse<T> = fn(Src) -> Option<T>;

/// To add a contender, add its crate here. The first one is the reference.
macro_rules! contenders {
    ($language:ident) => {
        &[
            ("hand-written + logos", race_hand::$language::parse),
            ("grammar", race_grammar::$language::parse),
            ("grammar + logos", race_grammar_logos::$language::parse),
            #[cfg(feature = "peers")]
            ("lalrpop", race_lalrpop::$language::parse),
            #[cfg(feature = "peers")]
            ("lalrpop + logos", race_lalrpop_logos::$language::parse),
            #[cfg(feature = "pomelo")]
            ("pomelo + logos", race_pomelo::$language::parse),
            #[cfg(feature = "peers")]
            ("lrpar + lrlex", race_lrpar::$language::parse),
            #[cfg(feature = "peers")]
            ("rusty_lr + logos", race_rusty_lr::$language::parse),
            #[cfg(feature = "peers")]
            ("peg", race_peg::$language::parse),
        ]
    };
}

pub struct Workload {
    pub name: &'static str,
    pub src: Src,
    /// Ten times the size of `src`.
    pub large: Src,
    pub tiny: Src,
    pub tokens: usize,
    /// The reference comes first.
    pub field: Vec<Contender>,
}

pub struct Contender {
    pub name: &'static str,
    run: Box<Run>,
}

type Run = dyn Fn(Src, usize, &mut dyn FnMut(Work));

/// What is to be measured.
pub type Work<'a> = &'a mut dyn FnMut();

impl Contender {
    fn new<T: 'static>(name: &'static str, parse: Parse<T>) -> Self {
        let run = move |src, calls, measure: &mut dyn FnMut(Work)| {
            let mut result = None;
            measure(&mut || {
                for _ in 0..calls {
                    result = black_box(parse(black_box(src)));
                }
            });
            assert!(result.is_some(), "{name} failed");
        };
        Self { name, run: Box::new(run) }
    }

    /// Hands `measure` the work of parsing `src` `calls` times. The last result outlives it.
    pub fn run(&self, src: Src, calls: usize, mut measure: impl FnMut(Work)) {
        (self.run)(src, calls, &mut measure);
        // glibc defers merging freed chunks until a large allocation: don't bill the next in line.
        drop(black_box(Vec::<u8>::with_capacity(4096)));
    }
}

/// The workloads called `names`, or all of them if there is no name.
pub fn workloads(names: &[String]) -> impl Iterator<Item = Workload> {
    const ALL: [&str; 3] = ["json", "lang", "prose"];
    let names = if names.is_empty() { ALL.map(String::from).into() } else { names.to_vec() };
    names.into_iter().map(|name| match name.as_str() {
        "json" => json(),
        "lang" => lang("lang", input::lang),
        "prose" => lang("prose", input::prose),
        _ => panic!("there is no workload `{name}`: choose from {ALL:?}"),
    })
}

fn json() -> Workload {
    let [src, large] = inputs(input::json);
    let bad = ["", "[1,]", "[1 2]", "[01]", "{\"a\"}", "{1:2}", "[\"\\x\"]", "[] []", "[]#"];
    let mut field = checked::<Json>(contenders!(json), src, &bad);
    field.push(Contender::new("logos alone", count::<json_lexer::Tok>));
    #[cfg(feature = "peers")]
    field.push(Contender::new("serde_json::Value", |src| {
        serde_json::from_str::<serde_json::Value>(src).ok()
    }));
    let tokens = count::<json_lexer::Tok>(src).unwrap();
    Workload { name: "json", src, large, tiny: "[]", tokens, field }
}

fn lang(name: &'static str, generate: fn(u64, usize) -> String) -> Workload {
    let [src, large] = inputs(generate);
    let bad = ["fn f(a,){}", "fn f(){", "fn f(){1+;}", "fn f(){let if=1;}", "fnf(){}", "fn f(){}#"];
    let mut field = checked(contenders!(lang), src, &bad);
    field.push(Contender::new("logos alone", count::<lang_lexer::Tok>));
    let tokens = count::<lang_lexer::Tok>(src).unwrap();
    Workload { name, src, large, tiny: "fn f(){}", tokens, field }
}

fn inputs(generate: fn(u64, usize) -> String) -> [Src; 2] {
    [BYTES, 10 * BYTES].map(|bytes| &*generate(SEED, bytes).leak())
}

fn count<T: Logos<'static, Source = str, Extras = ()>>(src: Src) -> Option<usize> {
    T::lexer(src).try_fold(0, |n, tok| black_box(tok).ok().map(|_| n + 1))
}

/// Asserts that the parsers give equal results on `src` and that they reject all of `bad`.
fn checked<T>(parsers: &[(&'static str, Parse<T>)], src: Src, bad: &[Src]) -> Vec<Contender>
where
    T: PartialEq + Debug + 'static,
{
    let expected = parsers[0].1(src).expect("the reference rejects the input");
    for (name, parse) in parsers {
        assert!(parse(src).as_ref() == Some(&expected), "{name} disagrees with the reference");
        for text in bad {
            assert_eq!(parse(text), None, "{name} accepts {text:?}");
        }
    }
    parsers.iter().map(|&(name, parse)| Contender::new(name, parse)).collect()
}
