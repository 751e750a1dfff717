//! The `table` format: one line for each result.

use super::{Canvas, clean};

pub(crate) struct Lines {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Lines {
    pub(crate) fn new(header: &[&str], rows: Vec<Vec<String>>) -> Self {
        Self { header: header.iter().map(|&title| title.to_owned()).collect(), rows }
    }

    pub(crate) fn draw(&self, canvas: &mut Canvas) {
        for row in &self.rows {
            let cells: Vec<String> = row.iter().take(self.header.len()).map(|cell| clean(cell)).collect();
            canvas.document(&cells.join("\t"));
        }
    }
}
