//! The data as they were given.

/// One or more records, each with a value or a gap at every t.
///
/// The t may come in any order, and may repeat. All records solve the same equation, each with its own initial values,
/// and all have the same noise.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Samples {
    t: Vec<f64>,
    records: Vec<Vec<Option<f64>>>,
}

impl Samples {
    /// Samples at these `t`, with no record yet.
    pub fn new(t: Vec<f64>) -> Self {
        Self { t, records: Vec::new() }
    }

    /// Adds a record, with one number for each t, or `None` where that is missing.
    pub fn with_record(mut self, values: impl IntoIterator<Item: Into<Option<f64>>>) -> Self {
        self.records.push(values.into_iter().map(Into::into).collect());
        self
    }

    /// Adds the records of `other`, which has its own t. Each record is missing at the t of the others.
    pub fn with_records_of(mut self, other: Self) -> Self {
        let (known, total) = (self.t.len(), self.t.len() + other.t.len());
        self.t.extend(other.t);
        self.records
            .iter_mut()
            .for_each(|record| record.resize(record.len() + total - known, None));
        self.records
            .extend(other.records.into_iter().map(|record| [vec![None; known], record].concat()));
        self
    }

    /// The t of each sample.
    pub fn t(&self) -> &[f64] {
        &self.t
    }

    /// The values of each record.
    pub fn records(&self) -> &[Vec<Option<f64>>] {
        &self.records
    }
}
