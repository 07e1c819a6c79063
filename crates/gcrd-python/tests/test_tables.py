"""Numbers cross to the native module without text, and fields are converted when they are read."""

import copy
import dataclasses
import pickle
from fractions import Fraction

import numpy as np
import pytest

import gcrd
from gcrd import Operator

PAIR = ["(D + t)*(3*t*D - 1)", "(t*D + 2)*(3*t*D - 1)"]


@pytest.mark.parametrize("bits", [0, 53, 60, 61, 63, 64, 126, 127, 128, 129, 1023, 1024, 20000])
def test_integers_of_every_length_come_back_as_they_went(bits):
    row = [sign * (2**bits + step) for sign in (1, -1) for step in (-1, 0, 1)]
    fractions = [Fraction(c, 3**bits + 2) for c in row]
    assert Operator([row, [1]]).exact_rows == [row, [1]]
    assert (Operator([fractions, [1]]) * 1).exact_rows == [fractions, [1]]


@pytest.mark.parametrize(
    "rows",
    [
        [[1, 2, 0], [], [0], [3], [0, 0]],
        [[0.5, -0.0, 2], [1, 0.0]],
        [[0.5, 2**53 + 1]],
        [[True, 2]],
        [[0]],
        [[]],
        [],
    ],
)
def test_plain_rows_are_read_as_any_other_sequence_is(rows):
    plain, general = Operator(rows), Operator(iter([iter(row) for row in rows]))
    assert repr(plain._rows) == repr(general._rows) and plain.exact_rows == general.exact_rows
    assert (plain.order, plain.degree) == (general.order, general.degree)


def test_arrays_keep_their_kind_of_number():
    assert Operator(np.array([[2**63, 1]], dtype=np.uint64)).exact_rows == [[2**63, 1]]
    assert Operator(np.array([[1.0, 2.0]])).exact_rows is None
    with pytest.raises(gcrd.GcrdError, match="row 1 .* not finite"):
        Operator(np.array([[1.0], [np.nan]]))


@pytest.mark.parametrize(
    "whole",
    [copy.copy, lambda result: pickle.loads(pickle.dumps(result)), dataclasses.replace],
)
def test_a_copy_has_the_fields_that_nobody_has_read(whole):
    result = whole(gcrd.find(PAIR))
    assert result == gcrd.find(PAIR) and result.exact.gcrd == Operator("3*t*D - 1")
    assert result.condition > 0 and result.gcrd.rows == [[-1 / 3], [0, 1]]


def test_vars_lists_every_field_in_order():
    result = gcrd.find(PAIR)
    assert result.exact.gcrd.order == result.order == 1
    assert list(vars(result)) == [field.name for field in dataclasses.fields(result)]
