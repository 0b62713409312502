pub fn parse(source: &str) -> Option<impl Sized> {
    ruff_python_parser::parse_module(source).ok()
}
