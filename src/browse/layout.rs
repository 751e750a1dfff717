//! Where each part of the view goes. The smaller the terminal, the fewer parts there are.

use ratatui::layout::{Rect, Size};

/// From this width on, the preview sits beside the list.
const WIDE: u16 = 110;
/// The least rows that the list and a preview below it can share.
const LEAST_SHARED: u16 = 10;

/// A part that there is no room for is empty.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Layout {
    pub(super) screen: Rect,
    pub(super) query: Rect,
    pub(super) list_title: Rect,
    pub(super) list: Rect,
    /// The line between the list and a preview beside it.
    pub(super) divider: Rect,
    pub(super) preview_title: Rect,
    pub(super) preview: Rect,
    /// The list and the preview together.
    pub(super) body: Rect,
    pub(super) keys: Rect,
}

impl Layout {
    pub(super) fn of(size: Size) -> Self {
        let screen = Rect::new(0, 0, size.width, size.height);
        let mut rest = screen;
        let query = take_top(&mut rest, 1);
        let titles = take_top(&mut rest, u16::from(size.height >= 4));
        let body = take_top(&mut rest, size.height.saturating_sub(if size.height >= 5 { 3 } else { 0 }));
        let mut layout =
            Self { screen, query, list_title: titles, list: body, body, keys: rest, ..Self::default() };

        if size.width >= WIDE {
            let middle = size.width / 2;
            let right = size.width - middle - 1;
            layout.list_title.width = middle;
            layout.list.width = middle;
            layout.divider = Rect { x: middle, width: 1, ..titles.union(body) };
            layout.preview_title = Rect { x: middle + 1, width: right, ..titles };
            layout.preview = Rect { x: middle + 1, width: right, ..body };
        } else if body.height >= LEAST_SHARED {
            layout.preview = body;
            layout.list = take_top(&mut layout.preview, body.height / 5 * 2);
            layout.preview_title = take_top(&mut layout.preview, 1);
        }
        // A column of air on either side of the preview's text.
        layout.preview.x += 1;
        layout.preview.width = layout.preview.width.saturating_sub(2);
        layout
    }
}

fn take_top(area: &mut Rect, rows: u16) -> Rect {
    let top = Rect { height: rows.min(area.height), ..*area };
    area.y += top.height;
    area.height -= top.height;
    top
}
