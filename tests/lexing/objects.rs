//! What the parser objects have in common with `parse_` and `recover_`, and with other values.

use grammar::{At, Status, Step, TextParser, grammar};
use std::cell::RefCell;
use std::panic::UnwindSafe;

#[test]
fn a_text_parser_can_be_shared_between_threads() {
    fn has_auto_traits<T: Send + Sync + Unpin + UnwindSafe>() {}
    has_auto_traits::<TextParser>();
    has_auto_traits::<TextParser<fn(Step), [u8]>>();
    has_auto_traits::<At<[u8]>>();

    let mut parser = (crate::layout::BLOCKS.parser)();
    parser.feed(&"a:\n  b\n".repeat(2_000));
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(parser.status(), Status::Complete));
        }
    });
}

#[derive(Debug)]
enum Tok {
    Typedef,
    Semicolon,
    Name(&'static str),
    Type,
}

struct Declarations<'a> {
    types: &'a RefCell<Vec<&'static str>>,
}

grammar! {
    impl Declarations<'_>;
    type Token = Tok;

    token "typedef" = Tok::Typedef;
    token ";" = Tok::Semicolon;
    token NAME: &'static str = Tok::Name(name) => name;
    token TYPE = Tok::Type;

    pub(self) all: usize { declaration* }
    declaration { "typedef" name:NAME ";" => self.types.borrow_mut().push(name), TYPE NAME ";" }
}

#[test]
fn a_reduction_that_needs_no_lookahead_comes_before_the_next_token_is_asked_for() {
    let types = &RefCell::new(Vec::new());
    let tokens = || {
        types.borrow_mut().clear();
        "typedef t ; t x ;".split(' ').map(|word| match word {
            "typedef" => Tok::Typedef,
            ";" => Tok::Semicolon,
            _ if types.borrow().contains(&word) => Tok::Type,
            _ => Tok::Name(word),
        })
    };
    let mut declarations = Declarations { types };
    assert_eq!(declarations.parse_all(tokens()).unwrap(), 2);
    assert_eq!(declarations.recover_all(tokens()).into_result().unwrap(), 2);
    assert_eq!(declarations.all_parser().finish_recovering(tokens()).into_result().unwrap(), 2);
    let mut parser = declarations.all_parser();
    tokens().for_each(|token| parser.feed(token).unwrap());
    assert_eq!(parser.finish().unwrap(), 2);
}
