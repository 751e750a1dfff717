//! A star's tags as one cell of gitquarry's own CSV.

/// `tags` with `|` between them. A backslash goes before any `|` or backslash within one.
pub fn join<'a>(tags: impl IntoIterator<Item = &'a str>) -> String {
    let escaped: Vec<String> =
        tags.into_iter().map(|tag| tag.replace('\\', r"\\").replace('|', r"\|")).collect();
    escaped.join("|")
}

/// The tags that [`join`] made `cell` of.
pub(super) fn split(cell: &str) -> Vec<String> {
    let mut tags = Vec::new();
    let mut tag = String::new();
    let mut characters = cell.chars().peekable();
    while let Some(c) = characters.next() {
        match c {
            '|' => tags.push(std::mem::take(&mut tag)),
            '\\' => tag.push(characters.next_if(|next| matches!(next, '|' | '\\')).unwrap_or(c)),
            _ => tag.push(c),
        }
    }
    tags.push(tag);
    tags
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_tags_come_back_whole() {
        let tags = ["either|or", "ends with \\", "x, y", r"C:\|"];
        assert_eq!(split(&join(tags)), tags);
        assert_eq!(join(["cli", "to read"]), "cli|to read");
    }

    #[test]
    fn a_backslash_that_was_typed_in_a_spreadsheet_stays() {
        assert_eq!(split(r"C:\tools|work"), [r"C:\tools", "work"]);
    }
}
