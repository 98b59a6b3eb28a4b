"""Internal pressure, EN 1991-1-4:2005, section 7.2.9."""

import numpy as np

# 7.2.9 (6) note 2: both are checked where the openings are not known.
UNKNOWN_OPENINGS = (-0.3, 0.2)
# 7.2.9 (4): a face is dominant when it has this many times the openings of all others.
DOMINANT_RATIO = 2.0


def dominant_face_coefficient(external: float, opening_ratio: float) -> float:
    """c_pi from c_pe at the dominant face's openings, EN 1991-1-4:2005, (7.1) and (7.2).

    `opening_ratio` is the open area of that face over that of all others.

    >>> round(dominant_face_coefficient(external=0.8, opening_ratio=3), 2)
    0.72
    """
    return external * float(np.interp(opening_ratio, (DOMINANT_RATIO, 3), (0.75, 0.9)))


def distributed_openings_coefficient(suction_share: float, height_over_depth: float) -> float:
    """c_pi without a dominant face, EN 1991-1-4:2005, figure 7.13.

    `suction_share` is μ, the share of the open area that is under suction.

    >>> distributed_openings_coefficient(suction_share=1, height_over_depth=1)
    -0.5
    """
    squat = np.interp(suction_share, (0.33, 0.9), (0.35, -0.3))
    tall = np.interp(suction_share, (0.33, 0.95), (0.35, -0.5))
    return float(np.interp(height_over_depth, (0.25, 1), (squat, tall)))


def net_pressure_kn_m2(
    outside_kn_m2: float, external: float, inside_kn_m2: float, internal: float
) -> float:
    """q_p(z_e) c_pe − q_p(z_i) c_pi, positive towards the surface: EN 1991-1-4:2005, 5.2.

    >>> round(net_pressure_kn_m2(1.0, external=-1.2, inside_kn_m2=1.0, internal=0.2), 2)
    -1.4
    """
    return outside_kn_m2 * external - inside_kn_m2 * internal
