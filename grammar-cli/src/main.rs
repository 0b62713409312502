//! `cargo grammar`.
#![expect(dead_code, unused_imports)]

mod source;
mod yacc;

fn main() {
    let path = std::path::PathBuf::from(std::env::args_os().nth(2).expect("usage: import FILE"));
    let source = source::Source::read(&path).unwrap();
    let grammar = yacc::read(&source.text).unwrap();
    eprintln!("{:?}", grammar.warnings);
    let options = yacc::Options { file_name: &source.name, ..Default::default() };
    print!("{}", grammar.translate(&options).text);
}
