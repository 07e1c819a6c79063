//! What a command has to say: named values, claims and notes. JSON lists all of a view, Python's results are read
//! from that JSON, and text is laid out from the same values. So the three cannot differ.

use gcrd_ore::{Algebra, Operator};
use gcrd_solve::exact::Exact;
use gcrd_solve::{Answer, Norm, Note, Precise, Statistics, Status, Step};
use serde_json::{Map, Value};

use super::item::{AsItem, Item, Role};
use super::printer::Printer;
use crate::json::ToJson;
use crate::json::forms::{OperatorForm, rows};
use crate::output::item::Named;

/// The arithmetic of a value. In JSON, the rounded values stand at the top, and the others under `precise` and `exact`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Section {
    Rounded,
    Precise,
    Exact,
}

/// The named values of one result, and how text lays them out.
pub(crate) struct View<'a> {
    pub(crate) fields: Vec<(Section, &'a str, Item<'a>)>,
    pub(crate) layout: Box<dyn Fn(&mut Printer<'_>) + 'a>,
    pub(crate) notes: Vec<String>,
    /// What the searches tried, if that was asked.
    pub(crate) steps: Vec<&'a Step>,
    /// How well the values of [`Section::Precise`] hold, if there are any.
    pub(crate) accuracy: Option<Accuracy>,
    /// The answer of a search for a right factor, on which a hint may build.
    pub(crate) search: Option<&'a Answer>,
    /// The ring of the result, where that is not the ring of the operands.
    pub(crate) algebra: Option<Algebra>,
    /// Whether the layout writes the notation JSON too, in place of the object.
    pub(crate) lays_out_json: bool,
}

/// The fields of [`Precise`] of these names.
#[derive(Clone, Copy)]
pub(crate) struct Accuracy {
    pub(crate) is_exact: bool,
    pub(crate) residual: f64,
    pub(crate) digits: Option<u32>,
}

impl<'a> View<'a> {
    pub(crate) fn new(layout: impl Fn(&mut Printer<'_>) + 'a) -> Self {
        Self {
            fields: Vec::new(),
            layout: Box::new(layout),
            notes: Vec::new(),
            steps: Vec::new(),
            accuracy: None,
            search: None,
            algebra: None,
            lays_out_json: false,
        }
    }

    /// Adds a value in doubles, or one that has no arithmetic.
    pub(crate) fn with(mut self, name: &'a str, item: Item<'a>) -> Self {
        if let Item::Result(inner) = &item {
            self.steps.extend(&inner.steps);
        }
        self.fields.push((Section::Rounded, name, item));
        self
    }

    /// Adds a value that is plain JSON.
    pub(crate) fn with_json(self, name: &'a str, value: impl Into<Value>) -> Self {
        self.with(name, Item::Json(value.into()))
    }

    /// Adds values in fractions.
    pub(crate) fn with_all(
        mut self,
        section: Section,
        items: impl IntoIterator<Item = Named<'a>>,
    ) -> Self {
        self.fields.extend(items.into_iter().map(|(name, item)| (section, name, item)));
        self
    }

    pub(crate) fn with_notes(mut self, notes: &[impl ToString]) -> Self {
        self.notes.extend(notes.iter().map(ToString::to_string));
        self
    }

    pub(crate) fn get(&self, section: Section, name: &str) -> Option<&Item<'a>> {
        let mut fields = self.fields.iter();
        fields.find_map(|field| (field.0 == section && field.1 == name).then_some(&field.2))
    }

    pub(crate) fn is_exact(&self) -> bool {
        self.fields.iter().any(|(section, ..)| *section == Section::Exact)
    }

    /// The number of this name, if it is there and not null.
    pub(crate) fn number(&self, name: &str) -> Option<f64> {
        let Item::Json(value) = self.get(Section::Rounded, name)? else { return None };
        value.as_f64()
    }

    pub(crate) fn status(&self) -> Option<Status> {
        let Item::Status(status) = self.get(Section::Rounded, "status")? else { return None };
        Some(*status)
    }

    /// The norm of the distance. An exact result has the coefficientwise one.
    pub(crate) fn norm(&self) -> Norm {
        if let Some(Item::Norm(norm)) = self.get(Section::Rounded, "norm") {
            *norm
        } else {
            Norm::Coefficientwise
        }
    }

    pub(crate) fn to_json(&self) -> Value {
        self.to_json_with(&mut rows)
    }

    pub(crate) fn to_json_with(&self, operator: OperatorForm<'_>) -> Value {
        let mut object = |wanted: Section| -> Map<String, Value> {
            let fields = self.fields.iter().filter(|(section, ..)| *section == wanted);
            fields
                .map(|(_, name, item)| ((*name).to_owned(), item.to_json(wanted, operator)))
                .collect()
        };
        let mut result = Value::from(object(Section::Rounded));
        result["notes"] = self.notes.clone().into();
        if let Some(Accuracy { is_exact, .. }) = self.accuracy {
            result["precise"] = object(Section::Precise).into();
            result["precise"]["is_exact"] = is_exact.into();
        }
        if self.is_exact() {
            result["exact"] = object(Section::Exact).into();
        }
        result
    }
}

/// Makes the view of a result `R` in doubles, or of the exact result `E` that `R` is rounded from. So a command
/// declares each of its fields once.
pub(crate) struct Viewer<'a, E, R> {
    /// The result in doubles; `None` where no multiple of an exact result fits them. The rounded values are then
    /// null.
    pub(crate) rounded: Option<&'a R>,
    pub(crate) exact: Option<&'a Exact<E, R>>,
    pub(crate) view: View<'a>,
}

impl<'a, E, R> Viewer<'a, E, R> {
    pub(crate) fn of_rounded(rounded: &'a R) -> Self {
        Self { rounded: Some(rounded), exact: None, view: View::new(|_| {}) }
    }

    pub(crate) fn of_exact(exact: &'a Exact<E, R>) -> Self {
        Self { rounded: exact.rounded.as_ref(), exact: Some(exact), view: View::new(|_| {}) }
    }

    /// Adds a value that both forms of the result have.
    pub(crate) fn with(self, name: &'a str, item: Item<'a>) -> Self {
        Self { view: self.view.with(name, item), ..self }
    }

    /// Adds the status: that of the exact result, or else the one that `part` reads.
    pub(crate) fn status(self, part: fn(&R) -> Status) -> Self {
        let status = self.exact.map(|exact| exact.status).or(self.rounded.map(part));
        self.with("status", Item::Status(status.unwrap_or(Status::Undecided)))
    }

    /// Adds an order or a degree, which is known also where doubles do not hold the result.
    pub(crate) fn size(
        self,
        name: &'a str,
        of_rounded: fn(&R) -> usize,
        of_exact: fn(&E) -> usize,
    ) -> Self {
        let size = self.exact.map(|found| of_exact(&found.exact)).or(self.rounded.map(of_rounded));
        self.with(name, Item::Json(size.into()))
    }

    /// Adds the value that `part` borrows from the rounded result.
    pub(crate) fn field<T: AsItem + ?Sized + 'a>(self, name: &'a str, part: fn(&R) -> &T) -> Self {
        self.item(name, |rounded| part(rounded).item())
    }

    /// Adds the value that `make` computes from the rounded result.
    pub(crate) fn item(self, name: &'a str, make: impl FnOnce(&'a R) -> Item<'a>) -> Self {
        let without_doubles = || match name {
            "distance" | "tol" => Item::Json(0.0.into()),
            "norm" => Item::Norm(Norm::Coefficientwise),
            _ => Item::Json(Value::Null),
        };
        let item = self.rounded.map_or_else(without_doubles, make);
        self.with(name, item)
    }

    /// Adds the notes: those of the exact result, or else those that `part` borrows.
    pub(crate) fn notes(mut self, part: fn(&R) -> &[Note]) -> Self {
        let notes = self.exact.map(|exact| &exact.notes[..]).or(self.rounded.map(part));
        self.view = self.view.with_notes(notes.unwrap_or_default());
        self.with("notes", Item::Json(Value::Null))
    }

    /// Adds the statistics that `part` borrows with their factor, if the data were measured.
    pub(crate) fn statistics(
        self,
        role: Role,
        part: impl FnOnce(&'a R) -> (&'a Option<Statistics>, &'a Operator),
    ) -> Self {
        let Some((Some(statistics), factor)) = self.rounded.map(part) else { return self };
        self.with("statistics", Item::Statistics(statistics, factor, role))
    }

    /// Adds the bound of a proof of the nearest, if one was asked for.
    pub(crate) fn lower_bound(self, part: impl FnOnce(&R) -> Option<f64>) -> Self {
        let Some(bound) = self.rounded.and_then(part) else { return self };
        self.with("lower_bound", Item::Json(bound.into()))
    }

    /// Adds the steps of a search, if they were asked for.
    pub(crate) fn steps(mut self, part: fn(&R) -> &Option<Vec<Step>>) -> Self {
        let Some(Some(steps)) = self.rounded.map(part) else { return self };
        self.view.steps.extend(steps);
        self.with("steps", Item::Json(steps.to_json()))
    }

    /// Adds the values of the long numbers that `part` borrows, if there are any.
    pub(crate) fn precise<T: 'a, const COUNT: usize>(
        mut self,
        part: fn(&R) -> &Option<Precise<T>>,
        values: impl FnOnce(&'a Precise<T>) -> [Named<'a>; COUNT],
    ) -> Self {
        let Some(Some(precise)) = self.rounded.map(part) else { return self };
        let Precise { is_exact, residual, digits, .. } = *precise;
        self.view.accuracy = Some(Accuracy { is_exact, residual, digits });
        Self { view: self.view.with_all(Section::Precise, values(precise)), ..self }
    }

    /// Adds the values of the exact result, if there is one.
    pub(crate) fn exact<const COUNT: usize>(
        self,
        values: impl FnOnce(&'a E) -> [Named<'a>; COUNT],
    ) -> Self {
        let items = self.exact.map(|found| values(&found.exact)).into_iter().flatten();
        Self { view: self.view.with_all(Section::Exact, items), ..self }
    }

    /// The view, which `layout` prints as text.
    pub(crate) fn laid_out(self, layout: impl Fn(&mut Printer<'_>) + 'a) -> View<'a> {
        View { layout: Box::new(layout), ..self.view }
    }
}
