//! Gives every passage of a library its vector, on all cores.

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;

use planner::Phase;
use planner::stars::PassageId;
use rten::ThreadPool;

use crate::model::{Model, download};
use crate::stars::Location;
use crate::stars::library::Writer;
use crate::stars::library::error::{Error, Result, Trouble};
use crate::{Event, Observer};

/// An interruption costs at most this many passages.
const BATCH: usize = 64;

/// Embeds what is new or changed, or everything if `force` is set, and returns how many passages that was.
/// The model is downloaded from `hub`, if one is given, unless it is in `model_folder`.
pub async fn embed(
    location: &Location,
    model_folder: &Path,
    hub: Option<&str>,
    force: bool,
    observer: Observer<'_>,
) -> Result<usize, Error> {
    let path = location.path();
    let work = async {
        let writer = Writer::open(&path)?;
        location.check_login(&writer.db)?;
        if let Some(hub) = hub {
            download::install(model_folder, hub, observer).await?;
        }
        let model = Model::load_with(model_folder, true)?;
        let wanted = writer.wanted_passages(force)?;
        embed_all(&writer, &model, &wanted, observer).map(|()| wanted.len())
    };
    work.await.map_err(|trouble: Trouble| trouble.at(&path))
}

fn embed_all(
    writer: &Writer,
    model: &Model,
    wanted: &[(PassageId, String)],
    observer: Observer<'_>,
) -> Result<()> {
    let next = AtomicUsize::new(0);
    thread::scope(|scope| {
        let (sender, vectors) = mpsc::sync_channel(BATCH);
        for _ in 0..thread::available_parallelism().map_or(1, usize::from).min(wanted.len()) {
            let (sender, next) = (sender.clone(), &next);
            // A passage to each core is faster than all cores on one passage.
            scope.spawn(move || {
                let core = Arc::new(ThreadPool::with_num_threads(1));
                while let Some(passage) = wanted.get(next.fetch_add(1, Ordering::Relaxed)) {
                    let vector = model.embed_on(&passage.1, Some(Arc::clone(&core)));
                    if sender.send(vector.map(|vector| (passage, vector))).is_err() {
                        break;
                    }
                }
            });
        }
        drop(sender);
        (0..wanted.len()).step_by(BATCH).try_for_each(|done| {
            observer(Event::Progress(Phase::Embedding.at(done, Some(wanted.len()))));
            writer.save_vectors(&vectors.iter().take(BATCH).collect::<Result<Vec<_>, _>>()?)
        })
    })
}
