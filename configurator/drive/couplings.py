"""Which coupling joins motor and screw."""

from catalogs import motors

RESERVE = 1.5


def smallest_for(peak_torque_nm: float, *bores_mm: float) -> motors.Coupling | None:
    """The smallest MK2 that takes the torque with a reserve, and every bore."""
    fitting = (
        row
        for row in motors.couplings()
        if row.torque_nm >= RESERVE * peak_torque_nm
        and all(row.min_bore_mm <= bore <= row.max_bore_mm for bore in bores_mm)
    )
    return next(fitting, None)
