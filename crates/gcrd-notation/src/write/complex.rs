//! Operators with complex coefficients to text.

use gcrd_exact as exact;
use gcrd_ore::{ComplexOperator, Operator};

use super::number::{self, Number};
use super::{Notation, Writer, json_row, list, sum};

/// The rows of the real part and of the imaginary part.
type Parts = [Vec<Vec<Number>>; 2];

impl Writer {
    /// One complex operator, on one line. In JSON it is an object with the rows `re` and `im`, which the commands read,
    /// but a [`Document`](crate::Document) does not.
    pub fn complex_operator(&self, operator: &ComplexOperator) -> String {
        self.complex_rows(self.float_parts(operator))
    }

    /// One exact complex operator, as for [`Writer::complex_operator`].
    pub fn exact_complex_operator(&self, operator: &exact::ComplexOperator) -> String {
        self.complex_rows([operator.re(), operator.im()].map(|part| self.exact_rows(part)))
    }

    /// A complex polynomial, which is an operator of order 0. This is internal to `gcrd`.
    #[doc(hidden)]
    pub fn complex_polynomial(&self, polynomial: &ComplexOperator) -> String {
        self.complex_row(self.float_parts(polynomial))
    }

    /// An exact complex polynomial, which is an operator of order 0. This is internal to `gcrd`.
    #[doc(hidden)]
    pub fn exact_complex_polynomial(&self, polynomial: &exact::ComplexOperator) -> String {
        self.complex_row([polynomial.re(), polynomial.im()].map(|part| self.exact_rows(part)))
    }

    fn float_parts(&self, operator: &ComplexOperator) -> Parts {
        <[Operator; 2]>::from(operator.clone().into_parts()).map(|part| self.float_rows(&part))
    }

    fn complex_rows(&self, parts: Parts) -> String {
        let parts = padded(parts);
        match self.notation {
            Notation::Json => object(parts.map(|rows| list(rows.iter().map(|row| json_row(row))))),
            _ => self.rows(&self.joined(parts)),
        }
    }

    fn complex_row(&self, parts: Parts) -> String {
        let parts = padded(parts);
        match self.notation {
            Notation::Json => object(parts.map(|rows| json_row(&rows[0]))),
            _ => self.row(&self.joined(parts)[0]),
        }
    }

    /// Each coefficient as one factor, from parts of one shape.
    fn joined(&self, [re, im]: Parts) -> Vec<Vec<Number>> {
        let row = |(re, im): (Vec<Number>, Vec<Number>)| {
            re.into_iter().zip(im).map(|(re, im)| self.complex_number(re, im)).collect()
        };
        re.into_iter().zip(im).map(row).collect()
    }

    fn complex_number(&self, re: Number, im: Number) -> Number {
        if im.is_zero() {
            return re;
        }
        let unit = match self.notation {
            Notation::Latex if self.variable == "i" => r"\mathrm{j}",
            Notation::Latex => r"\mathrm{i}",
            _ => "I",
        };
        let magnitude = match &im.magnitude[..] {
            "1" => unit.to_owned(),
            factor => format!("{factor}{}{unit}", self.times()),
        };
        if re.is_zero() {
            return Number { magnitude, ..im };
        }
        let both = sum(vec![(re.is_negative, re.magnitude), (im.is_negative, magnitude)]);
        Number { is_negative: false, magnitude: self.bracketed(&both) }
    }
}

/// Both parts in one shape, with at least one coefficient in each row.
fn padded(mut parts: Parts) -> Parts {
    let height = parts[0].len().max(parts[1].len()).max(1);
    parts.iter_mut().for_each(|rows| rows.resize_with(height, Vec::new));
    for i in 0..height {
        let length = parts[0][i].len().max(parts[1][i].len()).max(1);
        let zero = || number::float(0.0, Notation::Text);
        parts.iter_mut().for_each(|rows| rows[i].resize_with(length, zero));
    }
    parts
}

fn object([re, im]: [String; 2]) -> String {
    format!(r#"{{"re": {re}, "im": {im}}}"#)
}
