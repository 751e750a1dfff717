//! The keyword values that only the binary cares about.

planner::keywords! {
    pub(crate) enum Format { Pretty = "pretty", Json = "json", Compact = "compact", Csv = "csv" }
}

planner::keywords! {
    pub(crate) enum ExportFormat { Markdown = "markdown", Opml = "opml", Csv = "csv", Json = "json" }
}

planner::keywords! {
    pub(crate) enum Color { Auto = "auto", Always = "always", Never = "never" }
}

planner::keywords! {
    pub(crate) enum ProgressMode { Auto = "auto", On = "on", Off = "off" }
}

planner::keywords! {
    pub(crate) enum Shell { Bash = "bash", Zsh = "zsh", Fish = "fish", Powershell = "powershell" }
}

planner::keywords! {
    pub(crate) enum ManualKind { Man = "man", Markdown = "markdown" }
}
