//! One line of a batch.

use std::fmt;

use gcrd_fit::Samples;
use gcrd_notation::{ErrorKind, MOST_INPUT_BYTES};
use serde::de::{Error as _, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use crate::commands::find::FIND;
use crate::input::complex;
use crate::input::fitted::Fitted;
use crate::setting::shortened;
use crate::{Command, Error, Operands, Settings};

/// A JSON error quotes the value at fault, which may be long. Its message is cut after this many bytes.
const MOST_CAUSE_BYTES: usize = 300;

/// The arguments of [`run`](crate::run()), read from a JSON object.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Request {
    /// The JSON text of the field `id`, as given.
    pub id: Option<String>,
    /// The field `command`; `find` by default.
    pub command: &'static Command,
    /// The field `operators`, or for `guess` the field `terms`, or for `fit` the fields `t` and `y`.
    pub operands: Operands,
    /// The other fields.
    pub settings: Settings,
}

impl Request {
    /// Reads one JSON object. `number` is the line's number in its file, for messages.
    pub fn from_line(line: &str, number: usize) -> Result<Self, Error> {
        let fault = |kind, cause: &str, offset| {
            Error::Json(
                gcrd_notation::Error::new(kind, cause, line, offset).starting_at_line(number),
            )
        };
        let place = |raw: &RawValue| raw.get().as_ptr().addr() - line.as_ptr().addr();
        let is_long = line.len() > MOST_INPUT_BYTES;
        let most_bytes = is_long
            .then(|| named_command(line))
            .flatten()
            .map_or(MOST_INPUT_BYTES, Command::most_bytes);
        if line.len() > most_bytes {
            let cause = format!("the line is longer than the limit of {} MiB", most_bytes >> 20);
            return Err(fault(ErrorKind::Limit, &cause, 0));
        }
        if !line.trim_start().starts_with('{') {
            return Err(fault(ErrorKind::Syntax, "expected one JSON object on each line", 0));
        }
        let fields: Fields<'_> = serde_json::from_str(line).map_err(|error| {
            let message = error.to_string();
            let cause = if error.is_eof() {
                "the line ends inside the JSON object; each problem must be on one line"
            } else {
                &message
            };
            let cause = cause.rsplit_once(" at line ").map_or(cause, |parts| parts.0);
            let lines_before = line.split_inclusive('\n').take(error.line().saturating_sub(1));
            let offset =
                lines_before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
            fault(ErrorKind::Syntax, &cause[..cause.floor_char_boundary(MOST_CAUSE_BYTES)], offset)
        })?;
        let Fields { id, command, mut operators, mut terms, t, y, mut settings } = fields;
        let command = match command {
            Some(name) => Command::named(&name).ok_or_else(|| unknown_command(&name))?,
            None => &FIND,
        };
        // `terms` is the data of a command that takes those, and else a setting.
        let is_data =
            |raw: &mut &RawValue| command.takes_terms() && raw.get().starts_with(['[', '"']);
        let data = terms.take_if(is_data);
        if let Some(count) = terms {
            let value = serde_json::from_str(count.get()).unwrap_or_else(|_| count.get().into());
            settings
                .set("terms", &value)
                .map_err(|error| fault(ErrorKind::Syntax, &error.to_string(), place(count)))?;
        }
        let mut operands = command.operands(&settings)?;
        if command.takes_terms() {
            let text = |raw: &RawValue| {
                serde_json::from_str(raw.get()).unwrap_or_else(|_| raw.get().to_owned())
            };
            let texts: Vec<String> =
                data.into_iter().chain(operators.drain(..)).map(text).collect();
            operands.read(&texts.join(" "), None)?;
        }
        match (t, y) {
            (Some(t), Some(y)) if command.takes_samples() => {
                operands.add_samples(
                    samples(t, y)
                        .map_err(|(raw, cause)| fault(ErrorKind::Syntax, cause, place(raw)))?,
                );
            }
            (None, None) => {}
            (Some(raw), _) | (_, Some(raw)) => {
                return Err(fault(
                    ErrorKind::Syntax,
                    "`t` and `y` go together, and with the command `fit`",
                    place(raw),
                ));
            }
        }
        if command.takes_samples()
            && let Some(raw) = operators.first()
        {
            return Err(fault(
                ErrorKind::Syntax,
                "`fit` takes `t` and `y`, and no operators",
                place(raw),
            ));
        }
        for (raw, position) in operators.iter().zip(1..) {
            let is_rows =
                raw.get().strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('['));
            let is_list = raw.get().starts_with('[') && command.accepts("descending");
            if is_rows || is_list || complex::is_object(raw.get()) {
                operands.read_one(raw.get())?;
            } else if let Ok(text) = serde_json::from_str::<String>(raw.get()) {
                operands.read_one(&text)?;
            } else if let Some(fitted) = Fitted::read(raw.get()) {
                operands.add_fitted(fitted)?;
            } else {
                let cause = format!(
                    "operator {position} must be a string, or rows of numbers as in [[0, 1], [1]]"
                );
                return Err(fault(ErrorKind::Syntax, &cause, place(raw)));
            }
        }
        Ok(Self { id: id.map(|id| id.get().to_owned()), command, operands, settings })
    }
}

/// The samples of the fields `t` and `y`; or else the field at fault, and what it must be.
fn samples<'a>(t: &'a RawValue, y: &'a RawValue) -> Result<Samples, (&'a RawValue, &'static str)> {
    let times =
        serde_json::from_str(t.get()).map_err(|_| (t, "`t` must be a list of finite numbers"))?;
    let one = serde_json::from_str(y.get()).map(|record| vec![record]);
    let records: Vec<Vec<Option<f64>>> =
        one.or_else(|_| serde_json::from_str(y.get())).map_err(|_| {
            (y, "`y` must be a list of finite numbers and nulls, or one such list for each record")
        })?;
    Ok(records.into_iter().fold(Samples::new(times), Samples::with_record))
}

/// The command that `line` names. The line may have been cut at the limit.
fn named_command(line: &str) -> Option<&'static Command> {
    Command::named(line.split_once(r#""command""#)?.1.split('"').nth(1)?)
}

fn unknown_command(name: &str) -> Error {
    let names: Vec<&str> = Command::ALL.iter().map(Command::name).collect();
    Error::UnknownChoice { setting: "command", given: shortened(name), choices: names.join(", ") }
}

/// The JSON text of the `id` field of a line that may be a bad problem.
pub fn id_of(line: &str) -> Option<String> {
    #[derive(Deserialize)]
    struct Identified<'a> {
        #[serde(borrow)]
        id: &'a RawValue,
    }
    let identified: Identified<'_> =
        serde_json::from_str(line).ok().filter(|_| line.trim_start().starts_with('{'))?;
    Some(identified.id.get().to_owned())
}

/// The operators stay text, so that no number in them is rounded.
#[derive(Default)]
struct Fields<'a> {
    id: Option<&'a RawValue>,
    command: Option<String>,
    operators: Vec<&'a RawValue>,
    terms: Option<&'a RawValue>,
    t: Option<&'a RawValue>,
    y: Option<&'a RawValue>,
    settings: Settings,
}

impl<'a> Deserialize<'a> for Fields<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'a> Visitor<'a> for Fields<'a> {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a JSON object")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut map: M) -> Result<Self, M::Error> {
        let mut seen: Vec<String> = Vec::new();
        while let Some(name) = map.next_key::<String>()? {
            match name.as_str() {
                _ if seen.contains(&name) => {
                    return Err(M::Error::custom(format!("duplicate field `{name}`")));
                }
                "id" => self.id = map.next_value()?,
                "command" => self.command = map.next_value()?,
                "operators" => self.operators = map.next_value()?,
                "terms" => self.terms = map.next_value()?,
                "t" => self.t = map.next_value()?,
                "y" => self.y = map.next_value()?,
                _ => self.settings.set(&name, &map.next_value()?).map_err(M::Error::custom)?,
            }
            seen.push(name);
        }
        let command = self.command.as_deref().and_then(Command::named);
        let is_whole = command.is_some_and(|command| !command.takes_operators())
            || seen.iter().any(|name| name == "operators");
        if is_whole { Ok(self) } else { Err(M::Error::missing_field("operators")) }
    }
}
