//! One operation's way to GitHub and to the library.

use std::time::Duration;

use interpreter::github::Client;
use interpreter::stars::library::Watch;
use interpreter::stars::{self, Location, Reader, SyncOptions};
use interpreter::{Observer, Stop};
use jiff::SignedDuration;
use planner::github::{Token, Unseen};

use super::{Aside, Context, Error, Role, token};

/// A server sits out a rate limit for no longer than this.
const SERVER_PATIENCE: Duration = Duration::from_secs(5);

/// How long before a token expires its user hears of it.
const EXPIRY_NOTICE: SignedDuration = SignedDuration::from_hours(7 * 24);

/// The surroundings of one operation: who hears of its progress, and who may stop it.
#[derive(Clone, Copy)]
pub(crate) struct Call<'a> {
    pub(crate) context: &'a Context,
    pub(crate) observer: Observer<'a>,
    pub(crate) stop: &'a Stop,
}

impl<'a> Call<'a> {
    /// Looks up the token, and lets `work` talk to GitHub. Check everything else first, since the look-up
    /// may make a keyring ask for its password.
    pub(crate) fn github<T>(&self, work: impl AsyncFnOnce(&mut Client) -> T) -> Result<T, Error> {
        self.github_as(token::find(self)?, work)
    }

    pub(super) fn github_as<T>(
        &self,
        token: Token,
        work: impl AsyncFnOnce(&mut Client) -> T,
    ) -> Result<T, Error> {
        let context = self.context;
        let mut client = Client::new(context.host.clone(), token, context.transport.clone());
        if context.role == Role::Server {
            client.scheduler().wait_at_most(SERVER_PATIENCE);
        }
        let result = self.wait(work(&mut client));
        if let Some(expiry) = client.scheduler().token_expiry()
            && expiry.duration_since(context.now()) < EXPIRY_NOTICE
        {
            context.mention(Aside::TokenExpires(expiry));
        }
        result
    }

    /// Blocks until `work` is done. If the call is stopped first, `work` is dropped, and its requests with it.
    pub(crate) fn wait<T>(&self, work: impl Future<Output = T>) -> Result<T, Error> {
        self.context.runtime()?.block_on(self.stop.unless_requested(work)).ok_or(Error::Stopped)
    }

    /// The library's reader, after any upgrade that is due. The library need not exist.
    pub(crate) fn library(&self) -> Result<&'a Reader, Error> {
        let context = self.context;
        if context.library_ready.get().is_none() {
            let location = context.location()?;
            if context.is_demo() {
                self.fill_demo(&location)?;
            } else if let Some(upgraded) = location.upgrade(&self.watch())? {
                context.mention(Aside::Upgraded(upgraded.copy));
            }
            context.library_ready.get_or_init(|| ());
        }
        context.reader()
    }

    /// The error for a repository that this host does not show.
    pub(super) fn not_found(&self, repository: Unseen) -> Error {
        Error::Unseen(repository, self.context.host.clone())
    }

    /// The observer and the stop, as long work on the library takes them.
    pub(crate) fn watch(&self) -> Watch<'a> {
        Watch::new(self.observer, self.stop)
    }

    fn fill_demo(&self, location: &Location) -> Result<(), Error> {
        let mut options = SyncOptions::default();
        options.with_readmes = true;
        let now = self.context.now();
        self.github(async |client| stars::sync(location, client, options, now, &|_| {}).await)??;
        Ok(())
    }

    /// Like [`Self::library`], for an operation that needs vectors. The demo makes its own, if the model is there.
    pub(crate) fn library_with_vectors(&self) -> Result<&'a Reader, Error> {
        let reader = self.library()?;
        // Embedding takes the writer's lock, for which a server's concurrent calls must not compete.
        if self.context.is_demo() && self.context.demo_embedded.get().is_none() {
            let location = self.context.location()?;
            let model = self.context.model_folder()?;
            self.wait(stars::embed(&location, &model, None, false, self.observer))?
                .map_err(Error::DemoWithoutModel)?;
            self.context.demo_embedded.get_or_init(|| ());
        }
        Ok(reader)
    }
}
