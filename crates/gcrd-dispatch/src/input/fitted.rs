//! A result as an operand: a JSON object with an operator and its `statistics`.

use gcrd_ore::{Algebra, Operator};
use serde::Deserialize;
use serde_json::{Map, Value};

use super::operand::Operand;

/// The fields of such an object, which nothing has checked yet.
pub(crate) struct Fitted(Map<String, Value>);

impl Fitted {
    /// The object of `text`, if that is one with the field `statistics`.
    pub(crate) fn read(text: &str) -> Option<Self> {
        let fields: Map<String, Value> = serde_json::from_str(text).ok()?;
        fields.contains_key("statistics").then_some(Self(fields))
    }

    /// The ring that the result names.
    pub(crate) fn algebra(&self) -> Option<Algebra> {
        let name = self.0.get("algebra")?.as_str()?;
        [Algebra::Differential, Algebra::Shift].into_iter().find(|algebra| algebra.name() == name)
    }

    /// The `operator`, or the `gcrd` of a search, with its covariance; or else what the result lacks.
    pub(crate) fn into_operand(self) -> Result<Operand, &'static str> {
        if self.0.get("status").is_some_and(|status| status == "none") {
            return Err("is a fit that found no equation");
        }
        let table = |value: &Value| Vec::<Vec<f64>>::deserialize(value).ok();
        let rows = self
            .0
            .get("operator")
            .or(self.0.get("gcrd"))
            .and_then(table)
            .ok_or("has no `operator` in rows of numbers")?;
        let covariance = table(&self.0["statistics"]["covariance"])
            .ok_or("has no matrix `covariance` in its `statistics`")?;
        let longest = rows.iter().map(Vec::len).max().unwrap_or(0);
        if rows.len().max(longest) > gcrd_limits::MOST_POWER + 1 {
            return Err("has an order or a degree above the limit");
        }
        let operand = Operand::from(Operator::from_rows(&rows)).with_covariance(covariance);
        Ok(operand.with_row_lengths(rows.iter().map(Vec::len).collect()))
    }
}
