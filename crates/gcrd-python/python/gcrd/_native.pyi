from collections.abc import Mapping, Sequence
from typing import TypedDict

_Rows = Sequence[Sequence[float]]
_Texts = Sequence[Sequence[str]]

__version__: str

class GcrdError(ValueError): ...
class NotationError(GcrdError): ...

class _Parsed(TypedDict):
    rows: list[list[str]]
    is_exact: bool
    has_irrationals: bool
    says_more: bool
    algebra: str
    term_sizes: list[list[float]]
    denominator: list[list[str]]
    variable: str | None
    notes: list[str]
    remarks: list[str]

def parse(text: str, keywords: str, part: int | None) -> _Parsed: ...
def write(rows: _Rows | _Texts, notation: str, variable: str, algebra: str) -> str: ...
def tidy(rows: _Rows, norm: str, distance: float) -> list[list[float]]: ...
def settings() -> list[tuple[str, str, str]]: ...
def offers(command: str, setting: str) -> bool: ...
def guess(terms: str, keywords: str) -> tuple[str, list[str]]: ...
def fit(
    t: Sequence[float], records: Sequence[Sequence[float | None]], keywords: str
) -> tuple[str, list[str]]: ...
def run(
    command: str, operators: Sequence[Mapping[str, object]], variable: str | None, keywords: str
) -> tuple[str, list[str]]: ...
