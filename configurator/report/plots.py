"""Speed, axial load and torque over one cycle, as inline SVG."""

import io
from collections.abc import Sequence
from itertools import accumulate

from matplotlib import rc_context
from matplotlib.figure import Figure

from configurator.sizing.results import Sample

_BLUE = "#1c5a96"


def cycle_plot(samples: Sequence[Sample]) -> str:
    samples = [sample for sample in samples if sample.phase.time_s]
    ends = [0.0, *accumulate(sample.phase.time_s for sample in samples)]
    times = [time for n in range(len(samples)) for time in ends[n : n + 2]]
    curves = {
        "Speed, mm/s": [
            v for each in samples for v in (each.phase.start_speed_mm_s, each.phase.end_speed_mm_s)
        ],
        "Axial load, N": [each.axial_n for each in samples for _ in range(2)],
        "Torque, N·m": [each.torque_nm for each in samples for _ in range(2) if each.torque_nm is not None],
    }
    curves = {label: values for label, values in curves.items() if values}
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "kraxis", "font.size": 9}):
        figure = Figure(figsize=(8, 1.5 * len(curves) + 0.4), layout="constrained")
        rows = figure.subplots(len(curves), sharex=True)
        for axes, (label, values) in zip(rows, curves.items(), strict=True):
            axes.plot(times, values, color=_BLUE, linewidth=1.3)
            axes.fill_between(times, values, color=_BLUE, alpha=0.12, linewidth=0)
            axes.axhline(0, color="#555", linewidth=0.6)
            axes.set(ylabel=label, xlim=(0, times[-1]))
            axes.grid(color="#ddd", linewidth=0.5)
        rows[-1].set_xlabel("Time, s")
        figure.align_ylabels()
        text = io.StringIO()
        figure.savefig(text, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    return text.getvalue()[text.getvalue().index("<svg") :]
