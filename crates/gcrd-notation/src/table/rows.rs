//! Lines of text as rows of cells.

/// What parts the cells of a row; `None` stands for any run of spaces.
pub(super) type Separator = Option<char>;

/// A line that begins with one of these is a comment. It may still be the header.
const COMMENT_MARKS: [char; 2] = ['#', '%'];

/// One line that is not blank.
pub(super) struct Row<'a> {
    /// The number of the line, from 1.
    pub(super) number: usize,
    pub(super) is_comment: bool,
    /// The place of each cell in the whole text, and its text without quotes and padding.
    pub(super) cells: Vec<(usize, &'a str)>,
}

impl<'a> Row<'a> {
    /// The text in this `column`, which is empty beyond the end of the row.
    pub(super) fn cell(&self, column: usize) -> &'a str {
        self.cells.get(column).map_or("", |cell| cell.1)
    }

    /// The place in the whole text of the cell in this `column`, or else of the last cell.
    pub(super) fn place(&self, column: usize) -> usize {
        self.cells.get(column).or(self.cells.last()).map_or(0, |cell| cell.0)
    }
}

/// The rows of `text` that have a cell which is not empty.
pub(super) fn rows(text: &str, separator: Separator) -> impl Iterator<Item = Row<'_>> {
    let lines = text.lines().flat_map(|line| line.split('\r')).zip(1..);
    let place = |cell: &str| cell.as_ptr().addr() - text.as_ptr().addr();
    lines
        .map(move |(line, number)| {
            let (is_comment, line) = match line.trim_start().strip_prefix(COMMENT_MARKS) {
                Some(comment) => (true, comment),
                None => (false, without_remark(line)),
            };
            Row {
                number,
                is_comment,
                cells: cells(line, separator).map(|cell| (place(cell), cell)).collect(),
            }
        })
        .filter(|row| row.cells.iter().any(|cell| !cell.1.is_empty()))
}

/// The cells of a `line`. A separator between quotes is part of its cell.
fn cells(line: &str, separator: Separator) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let parts = line.split(move |c: char| {
        is_quoted ^= c == '"';
        !is_quoted && separator.map_or(c == ' ' || c == '\t', |separator| c == separator)
    });
    let padding = |c: char| c.is_whitespace() || ['"', '\'', '\u{200b}', '\u{feff}'].contains(&c);
    parts
        .filter(move |part| separator.is_some() || !part.is_empty())
        .map(move |part| part.trim_matches(padding))
}

/// The `line` before any `#` that stands between spaces, unlike that of `#N/A`.
fn without_remark(line: &str) -> &str {
    let is_remark =
        |&at: &usize| line[..at].ends_with([' ', '\t']) && line[at + 1..].starts_with(' ');
    &line[..line.find('#').filter(is_remark).unwrap_or(line.len())]
}
