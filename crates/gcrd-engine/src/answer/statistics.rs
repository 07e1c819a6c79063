//! What measured data add to an answer: a test of significance, and error bars of first order.

/// The χ² test of a factor, and the errors of its coefficients.
///
/// Both are of first order: they hold as far as the operators with such a factor are flat across the errors of the
/// data. Neither is a proof.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// The squared distance, in standard errors.
    pub chi2: f64,
    /// The degrees of freedom: the number of independent conditions that such a factor puts on the data.
    pub dof: usize,
    /// The probability of a larger `chi2`, if the true operators have such a factor.
    pub p_value: f64,
    /// The standard error of each coefficient of the factor, in rows like those of `Operator::to_rows`. The
    /// coefficient that is held at 1 has the error 0.
    pub errors: Vec<Vec<f64>>,
    /// The covariance of those coefficients, row after row.
    pub covariance: Vec<Vec<f64>>,
    /// The test of the lowest order above the answer's for which a factor was fitted.
    pub next: Option<Rejection>,
}

/// The χ² test of a factor that the data reject.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rejection {
    /// The order of the factor.
    pub order: usize,
    /// See [`Statistics::chi2`].
    pub chi2: f64,
    /// See [`Statistics::dof`].
    pub dof: usize,
    /// See [`Statistics::p_value`].
    pub p_value: f64,
}
