//! `--output`: nothing is lost, and nothing is half written.

use crate::sandbox::{Sandbox, text};

#[test]
fn tables() {
    let sandbox = Sandbox::new();
    let problems = ["cover hostile.csv", "cover rows.txt", "partition people.csv", "lotto 4 3 3 3"];
    let tables = problems.map(|problem| {
        sandbox.ok(&format!("{problem} --output table.csv"));
        sandbox.read("table.csv").replace('\u{feff}', "<BOM>")
    });
    insta::assert_snapshot!(tables.join("\n"));
}

#[test]
fn the_file_holds_the_printed_object() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.ok("cover rows.txt --json -o answer.json"), sandbox.read("answer.json"));
    assert_eq!(sandbox.ok("cover rows.txt -o -").lines().count(), 1);
}

#[test]
fn a_bad_path_is_found_before_the_work() {
    let sandbox = Sandbox::new();
    sandbox.write("demands.txt", "1 1 1\n");
    let before = sandbox.read("rows.txt");
    insta::assert_snapshot!(sandbox.transcript(&[
        "cover absent --output nowhere/answer.json",
        "cover absent --output .",
        "cover absent --output new/",
        "cover rows.txt --output ./rows.txt",
        "cover rows.txt --demand demands.txt --output demands.txt",
        "convert rows.txt --to rail --output rows.txt",
    ]));
    assert_eq!(sandbox.read("rows.txt"), before);
}

#[test]
fn a_run_without_an_answer_leaves_the_folder_as_it_was() {
    let sandbox = Sandbox::new();
    sandbox.write("answer.json", "earlier");
    let files = || std::fs::read_dir(sandbox.path(".")).unwrap().count();
    let before = files();
    for arguments in ["cover hole.txt -o answer.json", "cover absent -o new.json"] {
        assert!(!sandbox.run(arguments).status.success());
    }
    assert_eq!((sandbox.read("answer.json").as_str(), files()), ("earlier", before));
}

#[test]
fn a_closed_pipe_is_no_fault() {
    let sandbox = Sandbox::new();
    for arguments in ["cover rows.txt -o kept.json", "completions bash", "algorithms", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = sandbox.command(arguments).stdout(writer).output().unwrap();
        assert_eq!((output.status.code(), text(&output.stderr)), (Some(0), String::new()));
    }
    sandbox.ok("verify cover rows.txt --solution kept.json");
}

#[cfg(target_os = "linux")]
#[test]
fn the_answer_is_printed_when_the_folder_has_gone() {
    use std::io::Write;

    let sandbox = Sandbox::new();
    std::fs::create_dir(sandbox.path("soon")).unwrap();
    let mut command = sandbox.command("cover - --json --output soon/answer.json");
    let mut child = command.stdin(std::process::Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    // More than a pipe holds, so the path has been checked by the time that this returns.
    input.write_all((sandbox.read("rows.txt") + &"\n".repeat(1 << 21)).as_bytes()).unwrap();
    std::fs::remove_dir(sandbox.path("soon")).unwrap();
    drop(input);
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(text(&output.stdout).contains("\"selected\":[1,3]"));
    assert!(text(&output.stderr).contains("soon/answer.json: cannot be written"));
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::fs::{self, File, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = Sandbox::new();
    let mode = |name| fs::metadata(sandbox.path(name)).unwrap().permissions().mode() & 0o777;
    sandbox.ok("cover rows.txt -o real.json");
    assert_eq!(mode("real.json"), mode("rows.txt"));
    fs::set_permissions(sandbox.path("real.json"), Permissions::from_mode(0o640)).unwrap();
    symlink("real.json", sandbox.path("link.json")).unwrap();
    sandbox.ok("cover depots.csv -o link.json");
    assert!(sandbox.path("link.json").is_symlink() && sandbox.read("real.json").contains("north"));
    assert_eq!(mode("real.json"), 0o640);

    symlink("rows.txt", sandbox.path("alias")).unwrap();
    assert_eq!(sandbox.run("cover rows.txt -o alias").status.code(), Some(2));
    let input = File::open(sandbox.path("rows.txt")).unwrap();
    let output = sandbox.command("cover - -o rows.txt").stdin(input).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
}
