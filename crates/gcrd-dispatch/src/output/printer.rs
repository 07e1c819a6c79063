//! The values of a view, for people to read. What was cleared of denominators is printed with them again, so that
//! each printed identity is one of the operators as typed.

use gcrd_notation::{Notation, Writer};
use gcrd_ore::{Algebra, Parts};
use gcrd_solve::{Norm, Tidy};

use super::item::{Entry, Item, Numbers, Role};
use super::view::{Section, View};
use crate::task::{Denominators, Task};

pub(crate) fn usual_variable(algebra: Algebra) -> &'static str {
    if algebra == Algebra::Shift { "n" } else { "t" }
}

/// The denominator that the k-th operator of a value is printed with. An exact value has those of the operands
/// already.
#[derive(Clone, Copy)]
pub(crate) enum Over {
    Nothing,
    /// The value stands for operand k, or multiplies the divisor to give it, and so gets its denominator.
    Operand,
    /// The value multiplies operand k, and so takes that denominator as a factor on its right.
    Multiplied,
    /// The k-th polynomial of the value of this name.
    Field(&'static str),
}

/// Collects the readable form of a result, line by line.
pub(crate) struct Printer<'a> {
    pub(crate) task: &'a Task,
    pub(crate) view: &'a View<'a>,
    pub(crate) notation: Notation,
    pub(crate) variable: &'a str,
    pub(crate) writer: Writer,
    tidy: Option<Tidy>,
    pub(crate) text: String,
    /// Notes that concern this notation alone.
    pub(crate) notes: Vec<String>,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(
        task: &'a Task,
        view: &'a View<'a>,
        notation: Notation,
        variable: &'a str,
    ) -> Self {
        let algebra = view.algebra.unwrap_or(task.algebra);
        let writer = Writer::new(notation).with_algebra(algebra).with_variable(variable);
        let (text, notes) = (String::new(), Vec::new());
        Self { task, view, notation, variable, writer, tidy: None, text, notes }
    }

    pub(crate) fn line(&mut self, line: impl AsRef<str>) {
        self.text.extend([line.as_ref(), "\n"]);
    }

    pub(crate) fn lines(&mut self, title: &str, items: Vec<String>) {
        self.line(format!("{title}:"));
        items.iter().for_each(|item| self.line(format!("  {item}")));
    }

    /// Prints the operator of this `name` after its `label`, if there is one.
    pub(crate) fn field(&mut self, label: &str, name: &str, over: Over) {
        self.written(name, over).iter().for_each(|text| self.line(format!("{label}: {text}")));
    }

    /// Prints the operators of this `name` under their `title`.
    pub(crate) fn list(&mut self, title: &str, name: &str, over: Over) {
        self.lines(title, self.written(name, over));
    }

    /// The inner result of this `name`.
    pub(crate) fn inner(&self, name: &str) -> Option<&'a View<'a>> {
        let Item::Result(inner) = self.view.get(Section::Rounded, name)? else { return None };
        Some(inner)
    }

    /// Prints the inner result of this `name` in its own layout.
    pub(crate) fn result(&mut self, name: &str) {
        let Some(inner) = self.inner(name) else { return };
        let outer = std::mem::replace(&mut self.view, inner);
        (inner.layout)(self);
        self.view = outer;
    }

    /// Prints the distance, with its norm and its tolerance.
    pub(crate) fn distance(&mut self) {
        let tolerance =
            self.view.number("tol").map(|tolerance| format!(", tolerance {tolerance:e}"));
        let distance = self.view.number("distance").filter(|&distance| distance != 0.0);
        let distance = distance.map_or("0".to_owned(), |distance| format!("{distance:.5e}"));
        let (norm, tolerance) = (self.view.norm().name(), tolerance.unwrap_or_default());
        self.line(format!("Distance: {distance} ({norm} norm{tolerance})"));
    }

    /// Rounds the doubles that follow to the digits that this distance leaves meaningful. Notations other than
    /// plain text keep every digit, for pasting.
    pub(crate) fn round_for(&mut self, norm: Norm, distance: Option<f64>) {
        let tidy = |distance| {
            let doubles = self.task.complex_doubles().unwrap_or_default();
            Tidy::new(&doubles.iter().map(Parts::moduli).collect::<Vec<_>>(), norm, distance)
        };
        self.tidy = distance.filter(|_| self.notation == Notation::Text).map(tidy);
    }

    /// [Rounds](Self::round_for) for the view's own norm and distance.
    pub(crate) fn round(&mut self) {
        // The distance of measured data counts standard errors, and the condition is the relative size of one.
        let is_measured = self.view.get(Section::Rounded, "statistics").is_some();
        self.round_for(
            self.view.norm(),
            self.view.number(if is_measured { "condition" } else { "distance" }),
        );
    }

    /// Whether the view has long numbers, and all their digits were asked for.
    pub(crate) fn is_precise(&self) -> bool {
        self.view.accuracy.is_some() && self.task.settings.precise
    }

    /// The text of each operator of this `name`, in the best arithmetic that was asked for.
    pub(crate) fn written(&self, name: &str, over: Over) -> Vec<String> {
        let (entries, writer) = self.entries(name, over);
        entries.iter().map(|entry| self.write(entry, &writer)).collect()
    }

    /// The ascending coefficients of each polynomial of this `name`, as text.
    pub(crate) fn coefficients(&self, name: &str, over: Over) -> Vec<Vec<String>> {
        let (entries, writer) = self.entries(name, over);
        let each = |entry: &Entry<'_>| {
            let polynomial = self.rounded(&entry.numerator);
            let constant = |j| polynomial.coefficient(j).polynomial_text(&writer);
            (0..=polynomial.degree()).map(constant).collect()
        };
        entries.iter().map(each).collect()
    }

    /// The text of an `entry`. Its denominator stands on the side on which the command clears them.
    pub(crate) fn write(&self, entry: &Entry<'_>, writer: &Writer) -> String {
        let written = |numbers: &Numbers<'_>, role| match role {
            Role::Operator => self.rounded(numbers).operator_text(writer),
            Role::Polynomial | Role::Number => self.rounded(numbers).polynomial_text(writer),
        };
        let above = written(&entry.numerator, entry.role);
        match entry.denominator.as_ref().map(|below| written(below, Role::Polynomial)) {
            None => above,
            Some(below) if self.task.denominators == Denominators::ClearRight => {
                format!("({above}) * (1/({below}))")
            }
            Some(below) => format!("1/({below}) * ({above})"),
        }
    }

    fn rounded<'n>(&self, numbers: &Numbers<'n>) -> Numbers<'n> {
        self.tidy.as_ref().map_or_else(|| numbers.clone(), |tidy| numbers.tidied(tidy))
    }

    /// The operators of this `name` with the denominators of `over`, none of them constant; and their writer.
    fn entries(&self, name: &str, over: Over) -> (Vec<Entry<'a>>, Writer) {
        let digits = self.view.accuracy.and_then(|accuracy| accuracy.digits);
        let is_shown = |section: &Section| {
            *section != Section::Precise || digits.is_some() || self.is_precise()
        };
        let mut sections =
            [Section::Exact, Section::Precise, Section::Rounded].into_iter().filter(is_shown);
        let Some((section, item)) =
            sections.find_map(|section| Some((section, self.view.get(section, name)?)))
        else {
            return (Vec::new(), self.writer.clone());
        };
        let entries = item.entries().iter().enumerate();
        let restored =
            entries.map(|(index, entry)| self.restored(entry.clone(), section, index, over));
        // Long numbers have the digits of the tolerance, unless all were asked for. Where a decimal would be pasted as
        // a double, or an exact number as a rounded one, it is written as a fraction.
        let writer = match self.notation {
            _ if section != Section::Precise => self.writer.clone(),
            Notation::Sage | Notation::SymPy => self.writer.clone(),
            Notation::Maple | Notation::Mathematica if self.is_precise() => self.writer.clone(),
            _ => self.writer.clone().with_decimals(digits.filter(|_| !self.is_precise())),
        };
        (restored.map(without_constant_denominator).collect(), writer)
    }

    fn restored(
        &self,
        mut entry: Entry<'a>,
        section: Section,
        index: usize,
        over: Over,
    ) -> Entry<'a> {
        let operand = self.task.operands.get(index).filter(|_| section != Section::Exact);
        match (over, operand.and_then(|operand| operand.denominator.as_ref())) {
            (Over::Field(name), _) => {
                let below = self.view.get(section, name).and_then(|item| item.entries().get(index));
                entry.denominator = below.map(|below| below.numerator.clone());
            }
            (Over::Multiplied, Some(typed)) => {
                entry.numerator = entry.numerator.times(typed, self.task.algebra)
            }
            (Over::Operand, Some(typed)) => {
                let restored =
                    entry.denominator.map(|below| below.times(typed, Algebra::Differential));
                entry.denominator = Some(restored.unwrap_or_else(|| entry.numerator.like(typed)));
            }
            _ => {}
        }
        entry
    }
}

fn without_constant_denominator(mut entry: Entry<'_>) -> Entry<'_> {
    if let Some(constant) = entry.denominator.take_if(|below| below.degree() == 0) {
        entry.numerator = entry.numerator.over(&constant);
    }
    entry
}
