//! What the compiler says of conflicts, and that the fixes it offers work.

mod paste;

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("tests/conflicts/cases/*.rs");
}

#[test]
fn the_manual_quotes_real_messages() {
    let manual = include_str!("../../docs/conflicts.md");
    let messages = [
        include_str!("cases/dangling_else.stderr"),
        include_str!("cases/generics.stderr"),
        include_str!("cases/optional_modifiers.stderr"),
    ];
    let quotations =
        manual.split("```text\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    for (quotation, message) in quotations.zip(messages) {
        quotation.lines().for_each(|line| assert!(message.contains(line), "{line}"));
    }
}
