//! A run that is dropped leaves nothing running.

use std::io::{BufRead, BufReader, Read};
use std::net::TcpListener;

use interpreter::github::{Client, Transport};
use planner::github::{Host, RepoName, Token};
use planner::inside::Locate;
use tokio::task::spawn_blocking;

#[tokio::test]
async fn dropping_a_run_closes_the_connection_that_it_waits_on() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let host = Host::parse(&format!("http://{}", listener.local_addr().unwrap())).unwrap();
    let mut client = Client::new(host, Token::parse("t").unwrap(), Transport::network());
    let locate = Locate { name: RepoName::parse("a/b").unwrap(), reference: None, include_internal: false };
    let request_arrives = spawn_blocking(move || {
        let mut connection = BufReader::new(listener.accept().unwrap().0);
        connection.read_line(&mut String::new()).unwrap();
        connection
    });

    let mut connection = tokio::select! {
        result = client.run(locate, &|_| {}) => panic!("nobody answered, yet {result:?}"),
        connection = request_arrives => connection.unwrap(),
    };

    // The client and its runtime live on. A connection that stayed open would make this read time out.
    connection.get_ref().set_read_timeout(Some(std::time::Duration::from_secs(60))).unwrap();
    spawn_blocking(move || connection.read_to_end(&mut Vec::new())).await.unwrap().unwrap();
    assert_eq!(client.tally().requests, 1);
}
