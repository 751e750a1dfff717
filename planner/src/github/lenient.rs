//! Decoding in which one odd value costs only itself.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

/// A value that is `None` when it is absent, null or of the wrong shape.
#[derive(Debug)]
pub(crate) struct Lenient<T>(pub(crate) Option<T>);

impl<T> Default for Lenient<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<'de, T: DeserializeOwned> Deserialize<'de> for Lenient<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <&RawValue>::deserialize(deserializer).map(|raw| Self(serde_json::from_str(raw.get()).ok()))
    }
}

impl<T> Lenient<Vec<Lenient<T>>> {
    /// The readable entries of a list.
    pub(crate) fn entries(self) -> impl Iterator<Item = T> {
        self.0.into_iter().flatten().filter_map(|entry| entry.0)
    }
}

/// A list that may be missing, of entries that may be odd.
pub(crate) type List<T> = Lenient<Vec<Lenient<T>>>;
