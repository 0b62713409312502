//! Guards on alternatives and `#[try]`, through the macro.

mod ahead;
mod guards;
mod tokens;

fn sorted(names: impl Iterator<Item = &'static str>) -> String {
    let mut names: Vec<_> = names.collect();
    names.sort_unstable();
    names.join(" ")
}
