//! What an action's error passes on.

use grammar::grammar;
use std::{error::Error, fmt, num::ParseIntError};

#[derive(Debug)]
struct NotAByte(ParseIntError);

impl fmt::Display for NotAByte {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("not a byte")
    }
}

impl Error for NotAByte {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&self.0)
    }
}

impl miette::Diagnostic for NotAByte {
    fn code(&self) -> Option<Box<dyn fmt::Display + '_>> {
        Some(Box::new("E1"))
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        Some(Box::new("the most is 255"))
    }
}

macro_rules! failure_as {
    ($error:ty) => {{
        grammar! {
            struct Byte;
            type Error = $error;
            token NUM: u8 = r"[0-9]+" => |text| text.parse().map_err(NotAByte)?;
            pub(self) byte: u8 { NUM }
        }
        assert_eq!(Byte.recover_byte("300").errors.len(), 1);
        Byte.parse_byte("300").unwrap_err()
    }};
}

fn chain(error: &dyn Error) -> Vec<String> {
    std::iter::successors(Some(error), |&error| error.source()).map(ToString::to_string).collect()
}

#[test]
fn the_source() {
    let expected = ["not a byte", "number too large to fit in target type"];
    assert_eq!(chain(&failure_as!(NotAByte)), expected);
    assert_eq!(chain(&failure_as!(Box<dyn Error + Send + Sync>)), expected);
    assert_eq!(chain(&failure_as!(anyhow::Error)), expected);
    assert_eq!(chain(&failure_as!(miette::Report)), expected);
    assert!(crate::Lang.parse_expr("(").unwrap_err().source().is_none());
}

#[cfg(feature = "miette")]
#[test]
fn the_code_and_the_help() {
    let errors: [&dyn miette::Diagnostic; 2] =
        [&failure_as!(NotAByte), &failure_as!(miette::Report)];
    for error in errors {
        assert_eq!(error.code().unwrap().to_string(), "E1");
        assert_eq!(error.help().unwrap().to_string(), "the most is 255");
    }
}

#[test]
fn an_error_is_covariant_and_needs_only_to_be_printable() {
    fn shorten<'a>(error: grammar::Error<&'static str>) -> grammar::Error<&'a str> {
        error
    }
    assert_eq!(chain(&shorten(grammar::Error::action("wrong", 0..0))), ["wrong"]);
}
