//! Enums that people spell as one word.

/// A closed set of words. Parsing, help, completions and JSON all read it from here.
pub trait Keyword: Copy + 'static {
    /// Every value, in the order of [`Self::WORDS`].
    const ALL: &'static [Self];
    /// Every spelling.
    const WORDS: &'static [&'static str];

    /// This value's spelling.
    fn word(self) -> &'static str;

    /// The value spelled `text`, in any letter case.
    fn from_word(text: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|value| value.word().eq_ignore_ascii_case(text.trim()))
    }
}

impl Keyword for bool {
    const ALL: &'static [Self] = &[true, false];
    const WORDS: &'static [&'static str] = &["true", "false"];

    fn word(self) -> &'static str {
        if self { "true" } else { "false" }
    }
}

/// Declares an enum that is a [`Keyword`], and displays and serialises as its word.
#[macro_export]
macro_rules! keywords {
    ($(#[$meta:meta])* $vis:vis enum $name:ident { $($(#[$inner:meta])* $variant:ident = $word:literal),+ $(,)? }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
        #[non_exhaustive]
        $vis enum $name {
            $(#[doc = concat!("Spelled `", $word, "`.")] $(#[$inner])* #[serde(rename = $word)] $variant),+
        }

        impl $crate::Keyword for $name {
            const ALL: &'static [Self] = &[$(Self::$variant),+];
            const WORDS: &'static [&'static str] = &[$($word),+];

            fn word(self) -> &'static str {
                match self {
                    $(Self::$variant => $word),+
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad($crate::Keyword::word(*self))
            }
        }
    };
}
