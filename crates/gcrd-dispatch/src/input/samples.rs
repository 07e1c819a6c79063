//! The samples that `fit` works on, from tables and from lists.

use gcrd_fit::Samples;
use gcrd_notation::SampleTable;

use crate::Error;

/// The records of all sources so far. Each source has its own t.
#[derive(Clone, Debug, Default)]
pub(crate) struct Records {
    pub(crate) samples: Samples,
    pub(crate) notes: Vec<String>,
    /// The setting `columns`.
    columns: Option<String>,
}

impl Records {
    pub(crate) fn new(columns: Option<String>) -> Self {
        Self { columns, ..Self::default() }
    }

    /// Adds the records of the table in `text`, which came from this `file`.
    pub(crate) fn read(&mut self, text: &str, file: Option<&str>) -> Result<(), Error> {
        let columns: Vec<&str> = self.columns.iter().flat_map(|list| list.split(',')).collect();
        let source = file.unwrap_or("samples");
        let SampleTable { t, records, notes, .. } = SampleTable::read(text, &columns)
            .map_err(|error| Error::File(source.to_owned(), error))?;
        self.notes.extend(notes.iter().map(|note| format!("{source}: {note}")));
        self.extend(records.into_iter().fold(Samples::new(t), Samples::with_record));
        Ok(())
    }

    /// Adds `samples` that came as lists, and so have no columns to choose.
    pub(crate) fn add(&mut self, samples: Samples) {
        match samples.records().iter().flatten().filter(|value| value.is_none()).count() {
            0 => {}
            1 => self.notes.push("a missing value was skipped".to_owned()),
            count => self.notes.push(format!("{count} missing values were skipped")),
        }
        self.notes
            .extend(self.columns.as_ref().map(|_| "`columns` has no effect on lists".to_owned()));
        self.extend(samples);
    }

    fn extend(&mut self, samples: Samples) {
        self.samples = std::mem::take(&mut self.samples).with_records_of(samples);
    }
}
