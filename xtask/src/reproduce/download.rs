//! Fills a data folder from the pinned addresses, and checks every file's SHA-256.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::time::Duration;

use sha2::{Digest, Sha256};
use ureq::Agent;

use super::catalogue::DataFile;

/// Several times the largest benchmark file.
const MAX_BYTES: u64 = 64 << 20;

/// Fetches each file that `folder` lacks or holds with other contents, and says how many that were.
pub(super) fn download(
    files: &[DataFile],
    folder: &Path,
    log: &mut dyn Write,
) -> Result<usize, String> {
    let is_there = |file: &&DataFile| {
        fs::read(folder.join(&file.path)).is_ok_and(|bytes| sha256(&bytes) == file.sha256)
    };
    let wanted: Vec<&DataFile> = files.iter().filter(|file| !is_there(file)).collect();
    if wanted.is_empty() {
        return Ok(0);
    }
    let agent = agent(&wanted)?;
    for (done, file) in wanted.iter().enumerate() {
        let _ = writeln!(log, "[{}/{}] {}", done + 1, wanted.len(), file.path);
        let bytes = agent
            .get(&file.url)
            .call()
            .and_then(|mut reply| reply.body_mut().with_config().limit(MAX_BYTES).read_to_vec())
            .map_err(|cause| format!("cannot download {}: {cause}", file.url))?;
        let found = sha256(&bytes);
        if found != file.sha256 {
            let DataFile { url, sha256, .. } = file;
            return Err(format!("{url} has the SHA-256 {found}, not {sha256}; it was not saved"));
        }
        save(&folder.join(&file.path), &bytes)?;
    }
    Ok(wanted.len())
}

pub(super) fn sha256(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn save(path: &Path, bytes: &[u8]) -> Result<(), String> {
    coverkit_experiment::write_atomically(path, bytes).map_err(|error| error.to_string())
}

fn agent(files: &[&DataFile]) -> Result<Agent, String> {
    let config = Agent::config_builder()
        .timeout_connect(Some(Duration::from_secs(20)))
        .timeout_global(Some(Duration::from_secs(600)));
    if !files.iter().any(|file| file.url.starts_with("https:")) {
        // Plain HTTP is a server on this machine, which no proxy can reach.
        return Ok(config.proxy(None).build().new_agent());
    }
    let tls = tls().ok_or(
        "--download needs an x86-64 processor with AVX2 and ADX or an ARM64 one with AES and \
         SHA-2; elsewhere, fetch the addresses in fixtures/data.toml with another program",
    )?;
    Ok(config.tls_config(tls).build().new_agent())
}

/// Graviola needs no C compiler, but it panics on a processor without these instructions.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
fn tls() -> Option<ureq::tls::TlsConfig> {
    #[cfg(target_arch = "x86_64")]
    let supported = is_x86_feature_detected!("aes")
        && is_x86_feature_detected!("pclmulqdq")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("adx")
        && is_x86_feature_detected!("avx2");
    #[cfg(target_arch = "aarch64")]
    let supported = std::arch::is_aarch64_feature_detected!("aes")
        && std::arch::is_aarch64_feature_detected!("pmull")
        && std::arch::is_aarch64_feature_detected!("sha2");
    supported.then(|| {
        let provider = std::sync::Arc::new(rustls_graviola::default_provider());
        ureq::tls::TlsConfig::builder().unversioned_rustls_crypto_provider(provider).build()
    })
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
fn tls() -> Option<ureq::tls::TlsConfig> {
    None
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader, Read};
    use std::net::TcpListener;
    use std::thread::{self, JoinHandle};

    use super::*;

    /// Answers one request with each reply, on loopback, and returns the paths that were asked for.
    fn serve(replies: &'static [&'static str]) -> (String, JoinHandle<Vec<String>>) {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let address = format!("http://{}", listener.local_addr().unwrap());
        let answer = move |reply: &&str| {
            let (mut stream, _) = listener.accept().unwrap();
            let lines = BufReader::new(&stream).lines().map(Result::unwrap);
            let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
            stream.write_all(reply.as_bytes()).unwrap();
            head[0].split(' ').nth(1).unwrap().to_owned()
        };
        (address, thread::spawn(move || replies.iter().map(answer).collect()))
    }

    const GOOD: &str = "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 3\r\n\r\nabc";

    fn file(address: &str, name: &str) -> DataFile {
        DataFile {
            path: format!("orlib/{name}"),
            url: format!("{address}/{name}"),
            sha256: "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad".to_owned(),
            stand_in: None,
        }
    }

    #[test]
    fn only_missing_and_changed_files_are_fetched() {
        let folder = tempfile::tempdir().unwrap();
        save(&folder.path().join("orlib/there"), b"abc").unwrap();
        save(&folder.path().join("orlib/changed"), b"ab").unwrap();
        let (address, server) = serve(&[GOOD, GOOD]);
        let files = ["there", "changed", "missing"].map(|name| file(&address, name));
        assert_eq!(download(&files, folder.path(), &mut Vec::new()), Ok(2));
        assert_eq!(server.join().unwrap(), ["/changed", "/missing"]);
        for file in &files {
            assert_eq!(fs::read(folder.path().join(&file.path)).unwrap(), b"abc");
        }
        assert_eq!(download(&files, folder.path(), &mut Vec::new()), Ok(0));
    }

    #[test]
    fn a_wrong_short_or_absent_file_is_an_error_and_leaves_nothing() {
        let (address, server) = serve(&[
            "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 3\r\n\r\nabd",
            "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 3\r\n\r\nab",
            "HTTP/1.1 404 Not Found\r\nConnection: close\r\nContent-Length: 0\r\n\r\n",
        ]);
        let folder = tempfile::tempdir().unwrap();
        for cause in ["SHA-256", "cannot download", "404"] {
            let error = download(&[file(&address, "a")], folder.path(), &mut Vec::new());
            let error = error.unwrap_err();
            assert!(error.contains(cause) && error.contains(&format!("{address}/a")), "{error}");
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
        }
        server.join().unwrap();
    }

    #[test]
    fn the_pure_rust_provider_opens_a_tls_handshake() {
        let Some(tls) = tls() else { return };
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("https://{}/a", listener.local_addr().unwrap());
        let server = thread::spawn(move || {
            let mut record = [0; 2];
            listener.accept().unwrap().0.read_exact(&mut record).unwrap();
            record
        });
        let agent = Agent::config_builder().proxy(None).tls_config(tls).build().new_agent();
        assert!(agent.get(url).call().is_err());
        assert_eq!(server.join().unwrap(), [22, 3], "a handshake record of TLS");
    }
}
