import json
import re

import jsonschema
import pytest

from catalogs.tables import DATA, read_cells

SCHEMA = json.loads((DATA.parent / "schema.json").read_text(encoding="utf-8"))
TABLES = sorted(DATA.glob("*.csv"))
NUMERIC = {"positive", "positive_or_empty", "count", "figure"}


def as_json(path):
    columns = SCHEMA["properties"][path.stem]["items"]["properties"]

    def value(column, cell):
        numeric = columns.get(column, {}).get("$ref", "").split("/")[-1] in NUMERIC
        return float(cell) if numeric and re.fullmatch(r"-?[\d.]+", cell) else cell or None

    return [{column: value(column, cell) for column, cell in row.items()} for row in read_cells(path)]


@pytest.mark.parametrize("path", TABLES, ids=lambda path: path.stem)
def test_table_keeps_to_its_schema_and_names_its_source(path):
    jsonschema.validate({path.stem: as_json(path)}, SCHEMA)
    assert path.read_text(encoding="utf-8").startswith("# Source: ")


@pytest.mark.parametrize("fault", [{"mass_kg": "1,7"}, {"carriage": "Е"}, {"rail_mm": None}, {"extra": 1}])
def test_schema_refuses_a_slipped_cell(fault):
    row = as_json(DATA / "strokes.csv")[0] | fault
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"strokes": [row]}, SCHEMA)
