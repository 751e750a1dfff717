//! Opens connections: directly or through the user's proxy, and with TLS unless to loopback.

use std::error::Error;
use std::sync::{Arc, OnceLock};
use std::task::{Context, Poll};
use std::time::Duration;

use futures_util::future::BoxFuture;
use hyper::Uri;
use hyper_rustls::{HttpsConnector, MaybeHttpsStream};
use hyper_util::client::legacy::connect::HttpConnector;
use hyper_util::client::legacy::connect::proxy::Tunnel;
use hyper_util::client::proxy::matcher::Matcher;
use hyper_util::rt::TokioIo;
use planner::github::{Fault, FaultKind};
use rustls::{ClientConfig, RootCertStore};
use tokio::net::TcpStream;
use tower_service::Service;

const CONNECT_TIME: Duration = Duration::from_secs(10);

type BoxError = Box<dyn Error + Send + Sync>;
type Tcp = TokioIo<TcpStream>;

/// Reading the system's certificates takes time, so it waits for the first TLS connection.
#[derive(Clone, Default)]
pub(super) struct Connector(Arc<OnceLock<Result<Arc<ClientConfig>, Fault>>>);

impl Service<Uri> for Connector {
    type Response = MaybeHttpsStream<Tcp>;
    type Error = BoxError;
    type Future = BoxFuture<'static, Result<Self::Response, BoxError>>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), BoxError>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, uri: Uri) -> Self::Future {
        let tls = Arc::clone(&self.0);
        let connect = async move {
            // A proxy could read the token in plain HTTP, so that never goes through one.
            if uri.scheme_str() == Some("http") {
                return Ok(MaybeHttpsStream::Http(tcp().call(uri).await?));
            }
            let tls = tls.get_or_init(tls_config).clone()?;
            let Some(proxy) = Matcher::from_env().intercept(&uri) else {
                return HttpsConnector::from((tcp(), tls)).call(uri).await;
            };
            if proxy.uri().scheme_str() != Some("http") {
                return Err(fault(
                    FaultKind::Unusable,
                    format!("the proxy {} is not an http:// proxy", proxy.uri()),
                )
                .into());
            }
            let tunnel = proxy
                .basic_auth()
                .into_iter()
                .cloned()
                .fold(Tunnel::new(proxy.uri().clone(), tcp()), Tunnel::with_auth);
            HttpsConnector::from((tunnel, tls)).call(uri).await.map_err(|error| {
                match error.is::<std::io::Error>() {
                    true => error,
                    false => {
                        fault(FaultKind::Connect, format!("the proxy {} failed: {error}", proxy.uri())).into()
                    }
                }
            })
        };
        let late = |_| fault(FaultKind::Timeout, format!("timed out after {} s", CONNECT_TIME.as_secs()));
        Box::pin(async move { tokio::time::timeout(CONNECT_TIME, connect).await.map_err(late)? })
    }
}

fn tcp() -> HttpConnector {
    let mut connector = HttpConnector::new();
    connector.enforce_http(false);
    connector.set_nodelay(true);
    connector
}

fn tls_config() -> Result<Arc<ClientConfig>, Fault> {
    let found = rustls_native_certs::load_native_certs();
    let mut roots = RootCertStore::empty();
    roots.add_parsable_certificates(found.certs);
    if roots.is_empty() {
        let reason = found.errors.first().map(|error| format!(" ({error})")).unwrap_or_default();
        return Err(fault(FaultKind::Certificate, format!("no CA certificate could be loaded{reason}")));
    }
    #[allow(
        deprecated,
        reason = "ring lacks post-quantum key exchange, but builds wherever a C compiler does"
    )]
    let builder = ClientConfig::builder_with_provider(Arc::new(rustls::crypto::ring::default_provider()));
    let builder = builder
        .with_safe_default_protocol_versions()
        .map_err(|error| fault(FaultKind::Unusable, error.to_string()))?;
    Ok(Arc::new(builder.with_root_certificates(roots).with_no_client_auth()))
}

fn fault(kind: FaultKind, detail: String) -> Fault {
    Fault { kind, detail }
}
