//! What stays in memory from one search to the next: the model, and the library's vectors.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use planner::stars::{DIMENSIONS, PassageId, VectorIndex};
use rusqlite::Connection;

use crate::model::{MODEL_NAME, Model, ModelError};
use crate::stars::library::error::Result;
use crate::stars::library::rows;

#[derive(Default)]
pub(in crate::stars) struct Warm {
    model_folder: PathBuf,
    pub(in crate::stars) prepack: bool,
    model: Mutex<Option<Arc<Model>>>,
    /// With the stamp that the library had when they were read.
    vectors: Mutex<(Option<i64>, VectorIndex)>,
}

impl Warm {
    pub(in crate::stars) fn new(model_folder: PathBuf) -> Self {
        Self { model_folder, ..Self::default() }
    }

    pub(in crate::stars) fn model(&self) -> Result<Arc<Model>, ModelError> {
        let mut kept = self.model.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(model) = &*kept {
            return Ok(Arc::clone(model));
        }
        let model = Arc::new(Model::load_with(&self.model_folder, self.prepack)?);
        *kept = Some(Arc::clone(&model));
        Ok(model)
    }

    pub(in crate::stars) fn preload(&self, db: &Connection) -> Result<()> {
        self.vectors(db, |_| ())
    }

    /// Calls `read` with the vectors of the snapshot `db`.
    pub(in crate::stars) fn vectors<T>(
        &self,
        db: &Connection,
        read: impl FnOnce(&VectorIndex) -> T,
    ) -> Result<T> {
        let stamp = Some(rows::value(db, "SELECT vectors_stamp FROM library", [])?);
        let (read_at, index) = &mut *self.vectors.lock().unwrap_or_else(PoisonError::into_inner);
        if *read_at != stamp {
            *read_at = None;
            refill(db, index)?;
            *read_at = stamp;
        }
        Ok(read(index))
    }
}

/// Reuses the memory, since an allocator may keep each thread's last copy for itself.
fn refill(db: &Connection, index: &mut VectorIndex) -> Result<()> {
    let count: u32 = rows::value(db, "SELECT count(*) FROM passages WHERE model = ?", [MODEL_NAME])?;
    index.reset(count as usize);
    // The plus keeps SQLite from reading the table through the index on `model`.
    let mut statement =
        db.prepare("SELECT id, number, vector FROM passages WHERE +model = ? ORDER BY id, number")?;
    let mut passages = statement.query([MODEL_NAME])?;
    while let Some(row) = passages.next()? {
        let bytes: [u8; 4 * DIMENSIONS] = row.get(2)?;
        let floats = bytes.as_chunks().0;
        index.push(
            PassageId { repo: row.get(0)?, number: row.get(1)? },
            std::array::from_fn(|i| f32::from_le_bytes(floats[i])),
        );
    }
    Ok(())
}
