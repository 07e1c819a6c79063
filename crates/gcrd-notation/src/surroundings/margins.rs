//! What a line has at its ends, and TeX's tags: text that cannot be split into tokens.

use std::ops::Range;

/// Prompts, and the prefix of a formula in the OEIS. `#` stands for digits.
const PREFIXES: &[&str] = &[
    "sage:",
    "....:",
    "...:",
    ">>>",
    ">>",
    ">",
    "?",
    "gp >",
    "julia>",
    "octave:#>",
    "In [#]:",
    "Out[#]:",
    "In[#]:=",
    "Out[#]=",
    "Out[#]//InputForm=",
    "(%i#)",
    "(%o#)",
    "(#) ->",
    "%# =",
    "%F A#",
];

/// How lines begin that hold no formula: those around a transfer function, and the head of an OEIS page.
const CAPTIONS: &[&str] = &[
    "Continuous-time transfer function",
    "Discrete-time transfer function",
    "Continuous-time zero/pole/gain",
    "Discrete-time zero/pole/gain",
    "Continuous-time model",
    "Discrete-time model",
    "Model Properties",
    "Sample time:",
    "Sampling time:",
    "Transfer function '",
    "<TransferFunction>",
    "Inputs (#):",
    "Outputs (#):",
    "Search: ",
    "Showing #-",
];

/// What Wikipedia wraps a formula in, with a closing brace.
const DISPLAY: &str = r"{\displaystyle";

const TAGS: &[&str] = &[r"\tag{", r"\tag*{", r"\label{"];

/// What the whole text says of its lines.
pub(super) struct Margins {
    is_tex: bool,
    /// Whether `...` is Python's prompt. Elsewhere it stands for terms that were left out.
    is_python: bool,
    /// Whether the text has the bar of a fraction.
    has_bar: bool,
}

impl Margins {
    pub(super) fn of(text: &str) -> Self {
        let is_command = |after: &str| after.starts_with(|c: char| c.is_ascii_alphabetic());
        let is_tex = text.split('\\').skip(1).any(is_command);
        Self { is_tex, is_python: text.contains(">>>"), has_bar: text.contains("---") }
    }

    /// The pieces of `line` to drop, from left to right.
    pub(super) fn pieces(&self, line: &str) -> Vec<Range<usize>> {
        if let Some(formula) =
            line.trim_end().strip_prefix(DISPLAY).and_then(|rest| rest.strip_suffix('}'))
        {
            let end = DISPLAY.len() + formula.len();
            return vec![0..DISPLAY.len(), end..end + 1];
        }
        // The sampling period, as Python's control package prints it.
        let is_period = self.has_bar && line.starts_with("dt = ");
        if is_period || CAPTIONS.iter().any(|caption| after(caption, line.trim_start()).is_some()) {
            return std::iter::once(0..line.trim_end().len()).collect();
        }
        let start = self.prefix(line).unwrap_or(0);
        let start = start + generating_function(&line[start..]).unwrap_or(0);
        let comment = self.comment(&line[start..]).map(|span| start + span.start..start + span.end);
        let end = comment.as_ref().map_or(line.len(), |comment| comment.start);
        let mut pieces: Vec<_> = Some(0..start).filter(|_| start > 0).into_iter().collect();
        let mut from = start;
        while self.is_tex
            && let Some(tag) = tag(&line[from..end])
        {
            pieces.push(from + tag.start..from + tag.end);
            from += tag.end;
        }
        pieces.extend(comment);
        pieces
    }

    /// The length of the prefix, with one space after it: further ones indent the line.
    fn prefix(&self, line: &str) -> Option<usize> {
        let continuation = Some(&"...").filter(|_| self.is_python);
        let rest = PREFIXES
            .iter()
            .chain(continuation)
            .find_map(|prefix| after(prefix, line.trim_start()))?;
        Some(line.len() - rest.strip_prefix(' ').unwrap_or(rest).len())
    }

    /// The place of a comment in `line`. Outside TeX, `%` may be a remainder or Maple's last result, so a comment
    /// takes two words.
    fn comment(&self, line: &str) -> Option<Range<usize>> {
        let (before, remark) = line.trim_end_matches(['\n', '\r']).split_once('%')?;
        let is_name = remark.starts_with("pi");
        let is_word = |word: &&str| word.len() > 1 && word.chars().all(char::is_alphabetic);
        let is_prose = remark.split_whitespace().take_while(is_word).count() > 1;
        // In TeX, a bare `%` joins the next line.
        let joins = remark.is_empty() && line.ends_with(['\n', '\r']) && !before.ends_with(' ');
        let is_comment = (self.is_tex || is_prose || joins) && !is_name && !before.ends_with('\\');
        let end = if remark.is_empty() { line.len() } else { before.len() + 1 + remark.len() };
        (is_comment && !before.trim().is_empty() && !before.contains('#'))
            .then_some(before.len()..end)
    }
}

/// The length of the OEIS's `G.f. y=A(x) satisfies:`, whose `=` no other label has.
fn generating_function(line: &str) -> Option<usize> {
    let (subject, rest) = line.split_once("satisfies")?;
    let names_series = subject.contains("G.f.") || subject.contains("g.f.");
    names_series.then(|| line.len() - rest.trim_start_matches([':', ' ']).len())
}

/// What follows `pattern` at the start of `text`.
fn after<'a>(pattern: &str, text: &'a str) -> Option<&'a str> {
    let Some((head, tail)) = pattern.split_once('#') else { return text.strip_prefix(pattern) };
    let number = text.strip_prefix(head)?;
    let rest = number.trim_start_matches(|c: char| c.is_ascii_digit());
    rest.strip_prefix(tail).filter(|_| rest.len() < number.len())
}

fn tag(text: &str) -> Option<Range<usize>> {
    let is_tag = |&start: &usize| TAGS.iter().any(|tag| text[start..].starts_with(tag));
    let start = text.match_indices('\\').map(|found| found.0).find(is_tag)?;
    Some(start..start + text[start..].find('}')? + 1)
}
