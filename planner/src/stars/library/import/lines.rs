//! Markdown lists, and any other text with an address on a line. No notes or tags are read from either.

use super::collect::{Collector, Mention, words};
use super::{Unreadable, Warning};
use crate::stars::library::address::Address;

pub(super) fn is_markdown(text: &str) -> bool {
    text.lines().filter_map(list_item).filter_map(link_target).any(|target| target.contains("://"))
}

/// Reads only list items, since a header or a licence may link to GitHub too.
pub(super) fn read_markdown(text: &str, collector: &mut Collector<'_>) -> Result<(), Unreadable> {
    for item in text.lines().filter_map(list_item) {
        let address = match link_target(item) {
            // An entry in the table of contents.
            Some(target) if target.starts_with('#') => continue,
            Some(target) => target,
            None if item.starts_with("Note: ") || item.starts_with("Tags: ") => {
                collector.warn(Warning::MarksInMarkdown);
                continue;
            }
            None if collector.repository_in(item).is_ok() => item,
            None => continue,
        };
        let line = collector.line_of(item);
        collector.add_at_address(line, address, Mention::default())?;
    }
    Ok(())
}

pub(super) fn read_addresses(text: &str, collector: &mut Collector<'_>) -> Result<(), Unreadable> {
    for (line, content) in (1..).zip(text.lines()) {
        let content = list_item(content).unwrap_or(content).trim();
        let mut words = words(content);
        let Some(first) = words.next().filter(|_| !content.starts_with('#')) else { continue };
        let starts_with_a_name = Address::parse(first).is_some_and(|address| address.site.is_none());
        let address = match collector.repository_in(content) {
            Err(_) if starts_with_a_name => first,
            _ => content,
        };
        if words.next().is_some() && collector.repository_in(address).is_ok() {
            collector.warn(Warning::OnlyAddresses);
        }
        collector.add_at_address(line, address, Mention::default())?;
    }
    Ok(())
}

/// What follows the bullet or the number of a list item.
fn list_item(line: &str) -> Option<&str> {
    let (marker, rest) = line.trim_start().split_once([' ', '\t'])?;
    let is_number = marker.strip_suffix(['.', ')']).is_some_and(|digits| digits.parse::<u32>().is_ok());
    (is_number || matches!(marker, "-" | "*" | "+")).then(|| rest.trim_start())
}

/// Where the link at the start of `item` leads. A description after it may have links of its own.
fn link_target(item: &str) -> Option<&str> {
    let (_label, rest) = item.trim_start_matches(['*', '_']).strip_prefix('[')?.split_once("](")?;
    rest.split(')').next()
}
