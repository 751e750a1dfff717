mod live;
mod network;
mod recordings;
mod retries;
mod tls;
