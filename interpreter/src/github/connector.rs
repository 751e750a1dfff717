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
        let connect = self.clone().connect(uri);
        let late = |_| fault(FaultKind::Timeout, format!("timed out after {} s", CONNECT_TIME.as_secs()));
        Box::pin(async move { tokio::time::timeout(CONNECT_TIME, connect).await.map_err(late)? })
    }
}

impl Connector {
    async fn connect(self, uri: Uri) -> Result<MaybeHttpsStream<Tcp>, BoxError> {
        // A proxy could read the token in plain HTTP, so that never goes through one.
        if uri.scheme_str() == Some("http") {
            return Ok(MaybeHttpsStream::Http(tcp().call(uri).await?));
        }
        let tls = self.0.get_or_init(tls_config).clone()?;
        let Some(proxy) = proxies(|name| std::env::var(name).ok()).intercept(&uri) else {
            return HttpsConnector::from((tcp(), tls)).call(uri).await;
        };
        if proxy.uri().scheme_str() != Some("http") {
            return Err(Fault::unusable(format!("the proxy {} is not an http:// proxy", proxy.uri())).into());
        }
        let mut tunnel = Tunnel::new(proxy.uri().clone(), tcp());
        if let Some(credentials) = proxy.basic_auth() {
            tunnel = tunnel.with_auth(credentials.clone());
        }
        HttpsConnector::from((tunnel, tls)).call(uri).await.map_err(|error| {
            // An I/O error comes from TLS, after the tunnel has been opened.
            if error.is::<std::io::Error>() {
                return error;
            }
            fault(FaultKind::Connect, format!("the proxy {} failed: {error}", proxy.uri())).into()
        })
    }
}

/// The user's proxy settings. A blank variable counts as unset, and so does not hide its lower-case twin.
fn proxies(variable: impl Fn(&str) -> Option<String>) -> Matcher {
    let setting = |name: &str| {
        let values = [variable(name), variable(&name.to_lowercase())].into_iter().flatten();
        values.map(|value| value.trim().to_owned()).find(|value| !value.is_empty()).unwrap_or_default()
    };
    Matcher::builder().https(setting("HTTPS_PROXY")).all(setting("ALL_PROXY")).no(setting("NO_PROXY")).build()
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
    let builder = builder.with_safe_default_protocol_versions().map_err(Fault::unusable)?;
    Ok(Arc::new(builder.with_root_certificates(roots).with_no_client_auth()))
}

fn fault(kind: FaultKind, detail: String) -> Fault {
    Fault { kind, detail }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_blank_proxy_variable_is_unset_and_hides_nothing() {
        for (variables, expected) in [
            ("HTTPS_PROXY=", None),
            ("HTTPS_PROXY=,https_proxy=http://a", Some("a")),
            ("HTTPS_PROXY=http://a,https_proxy=", Some("a")),
            ("HTTPS_PROXY=http://a,https_proxy=http://b", Some("a")),
            ("HTTPS_PROXY= ,ALL_PROXY=,all_proxy=http://c", Some("c")),
            ("HTTPS_PROXY=http://a,NO_PROXY=,no_proxy=github.example", None),
        ] {
            let variable = |name: &str| {
                variables
                    .split(',')
                    .find_map(|pair| Some(pair.strip_prefix(name)?.strip_prefix('=')?.to_owned()))
            };
            let proxy = proxies(variable).intercept(&Uri::from_static("https://github.example"));
            assert_eq!(proxy.as_ref().and_then(|proxy| proxy.uri().host()), expected, "{variables}");
        }
    }
}
