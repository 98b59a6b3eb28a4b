"""The Eurocode's wind on a tower, for one basic speed."""

from dataclasses import dataclass

import numpy as np

from pipeline.buildings.wind_climate import WindClimate
from pipeline.codes.eurocode.peak_pressure import EUROCODE
from pipeline.codes.eurocode.structural_factor import ReferenceWind, reference_height_m
from pipeline.codes.interface import Step
from pipeline.codes.sources import EN
from pipeline.core.estimates import Estimate
from pipeline.core.notices import Notice, Phrase


@dataclass(frozen=True)
class TowerWind:
    """`top_m_s` is the 10-minute mean at the top, and `peak_kn_m2` is q_p there, or at z_n."""

    basic_m_s: float
    reference: ReferenceWind
    top_m_s: float
    peak_kn_m2: float
    steps: tuple[Step, ...]
    notices: tuple[Notice, ...]


def tower_wind(climate: WindClimate, height_m: float, basic_m_s: float) -> TowerWind:
    """The mean speed and turbulence at the reference height, and the speed and q_p at the top.

    EN 1991-1-4:2005, (4.3), (4.7) and (4.8), for a tower `height_m` tall and v_b = `basic_m_s`.

    >>> wind = tower_wind(WindClimate("II"), height_m=210, basic_m_s=19.5)
    >>> round(wind.reference.mean_m_s, 1), round(wind.top_m_s, 1)
    (26.3, 28.4)
    """
    terrain = climate.eurocode_terrain
    reference_m = reference_height_m(height_m, terrain.min_height_m)
    heights_m = np.array([reference_m, height_m, max(height_m, climate.raised_to_m)])
    c_o = climate.orography_factor(heights_m)
    profile = EUROCODE.pressure(heights_m, None, climate.terrain, basic_m_s, c_o=c_o)
    mean_m_s, top_m_s, _ = np.ravel(profile.step("mean_speed_m_s")).tolist()
    turbulence = np.ravel(profile.step("turbulence_intensity")).tolist()[0]
    at_reference, at_top = (f"; c_o = {factor:.3f}" if factor != 1 else "" for factor in c_o[:2])
    hill = "c_o " if climate.orography else ""
    mean = f"{hill}k_r v_b ln(z_s/z_0){at_reference}"
    top = f"{hill}k_r v_b ln(max(h, z_min)/z_0){at_top}"
    intensity = "1 / (c_o ln(z_s/z_0))" if hill else "1 / ln(z_s/z_0)"
    steps = (
        Step("basic_m_s", "v_b", basic_m_s, "m/s", Phrase("tower.basic-wind"), EN.clause("(4.1)")),
        *(step for step in profile.steps if step.key in ("roughness_m", "k_r")),
        Step("reference_m", "z_s", reference_m, "m", Phrase("tower.z-s"), EN.figure("6.1")),
        Step("mean_m_s", "v_m", mean_m_s, "m/s", mean, EN.clause("(4.3)")),
        Step("turbulence", "I_v", turbulence, "", intensity, EN.clause("(4.7)")),
        Step("top_m_s", "U", top_m_s, "m/s", top, EN.clause("(4.3)")),
    )
    reference = ReferenceWind(reference_m, mean_m_s, turbulence, terrain.roughness_m)
    peak_kn_m2 = float(profile.pressure_kn_m2[2])
    return TowerWind(basic_m_s, reference, top_m_s, peak_kn_m2, steps, profile.notices)


def one_year_factor(climate: WindClimate) -> Step:
    """c_prob for the wind that comes once a year: EN 1991-1-4:2005, (4.2), as in Treels (6).

    >>> round(27 * float(one_year_factor(WindClimate("II")).value), 1)
    19.5
    """
    area = climate.wind_area if climate.annex.has_wind_areas else None
    profile = EUROCODE.pressure(
        10, area, climate.terrain, climate.code_speed_m_s, return_period_years=1
    )
    return next(step for step in profile.steps if step.key == "c_prob")


def measured_one_year(climate: WindClimate) -> Estimate | None:
    """The measured one-year basic speed, with the relative interval of the 50-year speed.

    >>> climate = WindClimate("II", measured=Estimate(24, 21, 27), measured_one_year_m_s=18)
    >>> measured_one_year(climate)
    Estimate(value=18.0, lower=15.75, upper=20.25)
    """
    if (measured := climate.measured) is None:
        return None
    ratio = float(one_year_factor(climate).value)
    if climate.measured_one_year_m_s is not None:
        ratio = climate.measured_one_year_m_s / measured.value
    return Estimate(ratio * measured.value, ratio * measured.lower, ratio * measured.upper)
