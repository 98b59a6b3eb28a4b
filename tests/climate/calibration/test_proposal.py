from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.climate.calibration.proposal import Proposal, read_proposal
from pipeline.climate.calibration.wind_map import current_map, proposed_map
from pipeline.core.errors import InputError
from tests.climate.synthetic import cbs_geography, geography_from

TO_I = '[[reassign]]\narea = "I"\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            TO_I + 'municipalities = ["Veere", "Vlisingen"]',
            r"reassign\[1\].municipalities\[2\]: .*'Vlissingen'\?",
        ),
        (TO_I + 'provinces = ["Zealand"]', r"reassign\[1\].provinces\[1\]: .*'Zeeland'\?"),
        (TO_I + 'municipality = ["Veere"]', "Did you mean 'municipalities'"),
        (TO_I, r"reassign\[1\]: names no place"),
        (
            TO_I + 'municipalities = ["Den Haag"]\n'
            '[[reassign]]\narea = "III"\nmunicipalities = ["\'s-Gravenhage"]',
            r"reassign\[2\].municipalities: .*area I in reassign\[1\]. Remove it",
        ),
        ('[[reassign]]\narea = "IV"\nprovinces = ["Zeeland"]', r"reassign\[1\].area: 'IV'"),
        ("[coastal_strip]\nwidth_km = 5000", "coastal_strip.width_km: give kilometres"),
        ("[coastal_strip]\nwidth_km = nan", "coastal_strip.width_km"),
        ('[coastal_strip]\nwidth_km = 5\narea = "III"', "coastal_strip.area: a strip only raises"),
        ('[coastal_strip]\nwidth_km = 5\nalong = "sea"', "coastal_strip.along: .*north-sea"),
        ("[speeds_m_s]\nII = 30", r"speeds_m_s: area I \(29.5 m/s\) would fall below area II"),
        ("[speeds_m_s]\nI = 106", "speeds_m_s: I = 106 is no basic wind speed"),
        ("[speeds_m_s]\nI = 30\n1 = 31", "two speeds"),
        ('name = "Nothing"', "no rule"),
    ],
    ids=range(14),
)
def test_a_bad_proposal_is_refused_with_key_and_remedy(tmp_path, text, message):
    path = tmp_path / "bad.toml"
    path.write_text(text)
    with pytest.raises(InputError, match=f"bad.toml: .*{message}"):
        read_proposal(path)


def test_a_proposal_saved_on_windows_and_loosely_typed(tmp_path):
    path = tmp_path / "north.toml"
    path.write_text('[reassign]\r\narea = 1\r\nprovinces = "fryslân"\r\n', "utf-16")
    proposal = read_proposal(path)
    assert (proposal.name, proposal.areas_of("provinces")) == ("north", {"Fryslân": "I"})


@given(
    st.sampled_from(["[[reassign]]", "[coastal_strip]", "[speeds_m_s]", ""]),
    st.dictionaries(
        st.sampled_from(["area", "provinces", "municipalities", "width_km", "I", "reassign"]),
        st.sampled_from(
            ['"I"', "[]", '[""]', "[1]", "{}", "true", "-1", "inf", "2020-01-01", "30"]
        ),
    ),
)
def test_any_file_is_read_or_refused_plainly(tmp_path_factory, table, keys):
    path = tmp_path_factory.getbasetemp() / "any.toml"
    path.write_text("\n".join([table, *(f"{key} = {value}" for key, value in keys.items())]))
    with suppress(InputError):
        proposal = read_proposal(path)
        assert proposal.reassign or proposal.coastal_strip or proposal.speeds_m_s


def areas_of(wind_map, region):
    return {zone.area for zone in wind_map.zones if zone.region == region}


def test_provinces_then_municipalities_then_the_strip(shared):
    geography = cbs_geography(shared)
    proposal = Proposal(
        reassign=[
            {"area": "I", "municipalities": ["Goes"]},
            {"area": "III", "provinces": ["Zeeland"]},
        ],
        coastal_strip={"area": "II", "width_km": 3},
    )
    wind_map = proposed_map(geography, proposal)
    expected = {"Goes": {"I"}, "Hulst": {"III"}, "Veere": {"II", "III"}, "Texel": {"I"}}
    assert {name: areas_of(wind_map, name) for name in expected} == expected
    total_m2 = sum(zone.shape.area for zone in current_map(geography).zones)
    assert sum(zone.shape.area for zone in wind_map.zones) == pytest.approx(total_m2)


def test_a_strip_along_open_water_reaches_the_ijsselmeer(shared):
    for along, areas in (("north-sea", {"II"}), ("open-water", {"I"})):
        proposal = Proposal(coastal_strip={"width_km": 10, "along": along})
        assert areas_of(proposed_map(cbs_geography(shared), proposal), "Urk") == areas


def test_a_municipality_is_not_taken_for_the_province_of_its_name():
    proposal = Proposal(reassign=[{"area": "I", "municipalities": ["Utrecht"]}])
    wind_map = proposed_map(geography_from(), proposal)
    assert areas_of(wind_map, "Utrecht") == {"III"}
    assert "without the boundaries of Utrecht" in str(wind_map.notices[0])


def test_rules_that_change_nothing_are_pointed_out():
    wind_map = proposed_map(geography_from(), Proposal(speeds_m_s={"II": 27}))
    assert "change nothing" in str(wind_map.notices[0])
