"""Lists that invite a misreading: several tables, Markdown, codes among words, and prices."""

import csv
import io

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from configurator import KraxisError, bom, check, check_list
from configurator.partslist import reading

A, B = "KR2001A-0080-0-01A0", "KR2602A-0060-0-00A0"
TWO = [["Part", "Qty", "Price"], [A, 2, 700], [], ["Spares"], ["Part", "Price", "Qty"], [B, 78, 1]]


def as_csv(rows):
    csv.writer(text := io.StringIO()).writerows(row + [""] * (3 - len(row)) for row in rows)
    return text.getvalue().encode()


def as_xlsx(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def as_markdown(rows):
    def lines(row):
        ruler = "\n|---|:-:|---|" * ("Part" in row)
        return (
            f"| {' | '.join(map(str, row))} |{ruler}" if row[1:] else "".join(f"## {each}\n" for each in row)
        )

    return "\n".join(map(lines, rows)).encode()


def ordered(data, **options):
    return reading.orderable(reading.read(data, **options))


@pytest.mark.parametrize("written", [as_csv, as_xlsx, as_markdown])
@given(
    st.lists(st.permutations(range(3)), min_size=1, max_size=3), st.sampled_from([[], [[]], [[], ["Spares"]]])
)
def test_each_table_is_read_by_its_own_header(written, orders, gap):
    rows = []
    for n, order in enumerate(orders):
        rows += [[row[at] for at in order] for row in (["Part", "Qty", "Price"], [A, n + 1, 78])] + gap
    assert ordered(written(rows)) == ([(A, n + 1) for n in range(len(orders))], [])


def test_a_column_letter_does_not_turn_prices_into_quantities():
    assert ordered(as_csv(TWO), quantity_column="B") == ([(A, 2), (B, 1)], [])


def test_a_later_header_without_a_quantity_asks():
    with pytest.raises(KraxisError, match=r"From row 5.*--quantity-column"):
        ordered(as_csv([*TWO[:4], ["Part", "Foo", "Bar"], [B, 78, 1]]))


@pytest.mark.parametrize(
    "marked", ["**{}**", "`{}`", "[{}](https://example.org/KR3310A-0200-0-00A0)", "[**{}**](x)"]
)
def test_markup_is_no_word(marked):
    assert ordered(as_markdown([TWO[0], [marked.format(A), "**2**", 5]])) == ([(A, 2)], [])


@pytest.mark.parametrize(
    "words", ["{} (110 mm)", "{} KR26 actuator", "KR26 actuator {}", "2 mm lead {} 900", "size 26, {}, 2"]
)
def test_a_whole_code_among_words_is_found_and_not_ordered(words):
    result = check(words.format(B))
    assert (result.code, result.verdict) == (B, "consult") and ordered(
        words.format(B).replace(",", "").encode()
    )[0] == []


def test_a_length_among_the_words_steers_the_suggestions():
    assert check("THK SRS 12GN linear rail (310 mm)").suggestions[0] == "SRS12GNUU+320LM"


def test_an_implausible_quantity_is_queried(kraxis, tmp_path):
    (path := tmp_path / "list.csv").write_bytes(as_csv([TWO[0], [A, 780, 1], [B, 1, 1]]))
    queried = kraxis("bom", "--file", path)
    assert queried.status == 1 and "Is 780 really" in queried.err and A not in queried.out
    assert "780 pcs" in kraxis("bom", "--file", path, "--max-quantity", 800).out
    assert bom(check_list(path, max_quantity=800))[0].quantity == 780


def test_markdown_is_written_back_with_its_prose(kraxis, tmp_path):
    (tmp_path / "bom.md").write_bytes(b"# Rig\n\nWords.\n\n" + as_markdown(TWO))
    assert kraxis("check", "--file", "bom.md", "-o", "checked.md").status == 0
    text = (tmp_path / "checked.md").read_text("utf-8")
    assert "Words." in text and text.count("| valid |") == 2 and ordered(text.encode())[0] == [(A, 2), (B, 1)]
