use gcrd_solve::{Algebra, Method, Norm, Options, Reconstruction, Support};

use crate::Error;

const NORMS: [(&str, Norm); 3] = [
    ("relative", Norm::Relative),
    ("absolute", Norm::Absolute),
    ("coefficientwise", Norm::Coefficientwise),
];
const ALGEBRAS: [(&str, Algebra); 2] =
    [("differential", Algebra::Differential), ("shift", Algebra::Shift)];
const SUPPORTS: [(&str, Support); 3] =
    [("degrees", Support::Degrees), ("dense", Support::Dense), ("sparse", Support::Sparse)];
const RECONSTRUCTIONS: [(&str, Reconstruction); 2] =
    [("first-row", Reconstruction::FirstRow), ("weighted", Reconstruction::Weighted)];

/// The settings of a problem under their names in JSON, on the command line and in Python.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// See [`Options::with_tolerance`].
    pub tol: Option<f64>,
    /// See [`Options::with_order`].
    pub order: Option<usize>,
    /// See [`Options::with_digits`].
    pub digits: Option<u32>,
    /// `relative`, `absolute` or `coefficientwise`.
    pub norm: Option<String>,
    /// `degrees`, `dense` or `sparse`.
    pub support: Option<String>,
    /// `certified` or `svd`.
    pub method: Option<String>,
    /// For `svd`: `first-row` or `weighted`.
    pub reconstruction: Option<String>,
    /// `differential` or `shift`.
    pub algebra: Option<String>,
    /// Whether decimals count as the fractions that they spell.
    pub exact: bool,
    /// See [`Options::with_recognize`].
    pub recognize: bool,
    /// See [`Options::with_explain`].
    pub explain: bool,
}

impl Settings {
    /// Whether a problem with these settings is exact, if its numbers are `written_exactly` or not.
    pub fn is_exact(&self, written_exactly: bool) -> bool {
        (self.exact || written_exactly) && self.inexact_setting().is_none()
    }

    fn inexact_setting(&self) -> Option<&'static str> {
        let given = [
            ("tol", self.tol.is_some()),
            ("order", self.order.is_some()),
            ("digits", self.digits.is_some()),
            ("norm", self.norm.is_some()),
            ("the svd method", self.method.as_deref() == Some("svd")),
        ];
        given.into_iter().find(|setting| setting.1).map(|setting| setting.0)
    }

    /// The ring that is named, if any.
    pub fn algebra(&self) -> Result<Option<Algebra>, Error> {
        choose("algebra", &self.algebra, &ALGEBRAS)
    }

    /// The options that these settings name.
    pub fn to_options(&self) -> Result<Options, Error> {
        let reconstruction = choose("reconstruction", &self.reconstruction, &RECONSTRUCTIONS)?;
        let methods = [
            ("certified", Method::Certified),
            ("svd", Method::Svd(reconstruction.unwrap_or_default())),
        ];
        let method = choose("method", &self.method, &methods)?.unwrap_or_default();
        if reconstruction.is_some() && method == Method::Certified {
            return Err(Error::ReconstructionWithoutSvd);
        }
        if let Some(setting) = self.inexact_setting().filter(|_| self.exact) {
            return Err(Error::ExactWith(setting));
        }
        let options = Options::new()
            .with_recognize(self.recognize)
            .with_explain(self.explain)
            .with_method(method)
            .with_support(choose("support", &self.support, &SUPPORTS)?.unwrap_or_default());
        let options =
            choose("norm", &self.norm, &NORMS)?.into_iter().fold(options, Options::with_norm);
        let options = self.algebra()?.into_iter().fold(options, Options::with_algebra);
        let options = self.tol.into_iter().fold(options, Options::with_tolerance);
        let options = self.order.into_iter().fold(options, Options::with_order);
        Ok(self.digits.into_iter().fold(options, Options::with_digits))
    }
}

fn choose<T: Copy>(
    setting: &'static str,
    given: &Option<String>,
    choices: &[(&str, T)],
) -> Result<Option<T>, Error> {
    let Some(given) = given else { return Ok(None) };
    let unknown = || Error::UnknownChoice {
        setting,
        given: given.chars().take(40).collect(),
        choices: choices.iter().map(|choice| choice.0).collect::<Vec<_>>().join(", "),
    };
    choices.iter().find(|choice| choice.0 == given).map(|choice| Some(choice.1)).ok_or_else(unknown)
}
