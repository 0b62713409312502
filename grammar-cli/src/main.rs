//! `cargo grammar`.

fn main() {}
