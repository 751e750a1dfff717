//! Private CAs and proxies, over real sockets.

use std::io::{self, BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, mpsc};
use std::thread;

use interpreter::demo::Simulation;
use rcgen::{BasicConstraints, CertificateParams, CertifiedIssuer, DnType, IsCa, KeyPair};
use rustls::ServerConfig;
use rustls::pki_types::PrivatePkcs8KeyDer;

use crate::support::{GitHub, TOKEN, User, assert_has, now};

fn authority(name: &str) -> CertifiedIssuer<'static, KeyPair> {
    let mut parameters = CertificateParams::default();
    parameters.distinguished_name.push(DnType::CommonName, name);
    parameters.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
    CertifiedIssuer::self_signed(parameters, KeyPair::generate().unwrap()).unwrap()
}

/// A GitHub whose certificate is from a private CA, and a user who trusts that CA.
fn secured() -> (GitHub, User) {
    let (authority, key) = (authority("private"), KeyPair::generate().unwrap());
    let certificate =
        CertificateParams::new(["127.0.0.1".into()]).unwrap().signed_by(&key, &authority).unwrap();
    let key = PrivatePkcs8KeyDer::from(key.serialize_der()).into();
    #[allow(deprecated, reason = "ring is the provider that gitquarry has")]
    let config =
        ServerConfig::builder().with_no_client_auth().with_single_cert(vec![certificate.into()], key);
    let github = GitHub::start(Simulation::new(1, 50, 0, now()), Some(Arc::new(config.unwrap())));
    let user = User::of(&github);
    let trusted = user.write("ca.pem", authority.pem());
    (github, user.with("SSL_CERT_FILE", trusted))
}

/// A proxy that tunnels to `github` alone, and reports the head of each request.
fn proxy(github: &GitHub) -> (String, mpsc::Receiver<String>) {
    let (listener, target) = (TcpListener::bind("127.0.0.1:0").unwrap(), github.url.replace("https://", ""));
    let (address, (sender, heads)) = (listener.local_addr().unwrap(), mpsc::channel());
    thread::spawn(move || {
        for mut client in listener.incoming().flatten() {
            let head =
                BufReader::new(&client).lines().map(Result::unwrap).take_while(|line| !line.is_empty());
            sender.send(head.collect::<Vec<_>>().join("\n")).unwrap();
            client.write_all(b"HTTP/1.1 200 OK\r\n\r\n").unwrap();
            let server = TcpStream::connect(&target).unwrap();
            for (mut from, mut to) in
                [(client.try_clone().unwrap(), server.try_clone().unwrap()), (server, client)]
            {
                thread::spawn(move || io::copy(&mut from, &mut to));
            }
        }
    });
    (format!("http://me:pw@{address}"), heads)
}

#[test]
fn a_private_ca_works_once_it_is_trusted() {
    let (github, user) = secured();
    user.run("search a").ok();
    assert_eq!(github.urls().len(), 1);
    user.write("ca.pem", authority("another").pem());
    let ran = user.run("search a");
    ran.fails("E_HTTP", "certificate");
    assert_has(&ran.stderr, "SSL_CERT_FILE");
    assert_eq!(github.urls().len(), 0);
}

#[test]
fn a_proxy_sees_every_connection_unless_the_host_is_exempt() {
    for name in ["HTTPS_PROXY", "https_proxy"] {
        let (github, user) = secured();
        let (url, heads) = proxy(&github);
        let user = user.with(name, url);
        user.run("search a --mode discover --explain --concurrency 3").ok();
        let seen: Vec<_> = heads.try_iter().collect();
        assert!(seen.len() >= github.state().connections && !seen.is_empty());
        assert!(seen.iter().all(|head| head.starts_with("CONNECT 127.0.0.1:")
            && head.contains("Basic bWU6cHc=")
            && !head.contains(TOKEN)));
        user.with("NO_PROXY", "example.com,127.0.0.1").run("search a").ok();
        assert_eq!(heads.try_iter().count(), 0);
    }
}

#[test]
fn a_dead_proxy_is_named_without_its_password() {
    let ran = secured().1.with("HTTPS_PROXY", "http://me:hunter2@127.0.0.1:1").run("search a");
    ran.fails("E_HTTP", "the proxy http://127.0.0.1:1");
    assert!(!ran.stderr.contains("hunter2"));
}
