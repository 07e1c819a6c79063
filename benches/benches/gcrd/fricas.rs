//! FriCAS's exact `rightGcd` and `factor`, timed inside its own process by a compiled loop.

use std::io::Write;
use std::process::{Command, Stdio};

use gcrd::exact::Operator;

/// A computation in FriCAS.
struct Task {
    /// The ring of the coefficients.
    ring: &'static str,
    definitions: &'static str,
    /// The timed expression, which gives an integer from the list `a` of the operators.
    call: &'static str,
    /// The seconds after which FriCAS is stopped.
    patience: &'static str,
}

const GCRD: Task =
    Task { ring: "INT", definitions: "", call: "degree rightGcd(a.1, a.2)", patience: "120" };

/// Factoring by van Hoeij's algorithm. The older package `LODOF` is faster, but leaves Bessel · Airy whole.
const FACTOR: Task = Task {
    ring: "EXPR INT",
    definitions: "over(p : SUP F, roots : List F) : Factored SUP F == factor(p, roots)$ExpressionFactorPolynomial(INT, F)",
    call: "#factor(a.1, over, [])$LODOF2(t, 0)",
    patience: "30",
};

pub(crate) fn is_installed() -> bool {
    Command::new("fricas").arg("--version").output().is_ok()
}

/// The mean time for the GCRD of a `pair` in integers, in milliseconds.
pub(crate) fn time(pair: &[Operator; 2], quick: bool) -> Option<f64> {
    Some(timed(&GCRD, pair, quick)?.0)
}

/// The mean time for all factors of one operator, in milliseconds, and their number.
pub(crate) fn time_factor(operator: &Operator, quick: bool) -> Option<(f64, usize)> {
    timed(&FACTOR, std::slice::from_ref(operator), quick)
}

fn timed(task: &Task, operators: &[Operator], quick: bool) -> Option<(f64, usize)> {
    is_installed().then(|| eprintln!("Timing FriCAS at order {}", operators[0].order()))?;
    let Task { ring, definitions, call, patience } = task;
    let least_seconds = if quick { "0.3" } else { "2.0" };
    let literals = operators.iter().map(literal).collect::<Vec<_>>().join(", ");
    let script = format!(
        ")set output length 200
F := {ring}; P := UP(t, F); L := LODO1(FRAC P)
{definitions}
poly(r : List INT) : FRAC P == (p : P := 0; for j in 1..#r repeat p := p + monomial(r.j::F, (j - 1)::NNI)$P; p::FRAC(P))
build(rows : List List INT) : L == (a : L := 0; for i in 1..#rows repeat a := a + monomial(poly(rows.i), (i - 1)::NNI)$L; a)
fs : List L := [build r for r in [{literals}]];
clock() : INT == integer(GET_-INTERNAL_-RUN_-TIME()$Lisp)
second : INT := integer(SYMBOL_-VALUE(INTERN(\"INTERNAL-TIME-UNITS-PER-SECOND\")$Lisp)$Lisp)
measure(a : List L, least : INT) : List INT == (start := clock(); count : INT := 0; value : INT := 0; while clock() - start <= least repeat (value := {call}; count := count + 1); [clock() - start, count, value])
result := measure(fs, wholePart({least_seconds} * second));
output(concat [\"TIME \", string(result.1), \" \", string(result.2 * second), \" \", string(result.3)])
)quit
"
    );
    // FriCAS's Lisp would otherwise take all of the machine's memory before it collects any.
    let mut child = Command::new("timeout")
        .args(["--signal=KILL", patience, "fricas", "-nosman"])
        .env("GCL_MEM_MULTIPLE", "0.25")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    let mut input = child.stdin.take()?;
    let feeder = std::thread::spawn(move || input.write_all(script.as_bytes()));
    let output = String::from_utf8(child.wait_with_output().ok()?.stdout).ok()?;
    feeder.join().ok()?.ok()?;
    let numbers =
        output.rsplit_once("TIME ")?.1.split_whitespace().map_while(|word| word.parse().ok());
    let [ticks, scale, value]: [f64; 3] = numbers.take(3).collect::<Vec<_>>().try_into().ok()?;
    Some((1e3 * ticks / scale, value as usize))
}

fn literal(operator: &Operator) -> String {
    let list = |items: Vec<String>| format!("[{}]", items.join(", "));
    let row =
        |row: &Vec<_>| list(row.iter().map(ToString::to_string).chain(["0".to_owned()]).collect());
    list(operator.rows().iter().map(row).collect())
}
