//! How the build script names a library to rustc.

/// The value of `rustc-link-lib` for the library in this `file`.
///
/// `dylib` with a verbatim name hands an archive to the final link, instead of copying it into this
/// crate's rlib. Apple's linker has no verbatim names: it would look for `liblibopenblas.a.dylib`.
pub(crate) fn directive(file: &str, is_apple: bool) -> String {
    if !is_apple {
        return format!("dylib:+verbatim={file}");
    }
    let (stem, extension) = file.rsplit_once('.').unwrap_or((file, ""));
    let kind = if extension == "a" { "static" } else { "dylib" };
    format!("{kind}={}", stem.strip_prefix("lib").unwrap_or(stem))
}
