"""Puts an actuator together."""

from collections.abc import Iterator

from catalogs import drawings, motors
from geometry import model
from geometry.actuator import annotations, carriage, covers, housings, rail, sensors
from geometry.actuator.layout import Layout, layout_of
from geometry.dimensions import Dimensions
from geometry.features import swept_volume
from geometry.model import Model, ModelOptions, MotorShape, Part
from geometry.solids import Placement, at
from ordercode.actuator.configuration import COVER, Actuator
from ordercode.errors import KraxisError


def _dimensions(axis: Actuator, options: ModelOptions) -> Dimensions:
    """The outermost motor face is `flange_…`; a face that a plate hides is `covered_face_…`."""
    figures = dict(drawings.dimensions(axis.name))
    bare = drawings.flanges(axis.name)[motors.BARE_HOUSING]
    figures |= {f"flange_{name}": figure for name, figure in (axis.flange or bare).figures.items()}
    figures |= {f"covered_face_{name}": figure for name, figure in bare.figures.items()}
    return Dimensions(figures, options.dimensions)


def _frame(size: Dimensions, axis: Actuator, layout: Layout, full: bool) -> Iterator[Part]:
    length, screw, face = axis.rail.rail_mm, axis.screw.diameter_mm, axis.flange
    bare = drawings.flanges(axis.name)[motors.BARE_HOUSING]
    plate = face if face and face.kind == "plate" else None
    housing = housings.housing_a(size, *((bare, "covered_face") if plate else (face or bare, "flange")), full)
    yield Part("rail", rail.rail(size, axis.rail, full), model.RAIL_STEEL)
    yield Part("housing_a", housing, model.DARK_ALUMINIUM)
    yield Part(
        "housing_b",
        housings.housing_b(size, layout.housing_b_mm, axis.has_table, full),
        model.DARK_ALUMINIUM,
        at(length),
    )
    if plate:
        yield Part("flange", housings.flange(size, plate), model.ALUMINIUM)
    if full:
        near, far = layout.stoppers_mm
        yield Part("screw", rail.screw(size, screw, length, 0.8 * layout.housing_b_mm), model.BRIGHT_STEEL)
        yield Part("stopper_a", rail.stopper(size, screw, near), model.RUBBER)
        yield Part("stopper_b", rail.stopper(size, screw, far), model.RUBBER, at(length - far))
    if axis.cover == COVER:
        yield Part(
            "cover", covers.cover(size, length + layout.housing_b_mm, layout.housing_a_mm), model.ALUMINIUM
        )
    if axis.bellows:
        half = size[f"{axis.carriage.length}_body"] / 2
        spans = (0.0, layout.carriages_x[0] - half), (layout.carriages_x[-1] + half, length)
        for n, (start, end) in enumerate(spans, 1):
            yield Part(
                f"bellows_{n}", covers.bellows(size, axis.bellows, end - start, full), model.RUBBER, at(start)
            )


def _carriages(size: Dimensions, axis: Actuator, layout: Layout, full: bool) -> Iterator[Part]:
    length = axis.carriage.length
    room = min(layout.stoppers_mm) - (size[f"{length}_overall"] - size[f"{length}_contact"]) / 2 - 0.5
    body = carriage.carriage(size, length, axis.screw.diameter_mm, room if axis.model.nipple else 0, full)
    # One solid stands for the steel body and its resin end plates.
    in_steel = size[f"{length}_body"] / size[f"{length}_overall"]
    density = in_steel * model.CARRIAGE_STEEL.density_kg_m3 + (1 - in_steel) * model.RUBBER.density_kg_m3
    for n, x in enumerate(layout.carriages_x, 1):
        yield Part(
            f"carriage_{n}", body, model.CARRIAGE_STEEL._replace(density_kg_m3=density), at(x, turned=n > 1)
        )
        if axis.has_table:
            finish = model.BRIGHT_STEEL if axis.model.table_material == "steel" else model.ALUMINIUM
            yield Part(f"table_{n}", carriage.table(size, length), finish, at(x))


def _notes(axis: Actuator, layout: Layout, parts: list[Part]) -> Iterator[str]:
    if axis.model.drawing_of != axis.name:
        yield (
            f"No drawing of {axis.name} was at hand. "
            f"It borrows the dimensions of {axis.model.drawing_of}, as assumed."
        )
    if axis.flange is None:
        yield (
            f"Housing {axis.flange_code} has no drawing, so the model shows the bare housing A0 in its place."
        )
    if layout.travel_mm != axis.stroke_mm:
        yield f"This spacing leaves {layout.travel_mm:g} mm of travel. It is no part of the order code."
    for part in parts:
        if part.name in ("flange", "motor") and (lowest := model.bounds([part])[0][2]) < -1e-6:
            yield f"The {part.name} reaches {-lowest:.3g} mm below the rail's base: leave room for it."


def describe(axis: Actuator, options: ModelOptions, motor: MotorShape | None = None) -> Model:
    if options.rail_spacing_mm is not None:
        raise KraxisError("A rail spacing is for SRS guides. Leave it out for an actuator.")
    size, full = _dimensions(axis, options), options.detail == "full"
    layout = layout_of(size, axis, options)
    parts, moving = list(_frame(size, axis, layout, full)), list(_carriages(size, axis, layout, full))
    if axis.sensor_rails:
        standing, dogs = sensors.parts(size, axis, layout.home_x, layout.travel_mm, layout.position_mm)
        parts += standing
        moving += dogs
    parts += moving
    if motor := motor or (MotorShape(axis.motors[0].frame_mm) if axis.has_motor and axis.motors else None):
        parts.append(Part("motor", housings.motor(size, motor, layout.motor_face_x, full), model.ENVELOPE))
        if full and not (axis.flange and axis.flange.kind == "separate"):
            parts.append(
                Part("coupling", housings.coupling(size, motor, layout.motor_face_x), model.ENVELOPE)
            )
    if options.swept:
        parts.append(swept_volume(moving, layout.position_mm, layout.travel_mm))
    face = size[f"{axis.top}_height"]
    frames = {
        "rail_base": Placement(),
        "motor_face": Placement((layout.motor_face_x, 0, size["axis_height"]), (0, -1, 0), (-1, 0, 0)),
        **{f"carriage_{n}": at(x, 0, face) for n, x in enumerate(layout.carriages_x, 1)},
    }
    measures, callouts = annotations.measures(size, axis, layout), annotations.callouts(size, axis)
    notes = tuple(_notes(axis, layout, parts))
    return Model(
        axis.code, axis.title, tuple(parts), frames, layout.travel_mm, size.used, notes, measures, callouts
    )
