//! The only module that knows which TOML crate is in use.

use serde::{Serialize, de::DeserializeOwned};

/// A file that is not the TOML it should be.
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct SyntaxError {
    /// Counted from one.
    pub line: Option<usize>,
    message: String,
}

/// Reads a file in any encoding, and with any line ends or spaces, that editors produce.
pub fn parse<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, SyntaxError> {
    let text = crate::text::decode(bytes).replace("\r\n", "\n").replace('\r', "\n").replace('\u{A0}', " ");
    // Old DOS editors end a file with Ctrl-Z.
    basic_toml::from_str(text.trim_end_matches('\u{1A}')).map_err(syntax_error)
}

/// Writes `value` as TOML.
pub fn render(value: &impl Serialize) -> Result<String, SyntaxError> {
    basic_toml::to_string(value).map_err(syntax_error)
}

fn syntax_error(error: basic_toml::Error) -> SyntaxError {
    SyntaxError { line: error.line_col().map(|(line, _)| line + 1), message: error.to_string() }
}
