//! The description of one setting, from which a front end makes its flag, field or keyword.

use gcrd_notation::Document;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::Error;

/// One entry of [`Settings::ALL`](crate::Settings::ALL).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Setting {
    /// The name of the flag, the JSON field and the Python keyword.
    pub name: &'static str,
    /// What the setting means, in one line.
    pub help: &'static str,
    /// The values that the setting takes.
    pub kind: Kind,
}

/// The values of a setting, as JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// `true` or `false`.
    Switch,
    /// Any number, or a text such as `1/8` that comes to one.
    Number,
    /// A number, 0 or more.
    Seconds,
    /// A whole number below 2³².
    Count,
    /// One of these strings.
    Choice(&'static [&'static str]),
    /// A list of two numbers.
    Pair,
    /// A list with rows of numbers for each operator, or with one number, or for a polynomial a flat list.
    Tables,
    /// An object with a number, or the text of one, for each name.
    Assignments,
    /// A text of equations or numbers, or a list of those.
    Values,
    /// An integer of either sign.
    Integer,
    /// A name in the text of the operators.
    Name,
    /// A list with one matrix for each operator, or one matrix for them all.
    Matrices,
    /// Names or numbers with commas between them, or a list of those.
    Names,
}

impl Kind {
    /// What a value must be, as in "tol must be a number".
    pub fn expected(self) -> &'static str {
        match self {
            Self::Switch => "truth value",
            Self::Number => "number",
            Self::Seconds => "number of seconds, 0 or more",
            Self::Count => "whole number",
            Self::Integer => "whole number of either sign",
            Self::Choice(_) | Self::Name => "string",
            Self::Pair => "pair of numbers",
            Self::Tables => "list of rows for each operator",
            Self::Matrices => "list of square matrices, or one such matrix",
            Self::Names => "list of names or numbers",
            Self::Assignments => "mapping of names to numbers",
            Self::Values => "sequence of numbers, or of values such as y(0) = 1",
        }
    }

    /// The value of the setting `name`; `null` is the default.
    pub(crate) fn read<T: DeserializeOwned + Default>(
        self,
        name: &'static str,
        value: &Value,
    ) -> Result<T, Error> {
        let parsed = match (self, value.as_f64()) {
            _ if value.is_null() => Some(T::default()),
            // Other programs write 2.0 for 2.
            (Self::Count, Some(number)) if f64::from(number as u32) == number => {
                T::deserialize(Value::from(number as u32)).ok()
            }
            (Self::Integer, Some(number)) if f64::from(number as i32) == number => {
                T::deserialize(Value::from(number as i32)).ok()
            }
            (Self::Count | Self::Integer, _) => None,
            (Self::Number, None) => T::deserialize(evaluated(value)).ok(),
            (Self::Pair, _) => {
                let ends = value.as_array().into_iter().flatten().map(evaluated);
                T::deserialize(ends.collect::<Value>()).ok()
            }
            (Self::Matrices, _) if value[0][0].is_number() => {
                T::deserialize(Value::from([value.clone()])).ok()
            }
            (Self::Values | Self::Names, _) => {
                let items = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
                let texts: Option<Vec<String>> = items.iter().map(spelled).collect();
                texts.and_then(|texts| T::deserialize(Value::from(texts.join(", "))).ok())
            }
            _ => T::deserialize(value).ok(),
        };
        parsed.ok_or_else(|| self.refuse(name, value))
    }

    pub(crate) fn refuse(self, setting: &'static str, given: &dyn std::fmt::Display) -> Error {
        Error::Value { setting, expected: self.expected(), given: shortened(&given.to_string()) }
    }
}

/// The double that a text such as `1/8` or `2*pi` comes to. Any other value stays.
fn evaluated(value: &Value) -> Value {
    let mut document = Document::new();
    let is_number = value.as_str().is_some_and(|text| document.read_one(text).is_ok())
        && document.variable().is_none();
    match document.operators() {
        [number] if is_number && number.order() + number.degree() == 0 => {
            number.coefficient(0, 0).into()
        }
        _ => value.clone(),
    }
}

/// A number or a string as text.
pub(crate) fn spelled(value: &Value) -> Option<String> {
    value.as_str().map(str::to_owned).or_else(|| value.as_number().map(ToString::to_string))
}

/// As much of a wrong value as a message shows.
pub(crate) fn shortened(text: &str) -> String {
    text.chars().take(40).collect()
}
