//! FriCAS's exact `rightGcd`, timed inside its own process by a compiled loop.

use std::io::Write;
use std::process::{Command, Stdio};

use gcrd::exact::Operator;

/// FriCAS is stopped after this many seconds for one size.
const PATIENCE: &str = "120";

pub(crate) fn is_installed() -> bool {
    Command::new("fricas").arg("--version").output().is_ok()
}

/// The mean time for a `pair` in integers, in milliseconds.
pub(crate) fn time(pair: &[Operator; 2], quick: bool) -> Option<f64> {
    is_installed().then(|| eprintln!("Timing FriCAS at order {}", pair[0].order()))?;
    let (least_seconds, first, second) =
        (if quick { "0.3" } else { "2.0" }, literal(&pair[0]), literal(&pair[1]));
    let script = format!(
        ")set output length 200
P := UP(t, INT); L := LODO1(FRAC P)
poly(r : List INT) : FRAC P == (p : P := 0; for j in 1..#r repeat p := p + monomial(r.j, (j - 1)::NNI)$P; p::FRAC(P))
build(rows : List List INT) : L == (a : L := 0; for i in 1..#rows repeat a := a + monomial(poly(rows.i), (i - 1)::NNI)$L; a)
fs : List L := [build r for r in [{first}]];
gs : List L := [build r for r in [{second}]];
clock() : INT == integer(GET_-INTERNAL_-RUN_-TIME()$Lisp)
second : INT := integer(SYMBOL_-VALUE(INTERN(\"INTERNAL-TIME-UNITS-PER-SECOND\")$Lisp)$Lisp)
measure(a : List L, b : List L, least : INT) : List INT == (start := clock(); count : INT := 0; while clock() - start <= least repeat (for f in a for g in b repeat rightGcd(f, g); count := count + #a); [clock() - start, count])
result := measure(fs, gs, wholePart({least_seconds} * second));
output(concat [\"TIME \", string(result.1), \" \", string(result.2 * second)])
)quit
"
    );
    let mut child = Command::new("timeout")
        .args([PATIENCE, "fricas", "-nosman"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    let mut input = child.stdin.take()?;
    let feeder = std::thread::spawn(move || input.write_all(script.as_bytes()));
    let output = String::from_utf8(child.wait_with_output().ok()?.stdout).ok()?;
    feeder.join().ok()?.ok()?;
    let mut numbers =
        output.rsplit_once("TIME ")?.1.split_whitespace().map(|word| word.parse::<f64>().ok());
    Some(1e3 * numbers.next()?? / numbers.next()??)
}

fn literal(operator: &Operator) -> String {
    let list = |items: Vec<String>| format!("[{}]", items.join(", "));
    let row =
        |row: &Vec<_>| list(row.iter().map(ToString::to_string).chain(["0".to_owned()]).collect());
    list(operator.rows().iter().map(row).collect())
}
