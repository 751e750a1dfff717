//! Prints, as JSON, the seconds that `.ci/bench` cannot measure from outside the process.

use std::error::Error;
use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;

use interpreter::stars::Model;
use planner::stars::{PassageId, VectorIndex, pool};

fn median(runs: usize, mut work: impl FnMut()) -> f64 {
    let time = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    let mut times: Vec<f64> = (0..runs).map(time).collect();
    times.sort_by(f64::total_cmp);
    times[runs / 2]
}

fn scan(count: i64) -> f64 {
    let random = || pool([&std::array::from_fn(|_| fastrand::f32() - 0.5)]);
    let (mut index, query) = (VectorIndex::default(), random());
    (0..count).for_each(|repo| index.push(PassageId { repo, number: 0 }, random()));
    median(101, || drop(black_box(index.scan(black_box(&query)))))
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::var("GITQUARRY_MODEL_DIR")?);
    let start = Instant::now();
    let model = Model::load(&folder)?;
    black_box(model.embed("vector database")?);
    let load = start.elapsed().as_secs_f64();
    println!("{}", serde_json::json!({"load": load, "10000": scan(10_000), "100000": scan(100_000)}));
    Ok(())
}
