//! `suggest`, `alternatives` and `compare`.

mod compare;
mod download;
mod meaning;
mod properties;
mod suggest;

use crate::support::{GitHub, User, describe, now, parameter};

/// A GitHub with these living repositories, each as its name under the owner `a`, its stars and its description.
fn catalogue(repos: &[(&str, i64, &str)]) -> (GitHub, User) {
    let github = GitHub::new(repos.len(), 0);
    for (repo, &(name, stars, description)) in github.state().simulation.repos.iter_mut().zip(repos) {
        describe(repo, "a", name, description);
        repo.stars = stars;
        repo.pushed = now();
        repo.archived = false;
        repo.fork = false;
        repo.blocked = false;
    }
    let user = User::of(&github);
    (github, user)
}

/// The query of each search since the last look.
fn queries(github: &GitHub) -> Vec<String> {
    github.requests().iter().filter_map(|request| parameter(request, "q")).collect()
}
