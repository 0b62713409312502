//! The options that `#[cfg]` tests.

use std::collections::BTreeSet;
use std::fmt;

/// A configuration option: `unix`, or `feature = "json"`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CfgOption {
    pub(crate) name: String,
    pub(crate) value: Option<String>,
}

/// The options that are set. All others are not.
pub type Configuration = BTreeSet<CfgOption>;

impl std::str::FromStr for CfgOption {
    type Err = String;

    /// As rustc's `--cfg` takes it, or without the quotes, which a shell may have taken off.
    fn from_str(written: &str) -> Result<Self, String> {
        let wrong = || "write it like `unix` or `feature=\"json\"`".to_owned();
        let (name, value) = match written.split_once('=') {
            Some((name, value)) => (name, Some(value.trim())),
            None => (written, None),
        };
        let name = syn::parse_str(name).map_err(|_| wrong())?;
        let value = value.map(|value| match value.contains('"') {
            true => syn::parse_str(value).map(|it: syn::LitStr| it.value()).map_err(|_| wrong()),
            false => Ok(value.to_owned()),
        });
        Ok(Self { name: crate::rust::unraw(&name), value: value.transpose()? })
    }
}

impl fmt::Display for CfgOption {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.value {
            Some(value) => write!(out, "{}={value:?}", self.name),
            None => out.write_str(&self.name),
        }
    }
}
