"""Programs written against a release keep working."""

import pytest

from tests.support import ROOT
from tests.surface import surface


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/samples/surface-*.txt")), ids=lambda path: path.stem)
def test_nothing_released_is_gone(path):
    assert sorted(set(path.read_text("utf-8").splitlines()) - surface()) == []
