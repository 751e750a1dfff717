//! Looking inside a repository.

use crate::serve::tool::Tool;

pub(super) const TOOLS: &[Tool] = &[];
