"""Each samples/NAME.expected is what `uhftap annotate` must print for the input NAME.* beside it."""
import pytest

from product import ROOT, uhftap

EXPECTED = sorted((ROOT / "samples").glob("*.expected"))


@pytest.mark.parametrize("expected", EXPECTED, ids=lambda path: path.stem)
def test_sample(expected):
    (sample,) = (path for path in expected.parent.glob(f"{expected.stem}.*") if path != expected)
    assert uhftap("annotate", sample).stdout == expected.read_text(encoding="utf-8")


def test_every_sample_has_its_expected_output():
    assert {path.stem for path in (ROOT / "samples").glob("*.pcapng")} <= {path.stem for path in EXPECTED} != set()
