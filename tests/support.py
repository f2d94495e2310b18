"""What several test modules share."""

from pathlib import Path

from catalogs import actuators
from geometry.describe import describe
from geometry.model import ModelOptions
from ordercode.checking import resolve

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
MODELS = list(actuators.models())


def stroke_rows(model, carriage, cover):
    return (actuators.bellows() if cover == "2" else actuators.strokes())[model, carriage]


def code_of(model, carriage="A", cover="0", row=0, sensor="0", flange="A0", motor="0"):
    lead = min(lead for name, lead in actuators.screws() if name == model)
    stroke = stroke_rows(model, carriage, cover)[row].stroke_mm
    grade = "H" if model == "KR15" else ""
    return f"{model}{lead:02d}{carriage}-{stroke:04d}-{grade}{motor}-{cover}{sensor}{flange}"


def model_of(code, **options):
    return describe(resolve(code), ModelOptions(**options))
