//! The secret that GitHub knows a user by.

use secrecy::{ExposeSecret, SecretString};

/// An access token. It has no `Display`, its `Debug` is redacted, and it is wiped when dropped.
#[derive(Clone, Debug)]
pub struct Token(SecretString);

/// Why some text is not a token. No variant holds the text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TokenError {
    /// Nothing is left once white space, quotes and a prefix are gone.
    #[error("it is empty")]
    Empty,
    /// It could not travel in a header.
    #[error("it has a line break, a space or another character that no token has")]
    Malformed,
}

impl Token {
    /// Reads a token as people paste it: amid white space, in quotes, or after `Bearer` or `token`.
    pub fn parse(text: &str) -> Result<Self, TokenError> {
        let is_wrapping = |c: char| c.is_whitespace() || "\"'“”‘’\u{FEFF}".contains(c);
        let text = text.trim_matches(is_wrapping);
        let text = match text.split_once([' ', '\t']) {
            Some((scheme, rest)) if ["bearer", "token"].iter().any(|s| s.eq_ignore_ascii_case(scheme)) => {
                rest.trim_matches(is_wrapping)
            }
            _ => text,
        };
        if text.is_empty() {
            Err(TokenError::Empty)
        } else if text.bytes().all(|b| b.is_ascii_graphic()) {
            Ok(Self(text.into()))
        } else {
            Err(TokenError::Malformed)
        }
    }

    /// Reads a token from a file or pipe in any common encoding.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, TokenError> {
        Self::parse(&crate::text::decode(bytes))
    }

    /// The token itself, for a header or a credential store.
    pub fn expose(&self) -> &str {
        self.0.expose_secret()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapping_is_stripped() {
        for text in ["s3cret\r\n", " 's3cret' ", "\"Bearer s3cret\"", "TOKEN \"s3cret\"\n", "\u{FEFF}s3cret"]
        {
            let token = Token::parse(text).unwrap();
            assert_eq!(token.expose(), "s3cret");
            assert!(!format!("{token:?}").contains("s3cret"));
        }
    }

    #[test]
    fn inner_breaks_and_emptiness_are_refused() {
        assert_eq!(Token::parse("ab\ncd").unwrap_err(), TokenError::Malformed);
        assert_eq!(Token::parse("\"\"\n").unwrap_err(), TokenError::Empty);
    }
}
