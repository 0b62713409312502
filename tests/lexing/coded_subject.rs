// The program that `coded.rs` compiles. It lexes each text in the file `texts/N` by grammar N, once
// with the coded automaton and once with the tables alone, as a traced parser does.

macro_rules! grammars {
    ($($index:literal { $($grammar:tt)* })*) => {
        fn main() {
            let (mut tokens, mut whole) = (0, 0);
            $({
                grammar::grammar! { $($grammar)* }
                for text in std::fs::read_to_string(concat!("texts/", $index)).unwrap().split('\u{1}') {
                    let mut parser = Lexer.all_parser().trace((|_| {}) as fn(grammar::Step));
                    parser.feed(text);
                    let by_tables = Lexer.finish_all(&parser).map_err(|error| error.span());
                    let by_code = Lexer.parse_all(text).map_err(|error| error.span());
                    assert_eq!(by_code, by_tables, "grammar {}, {text:?}", $index);
                    whole += usize::from(by_code.is_ok());
                    tokens += by_code.map_or(0, |tokens| tokens.len());
                }
            })*
            println!("{whole} {tokens}");
        }
    };
}
