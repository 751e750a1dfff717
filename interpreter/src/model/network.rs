//! The embedding model: which one, where its files are, and how to run it.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;

use planner::stars::{Vector, WordPiece, pool};
use rten::{ModelOptions, RunOptions, ThreadPool};
use rten_tensor::prelude::*;
use rten_tensor::{NdTensor, NdTensorView};
use sha2::{Digest, Sha256};

use super::ModelError;

pub(crate) const REPOSITORY: &str = "Xenova/all-MiniLM-L6-v2";
pub(crate) const REVISION: &str = "751bff37182d3f1213fa05d7196b954e230abad9";
/// Stored with every vector. Vectors of different models cannot be compared.
pub(crate) const MODEL_NAME: &str = "all-MiniLM-L6-v2@751bff3";

pub(crate) const WEIGHTS: Pinned = Pinned {
    path: "onnx/model_quantized.onnx",
    bytes: 22_972_370,
    sha256: "afdb6f1a0e45b715d0bb9b11772f032c399babd23bfc31fed1c170afc848bdb1",
};
pub(crate) const VOCABULARY: Pinned = Pinned {
    path: "vocab.txt",
    bytes: 231_508,
    sha256: "07eced375cec144d27c900241f3e339478dec958f92fddbc551f295c992038a3",
};

/// One file of the model, as published.
pub(crate) struct Pinned {
    pub(crate) path: &'static str,
    pub(crate) bytes: usize,
    sha256: &'static str,
}

impl Pinned {
    /// Where the file is or belongs: laid out as published, or directly in `folder`.
    pub(crate) fn place(&self, folder: &Path) -> PathBuf {
        let flat = folder.join(self.path.trim_start_matches("onnx/"));
        if flat.exists() { flat } else { folder.join(self.path) }
    }

    /// Whether `contents` have its hash.
    pub(crate) fn matches(&self, contents: impl Read) -> io::Result<bool> {
        let mut contents = BufReader::with_capacity(1 << 16, contents);
        let mut hash = Sha256::new();
        while let chunk @ [_, ..] = contents.fill_buf()? {
            let length = chunk.len();
            hash.update(chunk);
            contents.consume(length);
        }
        Ok(planner::text::hex(&hash.finalize()) == self.sha256)
    }

    /// The file's path, once its hash has been checked.
    fn verified(&self, folder: &Path) -> Result<PathBuf, ModelError> {
        let path = self.place(folder);
        match File::open(&path).and_then(|file| self.matches(file)) {
            Ok(true) => Ok(path),
            Ok(false) => Err(ModelError::WrongHash(path)),
            Err(error) if error.kind() == ErrorKind::NotFound => Err(ModelError::Missing(path)),
            Err(error) => Err(failed(format!("cannot read {}: {error}", path.display()))),
        }
    }
}

/// The model, in memory.
pub struct Model {
    tokenizer: WordPiece,
    network: rten::Model,
}

impl Model {
    /// Loads the pinned files from `folder`, after checking their hashes.
    pub fn load(folder: &Path) -> Result<Self, ModelError> {
        Self::load_with(folder, false)
    }

    /// Prepacking the weights takes time that only many texts repay.
    pub(crate) fn load_with(folder: &Path, prepack: bool) -> Result<Self, ModelError> {
        // Only what is named here is linked into the binary.
        #[rustfmt::skip]
        let operators = rten::op_registry!(
            Add, Cast, Concat, DequantizeLinear, Div, DynamicQuantizeLinear, Erf, Gather, MatMul, MatMulInteger,
            Mul, Pow, ReduceMean, Reshape, Shape, Slice, Softmax, Sqrt, Sub, Transpose, Unsqueeze
        );
        let tokenizer =
            || Ok(WordPiece::new(&fs::read_to_string(VOCABULARY.verified(folder)?).map_err(failed)?));
        thread::scope(|scope| {
            let tokenizer = scope.spawn(tokenizer);
            // Hashing takes as long as loading, but cannot overlap it: loading already runs parts of the graph.
            let network = ModelOptions::with_ops(operators)
                .prepack_weights(prepack)
                .load_file(WEIGHTS.verified(folder)?);
            Ok(Self { network: network.map_err(failed)?, tokenizer: finish(tokenizer)? })
        })
    }

    /// The token ids that the model sees for `text`.
    #[doc(hidden)]
    pub fn tokens(&self, text: &str) -> Vec<i32> {
        self.tokenizer.encode(text)
    }

    /// The meaning of `text`: the mean of its tokens' vectors, at unit length.
    pub fn embed(&self, text: &str) -> Result<Vector, ModelError> {
        self.embed_on(text, None)
    }

    /// The meaning of each of `texts`. A text to each core is faster than all cores on one text.
    pub(crate) fn embed_each(&self, texts: &[String]) -> Result<Vec<Vector>, ModelError> {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let embed = |share: &[String]| -> Result<Vec<Vector>, ModelError> {
            let core = Arc::new(ThreadPool::with_num_threads(1));
            share.iter().map(|text| self.embed_on(text, Some(Arc::clone(&core)))).collect()
        };
        thread::scope(|scope| {
            let shares = texts.chunks(texts.len().div_ceil(cores).max(1));
            let workers: Vec<_> = shares.map(|share| scope.spawn(move || embed(share))).collect();
            let vectors: Result<Vec<_>, _> = workers.into_iter().map(finish).collect();
            Ok(vectors?.concat())
        })
    }

    /// The meaning of `text`, worked out on `threads` or else on all cores.
    pub(crate) fn embed_on(
        &self,
        text: &str,
        threads: Option<Arc<ThreadPool>>,
    ) -> Result<Vector, ModelError> {
        let ids = self.tokens(text);
        let ones = vec![1; ids.len()];
        let zeros = vec![0; ids.len()];
        let node = |name| self.network.node_id(name).map_err(failed);
        let input = |name, values| {
            Ok((node(name)?, NdTensorView::<i32, 2>::from_data([1, ids.len()], values).into()))
        };
        let inputs = [
            input("input_ids", &ids[..]),
            input("attention_mask", &ones[..]),
            input("token_type_ids", &zeros[..]),
        ];
        let inputs = inputs.into_iter().collect::<Result<_, ModelError>>()?;
        let options = RunOptions::default().with_thread_pool(threads);
        let [output] =
            self.network.run_n(inputs, [node("last_hidden_state")?], Some(options)).map_err(failed)?;
        let tokens: NdTensor<f32, 3> = output.try_into().map_err(failed)?;
        Ok(pool(tokens.to_vec().as_chunks().0))
    }
}

/// The result of a thread that works with the model.
pub(crate) fn finish<T>(work: thread::ScopedJoinHandle<'_, Result<T, ModelError>>) -> Result<T, ModelError> {
    work.join().unwrap_or_else(|_| Err(failed("it panicked")))
}

pub(crate) fn failed(error: impl ToString) -> ModelError {
    ModelError::Failed(error.to_string())
}
