//! Runs the calculator.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    assert_eq!(citizen::Calc.parse_expr("2 * (3 + 4)")?.to_string(), "14");
    Ok(())
}
