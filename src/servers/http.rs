//! `gitquarry api`: accepts connections, keeps them within limits, and stops cleanly.

use std::convert::Infallible;
use std::net::{Ipv4Addr, SocketAddr};
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper_util::rt::{TokioIo, TokioTimer};
use planner::Misuse;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::time::{sleep, timeout};

use super::Service;
use super::routes::Router;
use crate::args::Args;
use crate::context::{Context, variable};
use crate::error::{Code, Result};
use crate::output::say;

const HEAD_BYTES: usize = 16 * 1024;
const HEAD_TIME: Duration = Duration::from_secs(10);
/// A connection is asked to close after this long, which also ends one whose client has stopped reading.
const CONNECTION_TIME: Duration = Duration::from_secs(120);
const CLOSING_TIME: Duration = Duration::from_secs(3);

pub(crate) async fn api(args: Args, context: Context) -> Result<()> {
    let address = args.bind.unwrap_or(SocketAddr::from((Ipv4Addr::LOCALHOST, 7879)));
    let key = args
        .api_key
        .clone()
        .or_else(|| Some(variable("GITQUARRY_API_KEY")?.to_string_lossy().into()))
        .map(|key| key.trim().to_owned());
    if key
        .as_ref()
        .is_some_and(|key| key.is_empty() || !key.bytes().all(|b| b == b' ' || b.is_ascii_graphic()))
    {
        return Err(Misuse::Parse.error("the API key must be printable ASCII, and not empty").into());
    }
    if key.is_none() && !address.ip().is_loopback() {
        let error =
            Misuse::Conflict.error(format!("--bind {address} is open to other machines, so it needs a key"));
        return Err(error.hint("set GITQUARRY_API_KEY, or pass --api-key").into());
    }
    let router = Arc::new(Router { service: Service::new(&args, context).await?, key, origins: args.cors });
    let unusable = |error| {
        Code::Http
            .report(format!("cannot listen on {address}: {error}"))
            .hint("choose another address or port with --bind")
    };
    let listener = TcpListener::bind(address).await.map_err(unusable)?;
    let mut stop = pin!(stop_signal().map_err(unusable)?);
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

/// Listens from the moment it is called, so that no signal is lost once the address is announced.
#[cfg(unix)]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(windows)]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move {
        interrupt.recv().await;
    })
}
