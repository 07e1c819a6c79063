//! Tables of samples, as they are saved.

use gcrd_notation::SampleTable;

/// Each text holds the samples (0.5, 1250) and (1, −0.25), in these columns.
#[test]
fn every_layout_gives_the_same_samples() {
    let layouts: [(&str, &[&str]); 13] = [
        ("0.5 1250\n1 -0.25", &[]),
        ("t,y\r\n0.5,1250\r\n\r\n1,-2.5e-1\r\n", &[]),
        ("Run 7, channel A\n\ntime;U\ns;mV\n0,5;1.250,0\n1;−0,25\n", &[]),
        ("# t\ty\n0.5\t1,250.0\n# paused\n1\t-0.25 # late", &[]),
        ("\"t\",\"y\"\n\"0,5\",\"1250\"\n\"1\",\"-0,25\"", &[]),
        ("0,5 1250\n1,0 -0,25", &[]),
        ("| t | y |\n|---|---|\n| 0.5 | 1250 |\n| 1 | -0.25 |", &[]),
        ("  5.0D-01  1.25D+03\n  1.0D+00 -2.50D-01\nend of run", &[]),
        (",t,y\n0,0.5,1250\n1,1,-0.25", &[]),
        ("y,time (s)\n1250,0.5\n-0.25,1", &[]),
        ("name,t,y\na,0.5,1250\nb,1,-0.25", &[]),
        ("I,U [mV],x\n7,1250,0.5\n8,-0.25,1", &["x", "u"]),
        ("7 1250 0.5\n8 -0.25 1", &["3", "2"]),
    ];
    for (text, columns) in layouts {
        let table =
            SampleTable::read(text, columns).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!(
            (table.t, table.records),
            (vec![0.5, 1.0], vec![vec![Some(1250.0), Some(-0.25)]]),
            "{text}"
        );
    }
}

#[test]
fn what_is_left_out_or_chosen_gets_a_note() {
    let table =
        SampleTable::read("t,a,b\n0,1,2\n1,,3\n2,NaN,#N/A\n,5,5\n3,4,5\nsum,5,10", &[]).unwrap();
    assert_eq!(
        table.records,
        [[Some(1.0), None, None, Some(4.0)], [Some(2.0), Some(3.0), None, Some(5.0)]]
    );
    let parts = [
        "2 (`a`), 3 (`b`) as the records",
        "4 missing cells were skipped, the first in line 3",
        "line 7",
    ];
    assert_eq!(table.notes.len(), parts.len());
    assert!(
        table.notes.iter().zip(parts).all(|(note, part)| note.contains(part)),
        "{:?}",
        table.notes
    );
}

#[test]
fn a_refusal_names_the_cause_and_the_line() {
    let refusals: [(&str, &[&str], &str, usize); 9] = [
        ("1;1,250\n2;3,500", &[], "may be a decimal comma", 1),
        ("1;1,5\n2;3.5", &[], "both decimal points and decimal commas", 2),
        ("t,y\n0,5,1,25\n1,0,2,5", &[], "part the cells by semicolons", 2),
        ("0 1 2\n1 3\n2 4 5", &[], "lacks a cell", 2),
        ("0,1\n1,2,3\n2,4", &[], "more cells", 2),
        ("0,1\n1,inf\n2,4", &[], "not finite", 2),
        ("0,1\n1,2x\n2,4", &[], "`2x` is not a number", 2),
        ("1\n2\n3", &[], "a column t and a column of values", 2),
        ("t,y\n0,1\n1,2", &["t", "z"], "no column is `z`", 2),
    ];
    for (text, columns, cause, line) in refusals {
        let message = SampleTable::read(text, columns).unwrap_err().to_string();
        assert!(message.contains(cause) && message.contains(&format!("line {line}")), "{message}");
    }
}
