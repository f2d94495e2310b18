"""Splits a cycle into phases of constant acceleration."""

import math
from typing import NamedTuple

from configurator.application.model import Application, Motion, Move
from ordercode.errors import KraxisError

_SHORTEST_MOVE_MM = 0.001


class Phase(NamedTuple):
    """Speeds and the acceleration are signed along X. A dwell keeps the direction of the move before it."""

    move: int
    kind: str
    direction: int
    time_s: float
    distance_mm: float
    start_speed_mm_s: float
    end_speed_mm_s: float
    acceleration_m_s2: float

    @property
    def moving(self) -> bool:
        return self.kind != "dwell"


class Cycle(NamedTuple):
    phases: tuple[Phase, ...]
    least_time_s: float
    period_s: float
    distance_mm: float
    top_speed_mm_s: float

    @property
    def km_per_h(self) -> float:
        return self.distance_mm * 3.6e-3 / self.period_s


def _profile(name: str, distance: float, given: Move, motion: Motion) -> tuple[float, float, float]:
    """Top speed, acceleration and deceleration, in millimetres and seconds."""
    time = given.time_s or (None if given.speed_mm_s else motion.time_s)
    speed = given.speed_mm_s or (None if given.time_s else motion.speed_mm_s)
    ramps = given if given.acceleration_m_s2 or (given.time_s and given.speed_mm_s) else motion
    if ramps.acceleration_m_s2:
        up = 1000 * ramps.acceleration_m_s2
        down = 1000 * (given.deceleration_m_s2 or ramps.deceleration_m_s2 or ramps.acceleration_m_s2)
        ramp = (1 / up + 1 / down) / 2  # The two ramps take ramp·v² of the distance.
        if time and speed:
            raise KraxisError(f"{name} has time_s, speed_mm_s and acceleration_m_s2. Leave one of them out.")
        if time:
            least = 2 * math.sqrt(ramp * distance)
            if time < least * (1 - 1e-9):
                raise KraxisError(f"{name}.time_s must be at least {least:.4g} at this acceleration_m_s2.")
            return 2 * distance / (time + math.sqrt(max(0, time**2 - least**2))), up, down
        if speed:
            return min(speed, math.sqrt(distance / ramp)), up, down
    elif time:
        if given.deceleration_m_s2 or ramps.deceleration_m_s2:
            raise KraxisError(f"{name}.deceleration_m_s2 needs an acceleration_m_s2 beside it.")
        top = min(speed or 1.5 * distance / time, 2 * distance / time)
        if top * time <= distance * (1 + 1e-9):
            raise KraxisError(f"{name}.time_s must be more than {distance / top:.4g} at this speed_mm_s.")
        return top, top / (time - distance / top), top / (time - distance / top)
    missing = "acceleration_m_s2" if speed else "speed_mm_s"
    raise KraxisError(f"{name}.{missing} is missing. Give it under [motion], or give time_s.")


def _move_phases(number: int, name: str, travel: float, given: Move, motion: Motion) -> list[Phase]:
    distance, way = abs(travel), 1 if travel > 0 else -1
    if distance < _SHORTEST_MOVE_MM:
        raise KraxisError(f"{name}.to_mm is where the carriage already stands. For a rest, use dwell_s.")
    top, up, down = _profile(name, distance, given, motion)
    run = distance - top**2 / (2 * up) - top**2 / (2 * down)
    dwell = motion.dwell_s if given.dwell_s is None else given.dwell_s
    return [
        Phase(number, "accelerate", way, top / up, top**2 / (2 * up), 0, way * top, way * up / 1000),
        *[Phase(number, "run", way, run / top, run, way * top, way * top, 0)] * (run > 1e-9 * distance),
        Phase(number, "brake", way, top / down, top**2 / (2 * down), way * top, 0, -way * down / 1000),
        Phase(number, "dwell", way, dwell or 0, 0, 0, 0, 0),
    ]


def phases_of(application: Application) -> Cycle:
    """Time that the cycle rate leaves over is shared among the stops."""
    motion, position = application.motion, 0.0
    phases: list[Phase] = []
    for number, move in enumerate(application.cycle, 1):
        name = f"move[{number}]" if number <= len(application.moves) else "motion"
        phases += _move_phases(number, name, move.to_mm - position, move, motion)
        position = move.to_mm
    least = sum(phase.time_s for phase in phases)
    period = 60 / motion.cycles_per_min if motion.cycles_per_min else least
    spare = max(0, period - least) / phases[-1].move
    return Cycle(
        tuple(phase if phase.moving else phase._replace(time_s=phase.time_s + spare) for phase in phases),
        least,
        period,
        sum(phase.distance_mm for phase in phases),
        max(abs(phase.end_speed_mm_s) for phase in phases),
    )
