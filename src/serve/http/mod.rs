//! `gitquarry api`: accepts connections, keeps them within limits, and stops cleanly.

mod routes;

use std::convert::Infallible;
use std::net::SocketAddr;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use routes::Router;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::time::{sleep, timeout};

use super::service::Service;
use crate::app::environment::variable;
use crate::app::{Context, signals};
use crate::form::api::Api;
use crate::view::screen::say;
use crate::view::{Code, Report};

const HEAD_BYTES: usize = 16 * 1024;
const HEAD_TIME: Duration = Duration::from_secs(10);
/// A connection is asked to close after this long, which also ends one whose client has stopped reading.
const CONNECTION_TIME: Duration = Duration::from_secs(120);
const CLOSING_TIME: Duration = Duration::from_secs(3);

pub(crate) fn api(Api { address, key, threads, origins }: Api, context: &Arc<Context>) -> Result<(), Report> {
    let key = checked_key(key, address)?;
    Service::run(context, threads, async |service| {
        listen(address, Arc::new(Router { service, key, origins })).await
    })
}

/// The key that was given, or else the one in the environment.
fn checked_key(given: Option<String>, address: SocketAddr) -> Result<Option<String>, Report> {
    let key = given.or_else(|| Some(variable("GITQUARRY_API_KEY")?.to_string_lossy().into()));
    match key.as_deref().map(str::trim) {
        Some(key) if key.is_empty() || !key.bytes().all(|b| b == b' ' || b.is_ascii_graphic()) => {
            Err(Code::FlagParse.report("the API key must be printable ASCII, and not empty"))
        }
        None if !address.ip().is_loopback() => Err(Code::FlagConflict
            .report(format!("--bind {address} is open to other machines, so it needs a key"))
            .hint("set GITQUARRY_API_KEY, or pass --api-key")),
        key => Ok(key.map(String::from)),
    }
}

async fn listen(address: SocketAddr, router: Arc<Router>) -> Result<(), Report> {
    let unusable = |error| {
        Code::Http
            .report(format!("cannot listen on {address}: {error}"))
            .hint("choose another address or port with --bind")
    };
    let listener = TcpListener::bind(address).await.map_err(unusable)?;
    let mut stop = pin!(signals::termination().map_err(unusable)?);
    say(&format!("listening on http://{}", listener.local_addr().map_err(unusable)?));

    let stopping = watch::Sender::new(());
    loop {
        tokio::select! {
            () = &mut stop => break,
            accepted = listener.accept() => match accepted {
                Ok((stream, _)) => drop(tokio::spawn(serve(stream, Arc::clone(&router), stopping.subscribe()))),
                // Most likely the process is out of file descriptors, until some connection ends.
                Err(_) => sleep(Duration::from_millis(50)).await,
            },
        }
    }
    drop(listener);
    stopping.send_replace(());
    stopping.closed().await;
    Ok(())
}

async fn serve(stream: TcpStream, router: Arc<Router>, mut stopping: watch::Receiver<()>) {
    let _ = stream.set_nodelay(true);
    let answer = service_fn(|request: hyper::Request<_>| async {
        Ok::<_, Infallible>(router.answer(request.into_parts().0).await)
    });
    let mut builder = http1::Builder::new();
    builder
        .timer(TokioTimer::new())
        .header_read_timeout(HEAD_TIME)
        .max_header_size(HEAD_BYTES)
        .half_close(true);
    let mut connection = pin!(builder.serve_connection(TokioIo::new(stream), answer));
    tokio::select! {
        _ = &mut connection => return,
        _ = timeout(CONNECTION_TIME, stopping.changed()) => connection.as_mut().graceful_shutdown(),
    }
    let _ = timeout(CLOSING_TIME, connection).await;
}
