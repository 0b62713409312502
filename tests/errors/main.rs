//! Each kind of compile error and warning, with the exact message that rustc shows.
//!
//! After a change to a message, run with `TRYBUILD=overwrite` and read the difference.

mod accepted;

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("tests/errors/cases/*.rs");
}
