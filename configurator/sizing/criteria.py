"""Every kind of check with its formula and its source. Pages A-… and B-… are those of THK's English General
Catalog; A1-… and A2-… those of its newer edition."""

from configurator.sizing.results import Criterion

_RATINGS = "General Catalog A2-12, A2-80 (ratings); A2-19 to A2-22 (method)"
_SCREW = "General Catalog A-694 to A-697"
_TORQUE = "General Catalog A-717 to A-720"
_ACCURACY = "General Catalog, the series' accuracy tables"
_MOMENTS = "General Catalog A2-15, A2-83; SRS A1-153 to A1-159"
_GUIDE = f"{_RATINGS}; SRS A1-153 to A1-159, A-75 to A-102"

STROKE = Criterion(
    "stroke", "Stroke", "mm", "required stroke ≤ stroke", "General Catalog, dimensional tables"
)
SHORT_STROKE = Criterion(
    "stroke.short",
    "Stroke for the life formula",
    "mm",
    "stroke > 2 · carriage length",
    "General Catalog, service life",
)
SPEED = Criterion(
    "speed", "Speed", "mm/s", "top speed reached ≤ table speed", "General Catalog, the series' speed table"
)
CYCLE = Criterion("cycle", "Cycle time", "s", "moves + dwells ≤ 60 / cycles per minute", "the application")

GUIDE_SAFETY = Criterion("guide.static_safety", "Guide static safety", "", "fs = fc · C0 / Pmax", _GUIDE)
GUIDE_LIFE = Criterion("guide.life", "Guide life", "km", "L = a1 · (fc · C / (fw · Pm))³ · 50", _GUIDE)
MOMENTS = (
    Criterion("guide.moment_c", "Rolling moment MC", "N·m", "M ≤ M0 / fs", _MOMENTS),
    Criterion("guide.moment_a", "Pitching moment MA", "N·m", "M ≤ M0 / fs", _MOMENTS),
    Criterion("guide.moment_b", "Yawing moment MB", "N·m", "M ≤ M0 / fs", _MOMENTS),
)
"""About X, Y and Z."""

SCREW_SAFETY = Criterion("screw.static_safety", "Screw static safety", "", "fs = C0 / Pmax", _RATINGS)
SCREW_LIFE = Criterion("screw.life", "Screw life", "km", "L = a1 · (C / (fw · Pm))³ · lead", _RATINGS)
BUCKLING = Criterion("screw.buckling", "Screw buckling", "N", "F ≤ 0.5 · 4π² · E · (π d⁴ / 64) / l²", _SCREW)
TENSION = Criterion("screw.tension", "Screw tension", "N", "F ≤ σ · π d² / 4", _SCREW)
CRITICAL_SPEED = Criterion(
    "screw.critical_speed",
    "Screw critical speed",
    "min⁻¹",
    "n ≤ 0.8 · 60 · 3.927² / (2π l²) · √(10³ E d² / (16 γ))",
    _SCREW,
)
DN = Criterion("screw.dn", "Screw DN value", "mm/min", "DN = D · n", _SCREW)
HEAVY_LOAD = Criterion(
    "screw.heavy_load", "Screw load against Ca", "N", "Pmax < 0.25 · C", "General Catalog A2-12"
)
BEARING_SAFETY = Criterion("bearing.static_safety", "Bearing static safety", "", "fs = C0 / Pmax", _RATINGS)
BEARING_LIFE = Criterion("bearing.life", "Bearing life", "km", "L = a1 · (C / (fw · Pm))³ · lead", _RATINGS)

ACCURACIES = {
    name: Criterion(f"accuracy.{short}", title, "mm", "catalogue's figure ≤ required", _ACCURACY)
    for name, short, title in (
        ("repeatability_mm", "repeatability", "Repeatability"),
        ("accuracy_mm", "positioning", "Positioning accuracy"),
        ("parallelism_mm", "parallelism", "Running parallelism"),
        ("backlash_mm", "backlash", "Backlash"),
    )
}
SPAN = Criterion("rail.span", "Free span", "mm", "span ≤ rail length", "the application")
DEFLECTIONS = {
    kind: Criterion(
        "rail.deflection", "Rail deflection", "mm", formula, "beam theory; Ix, Iy from A2-5, A2-75"
    )
    for kind, formula in (
        ("ends", "δ = (F l³ / 48 + 5 w l⁴ / 384 + M l² / 15.6) / (E I), in Z with Ix and in Y with Iy"),
        ("cantilever", "δ = (F l³ / 3 + w l⁴ / 8 + M l² / 2) / (E I), in Z with Ix and in Y with Iy"),
    )
}
TEMPERATURE = Criterion(
    "environment.temperature",
    "Temperature",
    "°C",
    "",
    "General Catalog, precautions on use; 80 °C: the SKR and SRS leaflets",
)
BELLOWS = Criterion("environment.bellows", "Bellows mounting", source="General Catalog A2-48, A2-126")
BLOCK_SPACING = Criterion(
    "layout.block_spacing", "Block spacing", "mm", "spacing ≥ block length", "the application"
)
RAIL_SPACING = Criterion(
    "layout.rail_spacing", "Rail spacing", "mm", "spacing ≥ block width", "the application"
)
UNUSED = Criterion("layout.unused", "Unused input", source="the application")

_TORQUE_FORMULA = "T = F · lead / (2π η) + Ts + (J + Jm) · α"
INPUT_TORQUE = Criterion(
    "screw.input_torque", "Input torque", "N·m", _TORQUE_FORMULA, "General Catalog, KR table 15"
)
PEAK_TORQUE = Criterion("motor.peak_torque", "Motor peak torque", "N·m", _TORQUE_FORMULA, _TORQUE)
RMS_TORQUE = Criterion("motor.rms_torque", "Motor rms torque", "N·m", "Trms = √(Σ T² t / Σ t)", _TORQUE)
HOLDING_TORQUE = Criterion(
    "motor.holding_torque", "Motor holding torque", "N·m", "T = (F − f) · lead / (2π η)", _TORQUE
)
MOTOR_SPEED = Criterion("motor.speed", "Motor speed", "min⁻¹", "n = 60 · v / lead", _TORQUE)
INERTIA_RATIO = Criterion(
    "motor.inertia_ratio", "Inertia ratio", "", "J / Jm, J = m · (lead / 2π)² + Js", _TORQUE
)
MOTOR_FIT = Criterion("motor.flange", "Motor fits the flange", source="General Catalog A2-57, A2-136")
BRAKE = Criterion(
    "motor.brake", "Holding brake", "N·m", "T = F · lead / 2π", "statics, with no help from friction"
)
