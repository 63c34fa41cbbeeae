//! Ctrl-C and SIGTERM.

use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::sandbox::{Sandbox, text};

fn send(signal: &str, child: &Child) {
    let line = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &line]).status().unwrap().success());
}

/// Waits for processor time, not for the clock, so that a busy machine changes nothing.
fn wait_until_searching(child: &mut Child) {
    let path = format!("/proc/{}/stat", child.id());
    let ticks = || std::fs::read_to_string(&path).ok()?.split(' ').nth(13)?.parse::<u64>().ok();
    while ticks() < Some(15) {
        assert!(child.try_wait().unwrap().is_none(), "it ended by itself");
        std::thread::sleep(Duration::from_millis(20));
    }
}

#[test]
fn a_signal_during_the_search_gives_the_best_so_far() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate vectors --items 200 --dims 10 -o hard.txt");
    for signal in ["INT", "TERM"] {
        let arguments = "partition hard.txt --time-limit 300 --json --output best.json";
        let mut child = sandbox.command(arguments).spawn().unwrap();
        wait_until_searching(&mut child);
        send(signal, &child);
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(0));
        assert!(text(&output.stdout).contains("\"stop\":\"interrupted\""));
        assert_eq!(text(&output.stdout), sandbox.read("best.json"));
        sandbox.ok("verify partition hard.txt --solution best.json");
    }
}

#[test]
fn a_signal_during_the_reading_ends_the_program() {
    let sandbox = Sandbox::new();
    let mut child = sandbox.command("cover -").stdin(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    // More than a pipe holds, so it is reading by the time that this returns.
    input.write_all(&vec![b' '; 1 << 21]).unwrap();
    send("INT", &child);
    assert_eq!(child.wait().unwrap().signal(), Some(2));
}
