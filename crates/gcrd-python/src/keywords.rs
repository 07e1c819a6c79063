//! The keyword arguments of a call.

use std::time::Duration;

use gcrd::json::Settings;
use gcrd::{Operator, Options};
use pyo3::prelude::*;

use crate::{Rows, refusal};

/// Absent ones are `None`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Keywords {
    tol: Option<f64>,
    order: Option<usize>,
    digits: Option<u32>,
    exact: Option<bool>,
    algebra: Option<String>,
    norm: Option<String>,
    support: Option<String>,
    method: Option<String>,
    reconstruction: Option<String>,
    recognize: Option<bool>,
    explain: Option<bool>,
    uncertainties: Option<Vec<Rows>>,
    term_sizes: Vec<Rows>,
    timeout: Option<f64>,
}

impl Keywords {
    pub(crate) fn is_exact(&self, written_exactly: bool) -> bool {
        self.settings().is_exact(written_exactly) && self.uncertainties.is_none()
    }

    pub(crate) fn to_options(&self) -> PyResult<Options> {
        if self.exact == Some(true) && self.uncertainties.is_some() {
            return Err(refusal(gcrd::Error::Conflict("exact", "uncertainties")));
        }
        let timeout = self.timeout.map(Duration::try_from_secs_f64).transpose();
        let timeout =
            timeout.map_err(|_| refusal("timeout must be a number of seconds, 0 or more"))?;
        let options = self
            .settings()
            .to_options()
            .map_err(refusal)?
            .with_term_sizes(operators(&self.term_sizes));
        let options = timeout.into_iter().fold(options, Options::with_timeout);
        Ok(self
            .uncertainties
            .as_deref()
            .map(operators)
            .into_iter()
            .fold(options, Options::with_uncertainties))
    }

    fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        (settings.tol, settings.order, settings.digits) = (self.tol, self.order, self.digits);
        (settings.norm, settings.support) = (self.norm.clone(), self.support.clone());
        (settings.method, settings.reconstruction) =
            (self.method.clone(), self.reconstruction.clone());
        (settings.exact, settings.recognize) =
            (self.exact == Some(true), self.recognize == Some(true));
        settings.algebra = self.algebra.clone();
        settings.explain = self.explain == Some(true);
        settings
    }
}

fn operators(rows: &[Rows]) -> Vec<Operator> {
    rows.iter().map(|rows| Operator::from_rows(rows)).collect()
}
