//! Files as editors save them, and pipes as shells close them.

use std::io::Read;
use std::process::Stdio;

use crate::{CALC, DESK, command, run, scratch};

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
