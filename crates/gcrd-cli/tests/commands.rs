//! The command line as scripts use it: JSON, exit codes, streams and files.

mod common;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use common::Run;
use gcrd_testkit::Random;
use serde_json::{Value, json};

fn gcrd(arguments: &[&str], input: &[u8]) -> Run {
    common::run(Path::new("."), arguments, input)
}

fn results(run: &Run) -> Vec<Value> {
    run.output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn problems(count: usize) -> String {
    let mut random = Random::new(1);
    let line = |id| {
        let rows: Vec<_> =
            random.sized(1 + id % 2, 1e-8).noisy.iter().map(gcrd::Operator::to_rows).collect();
        format!("{}\n", json!({"id": id, "operators": rows, "tol": 1e-7}))
    };
    (0..count).map(line).collect()
}

#[test]
fn a_result_has_every_documented_field() {
    let result =
        &results(&gcrd(&["find", "-D^2", "--json", "--file", "-"], b"(D + 1.0)*(t*D - 1)"))[0];
    let fields = "status order gcrd nearby cofactors distance residual condition next_order_bound \
        norm tol roots numerical_rank recognized notes algebra seconds";
    assert!(result.as_object().unwrap().keys().eq(fields.split(' ')));
    assert_eq!(
        (&result["status"], &result["norm"], &result["tol"]),
        (&json!("found"), &json!("coefficientwise"), &json!(1e-14))
    );
    assert_eq!(result["nearby"][1], json!([[0.0], [0.0], [-1.0]]));
    assert_eq!(result["cofactors"][1]["denominator"], json!([0.0, 1.0]));
}

#[test]
fn every_command_has_a_json_form() {
    for (command, operators, field) in [
        ("profile", &["D^2 - 1", "D + 1"][..], "entries"),
        ("solutions", &["D^2 - 1", "D + 1"], "basis"),
        ("product", &["D", "t"], "operator"),
        ("adjoint", &["t*D"], "operator"),
        ("divide", &["D^2 - 1", "D + 1"], "quotient"),
        ("lclm", &["D - 1", "D + t"], "lclm"),
        ("gcld", &["D*t", "D*D"], "gcld"),
        ("bezout", &["D - 1", "D + t"], "multipliers"),
        ("primitive", &["t*D + t^2"], "content"),
        ("gcd", &["x^2 - 1", "x + 1"], "gcd"),
    ] {
        let run = gcrd(&[&[command, "--json"], operators].concat(), b"");
        assert!(!results(&run)[0][field].is_null(), "{command}: {}", run.errors);
    }
}

#[test]
fn bad_input_exits_with_2_and_names_the_cause() {
    for (arguments, cause) in [
        (&["find", "D", ""][..], "operator 2: there is no operator"),
        (&["find", "D", "t - t"], "operator 2 is zero"),
        (&["find", "Dx", "D + t"], "operator 2: `t` is a second variable"),
        (&["find", "D"], "two or more"),
        (&["find", "D", "D", "--tol", "-1"], "tol must be"),
        (&["find", "D", "D", "--timeout", "nan"], "seconds"),
        (&["find", "D", "D", "--reconstruction", "weighted"], "svd method only"),
        (&["find", "--file", "no such file"], "no such file"),
        (&["lclm", "D"], "takes 2 operators"),
        (&["gcd", "D", "t"], "not a polynomial"),
        (&["profile", "D", "D", "--tol", "1"], "neither --tol"),
    ] {
        let run = gcrd(arguments, b"");
        assert!(run.code == Some(2) && run.output.is_empty(), "{arguments:?}");
        assert!(run.errors.contains(cause), "{arguments:?}: {}", run.errors);
    }
}

#[test]
fn a_batch_goes_on_past_bad_lines() {
    let lines = [
        (
            r#"{"id": 123456789012345678901234567890, "operators": ["D", [[0], [2]]], "order": 1.0, "tol": null}"#,
            "found",
        ),
        (r#"{"id": "b", "operators": ["D", "D"], "tolerance": 1}"#, "unknown field `tolerance`"),
        (r#"{"operators": ["D", "D +"]}"#, "operator 2: the text ends"),
        (r#"{"operators": ["D", [1, 2]]}"#, "operator 2 must be"),
        (r#"{"operators": ["D", [[1e-999], [1]]]}"#, "range of double"),
        (r#"{"operators": ["D", "D"], "norm": "max"}"#, "unknown norm `max`"),
        (r#"{"operators": ["D","#, "on one line (line 7,"),
        (r#"[1]"#, "one JSON object"),
        (r#"{"operators": ["D", "D + 1"]}"#, "coprime"),
    ];
    let run = gcrd(&["batch"], lines.map(|line| line.0).join("\n").as_bytes());
    assert_eq!((run.code, results(&run).len()), (Some(2), lines.len()));
    for (result, (_, expected)) in run.output.lines().zip(lines) {
        assert!(result.contains(expected), "{result}");
    }
    assert!(
        run.output.starts_with(r#"{"id":123456789012345678901234567890,"#)
            && results(&run)[1]["id"] == "b"
    );
}

#[test]
fn batch_results_depend_on_neither_threads_nor_encoding() {
    let solved = |jobs: &str, bytes: &[u8]| {
        let mut all = results(&gcrd(&["batch", "-", "--jobs", jobs], bytes));
        all.iter_mut().for_each(|result| result["seconds"] = Value::Null);
        all
    };
    let text = problems(200);
    let expected = solved("1", text.as_bytes());
    assert_eq!(expected.len(), 200);
    for (id, result) in expected.iter().enumerate() {
        assert!(result["id"] == id && result["order"] == 1 + id % 2);
    }
    let wide: Vec<u8> = format!("\u{feff}{}", text.replace('\n', "\r\n\r\n"))
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for bytes in [
        text.as_bytes(),
        &wide,
        &wide[2..],
        format!("\u{feff}{}", text.replace('\n', "\r")).as_bytes(),
    ] {
        assert_eq!(solved("3", bytes), expected);
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gcrd"));
    command.arg("batch").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(problems(3).as_bytes()).unwrap();
    let result = child.wait_with_output().unwrap();
    assert!(result.status.success() && result.stderr.is_empty());
}

#[test]
fn oversized_input_is_refused() {
    let long = "D + ".repeat(2 << 20);
    assert!(gcrd(&["show", "--file", "-"], long.as_bytes()).errors.contains("limit of 4 MiB"));
    let run = gcrd(&["batch"], format!("{{{long}\n{}", problems(1)).as_bytes());
    assert!(
        results(&run)[0]["message"].as_str().unwrap().contains("limit of 4 MiB")
            && results(&run)[1]["status"] == "found"
    );
}

#[test]
fn values_and_plots_go_to_files() {
    let directory = tempfile::tempdir().unwrap();
    let arguments = [
        "solutions",
        "Dx^2 - 1",
        "Dx + 1",
        "--interval",
        "-1",
        "1",
        "--points",
        "3",
        "--csv",
        "y.csv",
        "--svg",
        "y.svg",
    ];
    assert_eq!(common::run(directory.path(), &arguments, b"").code, Some(0));
    let arguments = ["profile", "D^2 - 1", "D^2 + D", "--svg", "p.svg"];
    assert_eq!(common::run(directory.path(), &arguments, b"").code, Some(0));
    let read = |name: &str| std::fs::read_to_string(directory.path().join(name)).unwrap();
    assert!(read("y.csv").starts_with("x,y1\n-1.0,2.7182818284"));
    assert!(read("y.svg").contains("<polyline") && read("p.svg").contains("widest gap"));
}

#[test]
fn a_hint_advises_only_what_helps() {
    let hint = |arguments: &[&str]| {
        let run = gcrd(&[&["find"], arguments].concat(), b"");
        let advice =
            run.output.split_once("To get it, use ").map(|parts| parts.1.trim().to_owned());
        (advice, run.errors)
    };
    assert_eq!(hint(&["0.001*D + 1", "0.001*D - 1"]).0, None);
    assert_eq!(hint(&["D - 1e-320/3", "3.0*D - 1e-320"]).0.unwrap(), "--order 1.");
    let typed = hint(&["theta^2 - 1.001*theta + t", "theta^2 - 1.0014*theta + t", "--digits", "6"]);
    assert_eq!(typed.0.unwrap(), "--digits 4.");
    let (advice, notes) =
        hint(&["D^2 + 0.001*t*D - 1", "D^2 - 1", "--tol", "1e-9", "--support", "sparse"]);
    assert!(advice.unwrap().starts_with("--tol ") && notes.contains("wipes out"), "{notes}");
}

#[test]
fn exact_data_get_exact_answers() {
    let solve =
        |arguments: &[&str]| results(&gcrd(&[arguments, &["--json"]].concat(), b"")).remove(0);
    let divisor = "(123456789012345678901*t*D - 7)";
    let long = solve(&["find", &format!("(D + 1)*{divisor}"), &format!("(t*D/2 + 3)*{divisor}")]);
    assert_eq!(long["exact"]["gcrd"], json!([["-7"], ["0", "123456789012345678901"]]));
    assert_eq!(
        (&long["tol"], &long["exact"]["cofactors"][1]["denominator"]),
        (&json!(0.0), &json!(["2"]))
    );
    assert_eq!(solve(&["find", "(D - 1)^12", "10*D - 11"])["status"], "coprime");
    assert_eq!(
        solve(&["find", "D - 0.1", "10*D - 1", "--exact"])["exact"]["gcrd"],
        json!([["-1"], ["10"]])
    );
    assert_eq!(solve(&["find", "D - 1", "D^2 - 1", "--norm", "relative"])["exact"], Value::Null);
    assert_eq!(
        solve(&["product", "D/3", "t"])["exact"]["operator"],
        json!([["1/3"], ["0", "1/3"]])
    );
    assert_eq!(solve(&["primitive", "(2*t + 4)*(D + t)"])["exact"]["content"], json!(["4", "2"]));

    let scaled = solve(&["find", "10^772*(D + 3)", "D^2 - 9"]);
    assert_eq!(scaled["gcrd"], json!([[3.0], [1.0]]));
    assert!(scaled["notes"][0].as_str().unwrap().contains("a multiple"));
    let beyond = solve(&["find", "D + 10^772", "2*D + 2*10^772"]);
    assert_eq!(
        (&beyond["status"], &beyond["order"], &beyond["gcrd"]),
        (&json!("found"), &json!(1), &Value::Null)
    );
    assert!(beyond.as_object().unwrap().keys().eq(scaled.as_object().unwrap().keys()));

    let line = r#"{"operators": [[["-22/7"], [1]], [[-22], [7]]]}"#;
    assert_eq!(
        results(&gcrd(&["batch"], line.as_bytes()))[0]["exact"]["gcrd"],
        json!([["-22"], ["7"]])
    );
    assert_eq!(gcrd(&["lclm", "D", "D + t", "--timeout", "0"], b"").code, Some(1));
}

#[test]
fn small_integers_are_recognized_and_other_numbers_are_not() {
    let recognized = |divisor: &str| {
        let pair = [format!("(D + 1)*({divisor})"), format!("(t*D + 2)*({divisor})")];
        let result = results(&gcrd(
            &["find", &pair[0], &pair[1], "--digits", "7", "--recognize", "--json"],
            b"",
        ))
        .remove(0);
        assert_eq!(result["order"], 1);
        result["recognized"].clone()
    };
    assert_eq!(recognized("(t + 0.1428571)*D + 3.666667"), json!([["77"], ["3", "21"]]));
    assert_eq!(recognized("(t + 1.414214)*D + 2.718282"), Value::Null);
}

#[test]
fn a_batch_may_be_one_json_array() {
    let text = "[\n {\"id\": \"],\\\"\",\n  \"operators\": [\"Dx*x\", \"Dx\"], \"commutative\": true},\n {\"operators\": []}, 7\n]";
    let all = results(&gcrd(&["batch"], text.as_bytes()));
    assert_eq!((all.len(), &all[0]["id"], &all[0]["order"]), (3, &json!("],\""), &json!(1)));
    assert_eq!((&all[1]["line"], &all[2]["status"]), (&json!(4), &json!("error")));
}

#[test]
fn a_plot_follows_every_wave_of_a_single_operator() {
    let directory = tempfile::tempdir().unwrap();
    let plot = |arguments: &[&str]| {
        common::run(directory.path(), &[&["solutions", "--svg", "y.svg"], arguments].concat(), b"")
    };
    assert_eq!(plot(&["D^2 + 1.5"]).code, Some(0));
    assert_eq!(plot(&["D^2 + 10000", "--interval", "0", "12.5"]).errors, "");
    let svg = std::fs::read_to_string(directory.path().join("y.svg")).unwrap();
    assert!(svg.lines().any(|line| line.matches(',').count() > 10 * 199));
    assert!(plot(&["D^2 + 10^6", "--interval", "0", "12.5"]).errors.contains("too fast"));
    assert!(plot(&["D^2 + 1.5", "--timeout", "0"]).errors.contains("stopped"));
}

#[test]
fn an_array_that_is_cut_off_is_refused() {
    let item = r#"{"operators": ["D", "D"]}"#;
    for (text, count) in [
        (format!("[{item}"), 1),
        (format!("[{item},\n{item},"), 2),
        (format!("[{item}, {{\"id"), 1),
    ] {
        let run = gcrd(&["batch"], text.as_bytes());
        assert!(run.code == Some(2) && run.errors.contains("array is cut off"), "{text}");
        assert_eq!(results(&run).len(), count);
    }
    assert!(
        gcrd(&["batch"], format!("[{item} {item}]").as_bytes()).errors.contains("array is broken")
    );
    assert_eq!(results(&gcrd(&["batch"], format!("[{item}]\n[{item}]\n").as_bytes())).len(), 2);
}

#[test]
fn each_item_of_an_array_gets_one_line() {
    let text = b"[{\"id\": {\r\n \"a\": [1,\n 2]},\n\"operators\": [\"D\xb2\", \"D\"]}]";
    let all = results(&gcrd(&["batch"], text));
    assert_eq!((all.len(), &all[0]["id"], &all[0]["order"]), (1, &json!({"a": [1, 2]}), &json!(1)));
}

#[test]
fn a_file_may_be_standard_output() {
    let directory = tempfile::tempdir().unwrap();
    let run = |flags: &[&str]| {
        common::run(directory.path(), &[&["solutions", "D", "--points", "2"], flags].concat(), b"")
    };
    let table = run(&["--csv", "-"]);
    assert_eq!(table.output, "t,y1\n-1.0,1.0\n1.0,1.0\n");
    assert!(table.errors.contains("Solution 1") && run(&["--svg", "-"]).output.starts_with("<svg"));
    assert_eq!(run(&["--csv", "-", "--json"]).code, Some(2));
    assert_eq!(directory.path().read_dir().unwrap().count(), 0);
}

#[cfg(unix)]
#[test]
fn a_failed_write_leaves_the_old_file_whole() {
    let directory = tempfile::tempdir().unwrap();
    let (file, link) = (directory.path().join("y.csv"), directory.path().join("link.csv"));
    std::fs::write(&file, "old").unwrap();
    std::os::unix::fs::symlink(&file, &link).unwrap();
    let write = |blocks: &str| {
        let script =
            format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" solutions D+1 --csv link.csv");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_gcrd")]).current_dir(directory.path());
        (shell.output().unwrap().status.code(), std::fs::read_to_string(&file).unwrap())
    };
    assert_eq!(write("1"), (Some(1), "old".to_owned()));
    let (code, contents) = write("1000");
    assert!(code == Some(0) && contents.lines().count() == 202 && link.is_symlink());
    assert_eq!(directory.path().read_dir().unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn a_stream_is_written_in_place_and_a_file_keeps_its_owner() {
    use std::os::unix::fs::{MetadataExt, chown};

    let directory = tempfile::tempdir().unwrap();
    let log = directory.path().join("log");
    let run = |ending: &str| {
        let script = format!("exec \"$0\" solutions D --points 2 --csv {ending}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_gcrd")]).current_dir(directory.path());
        (shell.output().unwrap().status.code(), std::fs::read_to_string(&log).unwrap())
    };
    for ending in ["/dev/stdout >> log", "/dev/stderr 2>> log", "/dev/fd/3 3>> log"] {
        std::fs::write(&log, "old\n").unwrap();
        let (code, contents) = run(ending);
        assert!(code == Some(0) && contents.starts_with("old\nt,y1\n"), "{ending}: {contents}");
    }
    let (_, contents) = run("/dev/stdout > log");
    assert!(contents.starts_with("t,y1\n") && contents.contains("GCRD: D"), "{contents}");
    assert_eq!(run("log --svg ./log"), (Some(2), contents));

    // Only root can give the file away; for others it stays theirs.
    let _ = chown(&log, Some(1234), Some(1234));
    let owner = || log.metadata().map(|file| (file.uid(), file.gid())).unwrap();
    let before = owner();
    assert_eq!((run("log").1.lines().count(), owner()), (3, before));
}

#[test]
fn parameters_and_initial_values_come_as_flags() {
    let arguments = [
        "solutions",
        "a(n+2) = p*a(n+1) + q*a(n)",
        "--set",
        "p=1,q=1",
        "--initial",
        "-1",
        "--initial",
        "2",
    ];
    let table = gcrd(&[&arguments[..], &["--terms", "4", "--csv", "-"]].concat(), b"");
    assert_eq!(
        table.output,
        "n,y1,y2,solution\n0,1.0,0.0,-1\n1,0.0,1.0,2\n2,1.0,1.0,1\n3,1.0,2.0,3\n"
    );
    let twice = gcrd(&["show", "D - k", "--set", "k=1", "--set", "k=2"], b"");
    assert!(twice.code == Some(2) && twice.errors.contains("has a value already"));
}

#[test]
fn the_name_of_a_file_is_no_operator() {
    assert!(gcrd(&["find", "Cargo.toml"], b"").errors.contains("write --file Cargo.toml"));
}

#[test]
fn a_table_notes_aliasing_and_a_plot_takes_logarithms() {
    let table = |points| gcrd(&["solutions", "D^2 + 10^6", "--points", points, "--csv", "-"], b"");
    assert!(table("200").errors.contains("too fast") && !table("9000").errors.contains("too fast"));
    let plot = |terms| {
        gcrd(&["solutions", "Sn - 2, a(0) = 1", "--terms", terms, "--svg", "-"], b"").output
    };
    assert!(!plot("8").contains("1e") && plot("2000").contains("1e600"));
}

#[test]
fn a_covariance_comes_from_json_or_from_files() {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("table.csv"), "# saved by NumPy\r\n1e-4,0\r\n0 0\r\n")
        .unwrap();
    let find = |more: &[&str]| {
        let arguments = [&["find", "D + 1.0", "D + 1.02", "--json", "--covariance"], more].concat();
        common::run(directory.path(), &arguments, b"[[1e-4, 0], [0, 0]]")
    };
    for run in [
        find(&["@table.csv", "--covariance", "@-"]),
        find(&["[[[1e-4, 0], [0, 0]], [[1e-4, 0], [0, 0]]]"]),
    ] {
        assert!((results(&run)[0]["statistics"]["chi2"].as_f64().unwrap() - 2.0).abs() < 1e-9);
    }
    std::fs::write(directory.path().join("table.csv"), "1 0\n0 nan\n").unwrap();
    assert!(
        find(&["@table.csv"]).errors.contains("table.csv: line 2: `nan` is not a finite number")
    );
}
