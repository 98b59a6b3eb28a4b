"""Internal pressure, EN 1991-1-4 section 7.2.9."""

import numpy as np

# 7.2.9 (6) note 2: both are checked where the openings are not known.
UNKNOWN_OPENINGS = (-0.3, 0.2)
# 7.2.9 (4): a face is dominant when it has this many times the openings of all others.
DOMINANT_RATIO = 2.0


def dominant_face_coefficient(external: float, opening_ratio: float) -> float:
    """c_pi from c_pe at the dominant face's openings, EN 1991-1-4 (7.1) and (7.2)."""
    return external * float(np.interp(opening_ratio, (DOMINANT_RATIO, 3), (0.75, 0.9)))


def distributed_openings_coefficient(suction_share: float, height_over_depth: float) -> float:
    """c_pi from mu, the share of the openings that is under suction, EN 1991-1-4 figure 7.13."""
    squat = np.interp(suction_share, (0.33, 0.9), (0.35, -0.3))
    tall = np.interp(suction_share, (0.33, 0.95), (0.35, -0.5))
    return float(np.interp(height_over_depth, (0.25, 1), (squat, tall)))


def net_pressure_kn_m2(
    outside_kn_m2: float, external: float, inside_kn_m2: float, internal: float
) -> float:
    """q_p(z_e) c_pe - q_p(z_i) c_pi, positive towards the surface, EN 1991-1-4 section 5.2."""
    return outside_kn_m2 * external - inside_kn_m2 * internal
