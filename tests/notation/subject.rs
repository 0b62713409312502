//! The program that the random grammars are compiled into. It answers each line of its input, which
//! is `grammar,failing call,text`, with the outcome. `parsers!` is added at its end.

#![deny(warnings)]

use grammar::{Error, ErrorKind};
use std::fmt::{Debug, Formatter};

struct Node(String);

impl Debug for Node {
    fn fmt(&self, out: &mut Formatter) -> std::fmt::Result {
        out.write_str(&self.0)
    }
}

struct Calls {
    shown: Vec<String>,
    failing: usize,
}

impl Calls {
    fn run(&mut self, id: usize, arguments: &[&dyn Debug]) -> Node {
        self.shown.push(format!("{id}{arguments:?}"));
        Node(self.shown[self.shown.len() - 1].clone())
    }

    fn attempt(&mut self, id: usize, arguments: &[&dyn Debug]) -> Result<Node, &'static str> {
        if self.shown.len() == self.failing { Err("told to") } else { Ok(self.run(id, arguments)) }
    }
}

fn describe(result: Result<Node, Error>, Calls { shown, .. }: Calls) -> String {
    match result.as_ref().map_err(|error| (error.kind(), error.span())) {
        Ok(value) => format!("value {value:?} after {shown:?}"),
        Err((ErrorKind::Action(_), span)) => format!("failure at {span:?} after {shown:?}"),
        Err((ErrorKind::UnexpectedToken { .. } | ErrorKind::UnexpectedEnd { .. }, span)) => {
            format!("error at {span:?}")
        }
        Err((ErrorKind::TooDeep { .. }, span)) => format!("error at {span:?}"),
        Err(other) => format!("{other:?}"),
    }
}

macro_rules! parsers {
    ($({ $($grammar:tt)* })*) => {
        const PARSERS: &[fn(Calls, &str) -> String] = &[$(|calls, text| {
            struct Log(Calls);
            grammar::grammar! { $($grammar)* }
            let mut log = Log(calls);
            describe(log.parse_r0(text), log.0)
        }),*];
    };
}

fn main() {
    let cases = std::fs::read_to_string("cases").unwrap();
    for case in cases.lines() {
        let [grammar, failing, text] = case.split(',').collect::<Vec<_>>()[..] else { panic!() };
        let calls = Calls { shown: Vec::new(), failing: failing.parse().unwrap() };
        println!("{}", PARSERS[grammar.parse::<usize>().unwrap()](calls, text));
    }
}
