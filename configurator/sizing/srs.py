"""Sizes an SRS guide: blocks in contact or spaced, on one rail or several."""

from collections.abc import Iterator

from catalogs import guides
from configurator.mechanics import block_loads as guide
from configurator.mechanics import loads, screw
from configurator.sizing import criteria
from configurator.sizing.results import WARN, Check, Sample, Sizing
from configurator.sizing.study import HOTTEST_C, Assumed, Ratings, Study
from ordercode.guide.configuration import Guide


def _sharing(unit: Guide, block_spacing: float | None, rail_spacing: float | None) -> guide.Sharing:
    rating, rails = unit.model.rating, unit.rails if rail_spacing else 1
    if block_spacing:
        pitch = yaw = guide.row_factor(unit.blocks, block_spacing)
    elif unit.blocks == 1:
        pitch, yaw = rating.factor_a_per_mm, rating.factor_b_per_mm
    else:
        pitch, yaw = rating.factor_a2_per_mm, rating.factor_b2_per_mm
    roll = (guide.row_factor(rails, rail_spacing) if rail_spacing else rating.factor_c_per_mm) / unit.blocks
    return guide.Sharing(
        rails * unit.blocks,
        (pitch / rails, pitch / rails),
        yaw / rails,
        (roll, roll),
        unit.model.size.lateral_factor,
        spaced=bool(block_spacing or rail_spacing),
    )


def _layout_checks(study: Study, unit: Guide, block_spacing: float | None) -> Iterator[Check]:
    layout, travel = study.application.layout, unit.travel_mm(block_spacing)
    if travel is None:
        yield criteria.STROKE.remark(WARN, "Unchecked: the code names no rail.", study.stroke_mm)
    else:
        inputs = (("rail", unit.rail_mm or 0, "mm"), ("blocks", (unit.rail_mm or 0) - travel, "mm"))
        yield criteria.STROKE.at_most(study.stroke_mm, max(travel, 0), inputs)
    if block_spacing:
        yield criteria.BLOCK_SPACING.at_least(
            block_spacing, unit.block_length_mm, advice="The blocks would overlap."
        )
    elif layout.block_spacing_mm:
        yield criteria.BLOCK_SPACING.remark(WARN, "Sized with one block per rail, as the code has no more.")
    if unit.rails > 1 and layout.rail_spacing_mm:
        width = unit.model.block.width_mm
        yield criteria.RAIL_SPACING.at_least(
            layout.rail_spacing_mm, width, advice="The blocks would overlap."
        )
    elif unit.rails > 1:
        yield criteria.RAIL_SPACING.remark(
            WARN, "Sized as one rail. Give layout.rail_spacing_mm to share the load."
        )
    elif layout.rail_spacing_mm:
        yield criteria.RAIL_SPACING.remark(
            WARN, "Sized as one rail, as the code lacks the parallel mark -II."
        )


def _other_requirements(study: Study, unit: Guide) -> Iterator[Check]:
    application = study.application
    for name, criterion in criteria.ACCURACIES.items():
        required = getattr(application.requirements, name)
        if required is None:
            continue
        if name != "parallelism_mm":
            yield criterion.remark(
                WARN, "Unchecked: it depends on the drive, and a guide has none.", limit=required
            )
        elif microns := unit.rail_mm and guides.parallelism_um(
            unit.model.rail.size, unit.grade, unit.rail_mm
        ):
            yield criterion.at_most(microns / 1000, required, advice="A finer grade may reach it.")
        else:
            yield criterion.remark(WARN, "Unchecked: THK lists none for this rail.", limit=required)
    if application.support.kind != "full":
        advice = "Unchecked: an SRS rail is no beam. Screw it to one along its whole length."
        yield criteria.DEFLECTIONS[application.support.kind].remark(WARN, advice)
    if application.motor:
        yield criteria.UNUSED.remark(WARN, "[motor] is unchecked: a guide has no drive.")
    yield from study.temperature_checks((0, HOTTEST_C))


def size(study: Study, unit: Guide) -> Sizing:
    layout, given, assumed = study.application.layout, study.application.assumptions, Assumed()
    rating, block = unit.model.rating, unit.model.block
    block_spacing = layout.block_spacing_mm if unit.blocks > 1 else None
    touching = not block_spacing or block_spacing <= unit.block_length_mm
    rail_spacing = layout.rail_spacing_mm if unit.rails > 1 else None
    sharing = _sharing(unit, None if touching else block_spacing, rail_spacing)
    if touching and unit.blocks > 1:
        beyond_two = "; THK's moment factors for two stand for more" * (unit.blocks > 2)
        assumed.state("block_spacing_mm", f"the blocks are in contact{beyond_two}")
    if layout.drive_at_mm is None:
        assumed.state("drive_at_mm", "the drive acts in the middle of the mounting face")
    assumed.state("speed", "unchecked: the catalogue gives no limit for SRS")
    own = assumed.take(
        "carriage_mass_kg", given.carriage_mass_kg, sharing.blocks * block.mass_kg, "the blocks'"
    )
    resistance = assumed.take(
        "resistance_n", given.resistance_n, sharing.blocks * block.seal_resistance_n, "the end seals'"
    )
    acting = loads.on_guide(study.loads, study.gravity, [(own, (0, 0, 0))], layout.drive_at_mm or (0, 0), 0)
    contact = guide.contact_factor(unit.blocks if touching else 1)
    ratings = Ratings(rating.dynamic_rating_n, rating.static_rating_n, guide.RATED_KM, contact)
    rails = sharing.blocks // unit.blocks * touching
    pair = unit.blocks > 1
    moments = (
        None if rail_spacing else unit.blocks * rating.moment_c_nm,
        rails * (rating.moment_a2_nm if pair else rating.moment_a_nm),
        rails * (rating.moment_b2_nm if pair else rating.moment_b_nm),
    )
    checks = [
        *_layout_checks(study, unit, block_spacing),
        *study.motion_checks(block.length_mm),
        *study.rating_checks(
            criteria.GUIDE_SAFETY, criteria.GUIDE_LIFE, ratings, guide.stress(acting, sharing)
        ),
        *study.moment_checks(acting, moments),
        *_other_requirements(study, unit),
    ]
    axial = screw.axial_loads_n(
        acting, [screw.friction_n(load, study.friction, resistance) for load in acting]
    )
    samples = (Sample(phase, push, None) for phase, push in zip(study.cycle.phases, axial, strict=True))
    return study.result(unit.code, checks, None, assumed, samples)
