//! `calculator` without its grammar: it reads one number.

fn main() {
    let input = std::env::args().nth(1).unwrap_or_default();
    println!("{:?}", input.parse::<i64>().ok());
}
