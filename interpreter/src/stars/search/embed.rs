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
use crate::stars::library::error::{Error, Result, Trouble};
use crate::stars::library::{Watch, Writer};
use crate::{Event, Observer, Stop};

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
    embed_until(location, model_folder, hub, force, observer, &Stop::default()).await
}

/// As [`embed`], but it ends soon after `stop` is requested, and keeps what it has embedded by then.
/// The thread is busy meanwhile, so the request must come from another.
pub async fn embed_until(
    location: &Location,
    model_folder: &Path,
    hub: Option<&str>,
    force: bool,
    observer: Observer<'_>,
    stop: &Stop,
) -> Result<usize, Error> {
    let path = location.path();
    let work = async {
        let writer = Writer::at(location, &Watch::new(observer, stop))?;
        if let Some(hub) = hub {
            let download = download::install(model_folder, hub, observer);
            let Some(installed) = stop.unless_requested(download).await else { return Ok(0) };
            installed?;
        }
        let model = Model::load_with(model_folder, true)?;
        let wanted = writer.wanted_passages(force)?;
        embed_all(&writer, &model, &wanted, observer, stop)
    };
    work.await.map_err(|trouble: Trouble| trouble.at(&path))
}

/// Embeds on every core and saves on this thread. Returns how many passages were saved.
fn embed_all(
    writer: &Writer,
    model: &Model,
    wanted: &[(PassageId, String)],
    observer: Observer<'_>,
    stop: &Stop,
) -> Result<usize> {
    let next = AtomicUsize::new(0);
    let take_passage = || {
        if stop.is_requested() { None } else { wanted.get(next.fetch_add(1, Ordering::Relaxed)) }
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);

    thread::scope(|scope| {
        let (sender, vectors) = mpsc::sync_channel(BATCH);
        for _ in 0..cores.min(wanted.len()) {
            let sender = sender.clone();
            // A passage to each core is faster than all cores on one passage.
            scope.spawn(move || {
                let core = Arc::new(ThreadPool::with_num_threads(1));
                while let Some(passage) = take_passage() {
                    let vector = model.embed_on(&passage.1, Some(Arc::clone(&core)));
                    if sender.send(vector.map(|vector| (passage, vector))).is_err() {
                        break;
                    }
                }
            });
        }
        drop(sender);

        let mut done = 0;
        while done < wanted.len() {
            observer(Event::Progress(Phase::Embedding.at(done, Some(wanted.len()))));
            let batch: Vec<_> = vectors.iter().take(BATCH).collect::<Result<_, _>>()?;
            if batch.is_empty() {
                break;
            }
            writer.save_vectors(&batch)?;
            done += batch.len();
        }
        Ok(done)
    })
}
