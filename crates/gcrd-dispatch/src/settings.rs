//! The one declaration of the options. Flags, JSON fields and Python's keywords derive from it.

use std::time::Duration;

use gcrd_notation::Document;
use gcrd_ore::Operator;
use gcrd_solve::{Algebra, Method, Norm, Options, Proof, Reconstruction, Response, Support};
use serde_json::{Map, Value};

use crate::Error;
use crate::input::uncertainties::Form;
use crate::setting::{Kind, Setting, shortened, spelled};

const NORMS: [&str; 4] = ["relative", "absolute", "coefficientwise", "weighted"];
const SUPPORTS: [&str; 3] = ["degrees", "dense", "sparse"];
const METHODS: [&str; 2] = ["certified", "svd"];
const RECONSTRUCTIONS: [&str; 2] = ["first-row", "weighted"];
const RESPONSES: [&str; 2] = ["continuous", "discrete"];
const ALGEBRAS: [&str; 2] = ["differential", "shift"];

/// Makes the struct, its table and its setter from one list.
macro_rules! settings {
    ($(#[doc = $help:literal] $name:ident: $type:ty = $kind:expr;)*) => {
        /// The settings of a problem under their names in JSON, on the command line and in Python.
        #[derive(Clone, Debug, Default, PartialEq)]
        #[non_exhaustive]
        pub struct Settings {
            $(#[doc = $help] pub $name: $type,)*
            /// How [`Settings::set`] was given the uncertainties, which the public field cannot say.
            pub(crate) uncertainty_forms: Vec<Form>,
        }

        impl Settings {
            /// Every setting.
            pub const ALL: &[Setting] =
                &[$(Setting { name: stringify!($name), help: $help.trim_ascii(), kind: $kind },)*];

            /// Gives the setting of this name a value; `null` is its default.
            pub fn set(&mut self, name: &str, value: &Value) -> Result<(), Error> {
                if name == "uncertainties" {
                    return self.set_uncertainties(value);
                }
                match name {
                    $(stringify!($name) => self.$name = $kind.read(stringify!($name), value)?,)*
                    _ => return Err(Error::UnknownSetting(shortened(name))),
                }
                Ok(())
            }

            /// The names of those that differ from their defaults.
            pub(crate) fn given(&self) -> impl Iterator<Item = &'static str> + use<> {
                let each = [$((stringify!($name), self.$name != <$type>::default()),)*];
                each.into_iter().filter_map(|(name, is_given)| is_given.then_some(name))
            }
        }
    };
}

settings! {
    /// Seek a factor within this distance; for a GCRD, that of highest order (default: the data are exact)
    tol: Option<f64> = Kind::Number;
    /// The order to seek. In place of tol, it gives the nearest common factor however far; for guess, it is the highest
    order: Option<usize> = Kind::Count;
    /// The highest degree of the factor or the equation; for fit, the degree
    degree: Option<usize> = Kind::Count;
    /// The index of the first term (default: as the terms say, or 0)
    offset: Option<i64> = Kind::Integer;
    /// Seek the differential equation of the exponential series, the sum of a(n) t^n / n!
    egf: bool = Kind::Switch;
    /// The standard deviation of the noise in the samples (default: it is estimated)
    sigma: Option<f64> = Kind::Number;
    /// The columns of t and then of each record, by name or number, as "time,U" or "1,3"
    columns: Option<String> = Kind::Names;
    /// The data have this many significant digits, up to 300
    digits: Option<u32> = Kind::Count;
    /// Read decimals as the fractions that they spell, and compute exactly
    exact: bool = Kind::Switch;
    /// The measure of distance (default: relative; coefficientwise with digits or factor; weighted with uncertainties)
    norm: Option<String> = Kind::Choice(&NORMS);
    /// Which coefficients may move (default: degrees)
    support: Option<String> = Kind::Choice(&SUPPORTS);
    /// In place of norm and support: for each operator rows, or one number for all; 0 holds a coefficient fixed
    uncertainties: Option<Vec<Vec<Vec<f64>>>> = Kind::Tables;
    /// Of the coefficients, row after row: one matrix for each operator, or one for all. The result gets error bars
    covariance: Option<Vec<Vec<Vec<f64>>>> = Kind::Matrices;
    /// Reject a factor or a model below this p-value, in place of tol; uncertainties and radii are then standard errors
    level: Option<f64> = Kind::Number;
    /// Compare the frequency response of a fraction with that of the reduced one (default: as s, z or q says)
    response: Option<String> = Kind::Choice(&RESPONSES);
    /// svd is the algorithm of Giesbrecht and Haraldson (default: certified)
    method: Option<String> = Kind::Choice(&METHODS);
    /// How svd reads the nearby pair from its matrix (default: weighted)
    reconstruction: Option<String> = Kind::Choice(&RECONSTRUCTIONS);
    /// Try the simplest factor with integer coefficients that lies within the tolerance
    recognize: bool = Kind::Switch;
    /// Seek operators in fractions, within the tolerance, that have the factor exactly
    precise: bool = Kind::Switch;
    /// Prove how near operators with such a factor can be, and search on where that leaves room
    nearest: bool = Kind::Switch;
    /// Record each bound and each start that the search tries
    explain: bool = Kind::Switch;
    /// Where no factor is found, look beyond the tolerance for a near one (text does so unasked)
    hint: bool = Kind::Switch;
    /// Where values are computed
    interval: Option<[f64; 2]> = Kind::Pair;
    /// The expansion point, or the first index (default: 0 if it is an ordinary point of the interval)
    at: Option<f64> = Kind::Number;
    /// The number of Taylor coefficients, or of terms of a sequence (default: 12)
    terms: Option<usize> = Kind::Count;
    /// The number of points in the interval (default: 201)
    points: Option<usize> = Kind::Count;
    /// Initial values, as "y(0) = 1, y'(0) = 0", or the first terms or derivatives, as "1, 0"
    initial: Option<String> = Kind::Values;
    /// A flat list such as `[1 5 6]` is a polynomial, from the highest power down
    descending: bool = Kind::Switch;
    /// A flat list is a polynomial, from the constant term up
    ascending: bool = Kind::Switch;
    /// Give a parameter a value, as k = 1/2
    set: Map<String, Value> = Kind::Assignments;
    /// Read an inhomogeneous equation as the homogeneous one of one order more
    homogenize: bool = Kind::Switch;
    /// Differential operators or recurrences (default: as the text says, or else differential; for guess, shift)
    algebra: Option<String> = Kind::Choice(&ALGEBRAS);
    /// The name of the derivation in the text, such as d
    derivation: Option<String> = Kind::Name;
    /// The name of the shift in the text, such as N or E; the operators are then recurrences
    shift: Option<String> = Kind::Name;
    /// The name of the imaginary unit in the text, such as j (default: I, im, %i, or i or j beside a variable)
    imaginary: Option<String> = Kind::Name;
    /// Every coefficient stands left of the derivation, as where Dx is an ordinary symbol
    commutative: bool = Kind::Switch;
    /// Stop after this many seconds, with the best certified answer so far
    timeout: Option<f64> = Kind::Seconds;
}

impl Settings {
    /// Whether a problem with these settings is exact, if its numbers are `written_exactly` or not.
    pub fn is_exact(&self, written_exactly: bool) -> bool {
        (self.exact || written_exactly) && self.inexact_setting().is_none()
    }

    fn set_uncertainties(&mut self, value: &Value) -> Result<(), Error> {
        let forms = Form::read_all(value)?;
        self.uncertainties = forms.as_ref().map(|forms| forms.iter().map(Form::as_rows).collect());
        self.uncertainty_forms = forms.unwrap_or_default();
        Ok(())
    }

    fn inexact_setting(&self) -> Option<&'static str> {
        let implies_noise = |name: &&str| {
            ["tol", "order", "digits", "norm", "uncertainties", "covariance", "level"]
                .contains(name)
        };
        self.given().find(implies_noise).or(self.is_svd().then_some("the svd method"))
    }

    /// Whether the settings ask for more digits than doubles have, whatever the operators.
    pub(crate) fn is_long(&self) -> bool {
        self.digits > Some(f64::DIGITS)
            || self.tol.is_some_and(|tol| tol < gcrd_solve::typed::RESOLUTION)
    }

    pub(crate) fn is_svd(&self) -> bool {
        self.method.as_deref() == Some("svd")
    }

    /// The ring that is named, if any.
    pub fn algebra(&self) -> Result<Option<Algebra>, Error> {
        let named =
            choose("algebra", &self.algebra, ALGEBRAS, [Algebra::Differential, Algebra::Shift])?;
        match (named, self.generator()?) {
            (Some(named), Some((setting, _, implied))) if named != implied => {
                Err(gcrd_solve::Error::Conflict(setting, "this algebra").into())
            }
            (_, generator) => Ok(named.or(generator.map(|(_, _, implied)| implied))),
        }
    }

    /// The setting that names the generator, that name, and its ring.
    fn generator(&self) -> Result<Option<(&'static str, &str, Algebra)>, Error> {
        match (&self.derivation, &self.shift) {
            (Some(_), Some(_)) => Err(gcrd_solve::Error::Conflict("derivation", "shift").into()),
            (Some(name), None) => Ok(Some(("derivation", name, Algebra::Differential))),
            (None, name) => Ok(name.as_deref().map(|name| ("shift", name, Algebra::Shift))),
        }
    }

    /// An empty document that reads real operators as these settings say.
    pub fn document(&self) -> Result<Document, Error> {
        self.configured(Document::exact())
    }

    /// A [`Settings::document`] that also reads complex operators. This is internal to `gcrd`.
    #[doc(hidden)]
    pub fn complex_document(&self) -> Result<Document, Error> {
        self.configured(Document::exact().with_complex())
    }

    fn configured(&self, document: Document) -> Result<Document, Error> {
        let tolerated = self.tol.filter(|&tol| tol > 0.0).map(|tol| -tol.log10().floor() as u32);
        let document = document
            .with_algebra(self.algebra()?)
            .with_commutative(self.commutative)
            .with_homogenize(self.homogenize)
            .with_radii_as_errors(self.level.is_some())
            .with_digits(self.digits.max(tolerated).unwrap_or(0));
        let named_unit = |document: Document, name: &String| {
            document
                .with_parameter(name, "sqrt(-1)")
                .map_err(|error| Error::InSetting("imaginary".to_owned(), error))
        };
        let document = self.imaginary.iter().try_fold(document, named_unit)?;
        let document = self.set.iter().try_fold(document, |document, (name, value)| {
            let text = spelled(value).ok_or_else(|| Kind::Assignments.refuse("set", value))?;
            let placed = |error| Error::InSetting(format!("set {}", shortened(name)), error);
            document.with_parameter(name, &text).map_err(placed)
        })?;
        let Some((setting, name, algebra)) = self.generator()? else { return Ok(document) };
        document
            .with_generator(name, algebra)
            .map_err(|error| Error::InSetting(setting.to_owned(), error))
    }

    /// Whether flat lists descend, if that is said.
    pub(crate) fn list_order(&self) -> Result<Option<bool>, Error> {
        match (self.descending, self.ascending) {
            (true, true) => Err(gcrd_solve::Error::Conflict("descending", "ascending").into()),
            (descending, ascending) => Ok((descending || ascending).then_some(descending)),
        }
    }

    /// The axis of a frequency response, if that is said.
    pub(crate) fn response(&self) -> Result<Option<Response>, Error> {
        choose("response", &self.response, RESPONSES, [Response::Continuous, Response::Discrete])
    }

    pub(crate) fn time_limit(&self) -> Result<Option<Duration>, Error> {
        let duration = |seconds: f64| {
            Duration::try_from_secs_f64(seconds)
                .map_err(|_| Kind::Seconds.refuse("timeout", &seconds))
        };
        self.timeout.map(duration).transpose()
    }

    /// The options that these settings name.
    pub fn to_options(&self) -> Result<Options, Error> {
        let method = self.method()?;
        if let Some(setting) = self.inexact_setting().filter(|_| self.exact) {
            return Err(Error::ExactWith(setting));
        }
        let supports = [Support::Degrees, Support::Dense, Support::Sparse];
        let support = choose("support", &self.support, SUPPORTS, supports)?;
        let norms = [Norm::Relative, Norm::Absolute, Norm::Coefficientwise, Norm::Weighted];
        let norm = choose("norm", &self.norm, NORMS, norms)?;
        let uncertainties = self
            .uncertainties
            .as_ref()
            .map(|tables| tables.iter().map(|rows| Operator::from_rows(rows)).collect::<Vec<_>>());
        let options = Options::new()
            .with_recognize(self.recognize)
            .with_proof(if self.precise { Proof::Precise } else { Proof::None })
            .with_nearest(self.nearest)
            .with_explain(self.explain)
            .with_method(method)
            .with_support(support.unwrap_or_default());
        let options = norm.into_iter().fold(options, Options::with_norm);
        let options = uncertainties.into_iter().fold(options, Options::with_uncertainties);
        let options = self.covariance.clone().into_iter().fold(options, Options::with_covariance);
        let options = self.level.into_iter().fold(options, Options::with_level);
        let options = self.algebra()?.into_iter().fold(options, Options::with_algebra);
        let options = self.time_limit()?.into_iter().fold(options, Options::with_timeout);
        let options = self.tol.into_iter().fold(options, Options::with_tolerance);
        let options = self.order.into_iter().fold(options, Options::with_order);
        let options = self.degree.into_iter().fold(options, Options::with_degree);
        Ok(self.digits.into_iter().fold(options, Options::with_digits))
    }

    fn method(&self) -> Result<Method, Error> {
        let ways = [Reconstruction::FirstRow, Reconstruction::Weighted];
        let reconstruction = choose("reconstruction", &self.reconstruction, RECONSTRUCTIONS, ways)?;
        let methods = [Method::Certified, Method::Svd(reconstruction.unwrap_or_default())];
        let method = choose("method", &self.method, METHODS, methods)?.unwrap_or_default();
        if reconstruction.is_some() && method == Method::Certified {
            return Err(Error::ReconstructionWithoutSvd);
        }
        Ok(method)
    }
}

/// The value at the place of the `given` one among the `names`.
fn choose<T: Copy, const COUNT: usize>(
    setting: &'static str,
    given: &Option<String>,
    names: [&str; COUNT],
    values: [T; COUNT],
) -> Result<Option<T>, Error> {
    let Some(given) = given else { return Ok(None) };
    match names.iter().position(|name| name == given) {
        Some(place) => Ok(Some(values[place])),
        None => Err(Error::UnknownChoice {
            setting,
            given: shortened(given),
            choices: names.join(", "),
        }),
    }
}
