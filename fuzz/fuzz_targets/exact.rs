#![no_main]

use gcrd_testkit::Structured;
use gcrd_testkit::euclid::assert_laws;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut bytes = data.iter();
    let choose = |count| usize::from(bytes.next().copied().unwrap_or(0)) % count;
    let mut source = Structured::new(choose).with_primes();
    let algebra = source.algebra();
    assert_laws(&source.multiples(algebra), algebra);
});
