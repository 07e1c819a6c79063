#![no_main]

use gcrd::notation::{SampleTable, TermList};
use gcrd::{Document, Notation, Writer};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let chooses = |divisor| bytes.len().is_multiple_of(divisor);
    let mut document = Document::new()
        .with_algebra(None)
        .with_commutative(chooses(4))
        .with_homogenize(chooses(3))
        .with_descending_lists(chooses(2))
        .with_parameter("k", "-3/2")
        .expect("this is a number");
    let _ = gcrd::notation::decode(bytes)
        .and_then(|text| TermList::read(&text))
        .map(|list| list.rounding());
    let _ = gcrd::notation::decode(bytes).and_then(|text| SampleTable::read(&text, &[]));
    let read = if chooses(7) { Document::read_fraction } else { Document::read };
    if gcrd::notation::decode(bytes).and_then(|text| read(&mut document, &text)).is_err() {
        return;
    }
    if document.operators().iter().map(|operator| operator.terms().count()).sum::<usize>() > 200 {
        return;
    }
    // The reader limits the length of a subscript, which the markup of a long name can exceed.
    if document.variable().is_some_and(|name| name.len() > 16) {
        return;
    }
    for notation in Notation::NAMES.iter().filter_map(|name| Notation::from_name(name)) {
        let writer = Writer::new(notation)
            .with_algebra(document.algebra())
            .with_variable(document.variable().unwrap_or("t"));
        let (text, mut again) = (
            writer.operators(document.operators()),
            Document::new().with_algebra(Some(document.algebra())),
        );
        again.read(&text).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!(again.operators(), document.operators(), "{text}");
    }
});
