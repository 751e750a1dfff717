//! Supplies a suggestion's run with vectors, which are worked out while its replies are on their way.

use std::path::Path;
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use planner::choose::{Need, SuggestRun};
use planner::github::Answer;
use planner::stars::Vector;
use planner::{Next, Run};

use crate::model::{Model, ModelError, download};
use crate::{Event, Observer};

/// Loads the model from `folder`. If it is not there and a `hub` is given, it is downloaded first.
pub async fn obtain_model(
    folder: &Path,
    hub: Option<&str>,
    observer: Observer<'_>,
) -> Result<Model, ModelError> {
    if let Some(hub) = hub
        && !download::missing(folder).is_empty()
    {
        observer(Event::FetchingModel);
        download::install(folder, hub, observer).await?;
    }
    Model::load_with(folder, true)
}

/// Lets `model` read `need`, which makes a run for it rank by meaning.
pub fn weigh(need: &mut Need, model: &Model) -> Result<(), ModelError> {
    need.weigh(&model.embed_each(&need.texts())?);
    Ok(())
}

/// A [`SuggestRun`] that gets its vectors from the model.
pub struct WithVectors {
    run: SuggestRun,
    model: Arc<Model>,
    /// The work for the round that is under way. If the run is dropped, this ends by itself within moments.
    embedding: Option<JoinHandle<Result<Vec<Vector>, ModelError>>>,
}

impl WithVectors {
    /// `run` must be for a need that `model` has weighed.
    pub fn new(run: SuggestRun, model: Model) -> Self {
        Self { run, model: Arc::new(model), embedding: None }
    }
}

impl Run for WithVectors {
    type Output = Result<<SuggestRun as Run>::Output, ModelError>;

    fn advance(&mut self, answers: Vec<Answer>) -> Next<Self::Output> {
        if let Some(embedding) = self.embedding.take() {
            match embedding.join().unwrap_or_else(|_| Err(ModelError::Failed("it panicked".to_owned()))) {
                Ok(vectors) => self.run.take_vectors(vectors),
                Err(error) => return Next::Done(Err(error)),
            }
        }
        match self.run.advance(answers) {
            Next::Done(output) => Next::Done(Ok(output)),
            Next::Send(round) => {
                let texts = self.run.texts();
                let model = Arc::clone(&self.model);
                self.embedding = Some(thread::spawn(move || model.embed_each(&texts)));
                Next::Send(round)
            }
        }
    }
}
