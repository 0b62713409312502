//! Files as editors save them, and pipes as shells close them.

use std::io::Read;
use std::process::Stdio;

use crate::{CALC, DESK, assert_has, command, rules, run, run_on, scratch};

#[test]
fn the_encoding_and_the_line_ends_change_nothing() {
    for (path, name, subcommand) in [(CALC, "calc.rs", "report"), (DESK, "desk.y", "import")] {
        let text = format!("// café\n{}", std::fs::read_to_string(path).unwrap());
        let expected = run(&[subcommand, &scratch(name, &text)]);
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for bytes in [
            windows.clone().into_bytes(),
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        ] {
            assert_eq!(run(&[subcommand, &scratch(name, bytes)]).exits(0), expected.exits(0));
        }
    }
}

#[test]
fn a_literal_in_an_unknown_encoding_is_not_guessed_at_in_silence() {
    let yacc = scratch("latin.y", b"%%\ns: \"caf\xe9\";");
    let rust = scratch("latin.rs", b"grammar! { struct G; pub s { \"caf\xe9\" } }");
    for file in [yacc, rust] {
        run(&["check", &file]).fails(0, "Latin-1");
        run(&["generate", &file]).fails(0, "Latin-1");
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut endless = command(&["generate", CALC, "--count", "1000000000"]);
    let mut child = endless.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), &*output.stderr), (Some(0), &[][..]));
}

#[test]
fn a_hyphen_for_a_file_is_standard_input() {
    let expected = run(&["trace", CALC, "1 + 2"]);
    assert_eq!(run_on("1 + 2", &["trace", CALC, "--input-file", "-"]).exits(0), expected.exits(0));
    run_on("1 +\n*", &["trace", CALC, "--input-file", "-"]).fails(1, "standard input:2:1");
    let [calc, desk] = [CALC, DESK].map(|path| std::fs::read(path).unwrap());
    assert_eq!(run_on(&calc, &["trace", "-", "1 + 2"]).exits(0), expected.exits(0));
    assert_has(run_on(desk, &["import", "-"]).exits(0), "grammar! {");
    run_on(&calc, &["trace", "-", "--input-file", "-"]).fails(2, "cannot both");
    // As the input itself, it is a minus sign.
    run(&["trace", CALC, "-"]).fails(1, "unexpected end of input");
}

#[test]
fn input_is_read_in_every_encoding_that_a_grammar_is() {
    let file = rules(r##"skip r"#.*"; token WORD = r"\w+"; pub s { _:WORD }"##);
    let trace = |bytes: &[u8]| run(&["trace", &file, "--input-file", &scratch("input", bytes)]);
    let utf16: Vec<_> = "\u{feff}café".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in ["café".as_bytes(), &utf16, b"caf\xe9"] {
        let outcome = trace(bytes);
        assert_has(outcome.exits(0), r#"WORD "café""#);
        assert_eq!(outcome.err.contains("Latin-1"), bytes == b"caf\xe9");
    }
    trace(b"a \xa7").fails(1, "Latin-1");
    let in_comment = trace(b"a # caf\xe9");
    in_comment.exits(0);
    assert_eq!(in_comment.err, "");
}

#[test]
fn a_file_name_given_as_the_input_gets_a_hint() {
    run(&["trace", CALC, CALC]).fails(1, "put `--input-file` before its name");
    assert_eq!(run(&["trace", CALC, "1.5"]).err, "");
}
