//! Passage vectors, and the exact scan over them.

use std::collections::BTreeMap;
use std::fmt;

use wide::f32x16;

/// How many numbers the model gives for a text.
pub const DIMENSIONS: usize = 384;

/// A point of unit length, so that a dot product is a cosine.
pub type Vector = [f32; DIMENSIONS];

/// A passage: its repository, and its place among that repository's passages.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PassageId {
    /// The repository's id.
    pub repo: i64,
    /// The header is 0, and the README and the note follow.
    pub number: u32,
}

impl fmt::Display for PassageId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.repo, self.number)
    }
}

/// The direction of the mean of `vectors`.
pub fn pool<'a>(vectors: impl IntoIterator<Item = &'a Vector>) -> Vector {
    let mut sum = [0.0; DIMENSIONS];
    for vector in vectors {
        for (sum, value) in sum.iter_mut().zip(vector) {
            *sum += value;
        }
    }
    let length = dot(&sum, &sum).sqrt().max(f32::MIN_POSITIVE);
    sum.map(|value| value / length)
}

/// Every passage vector of a library, side by side in memory and in order of [`PassageId`].
#[derive(Debug, Default)]
pub struct VectorIndex {
    ids: Vec<PassageId>,
    vectors: Vec<Vector>,
}

impl VectorIndex {
    /// Empties the index, and makes room for this many passages.
    pub fn reset(&mut self, passages: usize) {
        self.ids.clear();
        self.vectors.clear();
        self.ids.reserve_exact(passages);
        self.vectors.reserve_exact(passages);
    }

    /// Adds a passage that sorts after all earlier ones.
    pub fn push(&mut self, id: PassageId, vector: Vector) {
        self.ids.push(id);
        self.vectors.push(vector);
    }

    /// The cosine of every passage with `query`, kept within `0..=1`.
    pub fn scan(&self, query: &Vector) -> Vec<(PassageId, f32)> {
        // Unlike `clamp`, `max` turns the NaN of a damaged vector into zero.
        self.ids
            .iter()
            .zip(&self.vectors)
            .map(|(&id, vector)| (id, dot(query, vector).max(0.0)))
            .map(|(id, cosine)| (id, cosine.min(1.0)))
            .collect()
    }

    /// One vector for the whole of a repository, if it has any passages.
    pub fn centre(&self, repo: i64) -> Option<Vector> {
        let own =
            self.ids.partition_point(|id| id.repo < repo)..self.ids.partition_point(|id| id.repo <= repo);
        (!own.is_empty()).then(|| pool(&self.vectors[own]))
    }

    /// The centre of every repository that has passages.
    #[doc(hidden)]
    pub fn centres(&self) -> BTreeMap<i64, Vector> {
        let repos = self.ids.chunk_by(|a, b| a.repo == b.repo).map(|passages| passages[0].repo);
        repos.filter_map(|repo| Some((repo, self.centre(repo)?))).collect()
    }
}

/// The cosine of two vectors.
pub fn dot(a: &Vector, b: &Vector) -> f32 {
    // Left to find vector instructions by itself, the compiler often fills only half of each.
    let pairs = a.as_chunks().0.iter().zip(b.as_chunks().0);
    pairs
        .fold(f32x16::ZERO, |sums, (&a, &b)| sums + f32x16::from_array(a) * f32x16::from_array(b))
        .reduce_add()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scan_agrees_with_the_textbook_cosine() {
        let [a, b]: [Vector; 2] = [1.0, 1.001].map(|pitch| std::array::from_fn(|i| (i as f32 * pitch).sin()));
        let product = |a: &Vector, b: &Vector| a.iter().zip(b).map(|(a, b)| f64::from(a * b)).sum::<f64>();
        let mut index = VectorIndex::default();
        for (number, vector) in
            [pool([&b]), pool([&a.map(|x| -x)]), [f32::NAN; DIMENSIONS]].into_iter().enumerate()
        {
            index.push(PassageId { repo: 1, number: number as u32 }, vector);
        }
        let scores: Vec<f32> = index.scan(&pool([&a])).into_iter().map(|(_, score)| score).collect();
        assert!(
            (f64::from(scores[0]) - product(&a, &b) / (product(&a, &a) * product(&b, &b)).sqrt()).abs()
                < 1e-6
        );
        assert_eq!(scores[1..], [0.0, 0.0]);
    }
}
