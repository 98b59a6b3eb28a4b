import pytest

from pipeline.codes.eurocode.aeroelastic import galloping_speed, may_interact, vortex_speed


@pytest.mark.parametrize(
    ("plan", "depth_m", "strouhal", "warns"),
    [
        ("rectangular", 10, 0.12, False),
        ("rectangular", 15, 0.09, False),
        ("rectangular", 35, 0.15, False),
        ("rectangular", 2, 0.12, True),
        ("circular", 10, 0.18, False),
        ("polygonal", 10, 0.18, True),
    ],
)
def test_vortex_speed(plan, depth_m, strouhal, warns):
    result = vortex_speed(plan, 10, depth_m, 0.5)
    assert result.value == pytest.approx(5 / strouhal)
    assert bool(result.notices) == warns


@pytest.mark.parametrize(
    ("plan", "depth_m", "factor", "warns"),
    [
        ("rectangular", 30, 1.2, False),
        ("rectangular", 10, 0.4, False),
        ("rectangular", 52.5, 1.85, False),
        ("rectangular", 61, 10, True),
        ("polygonal", 30, 10, True),
    ],
)
def test_galloping_speed(plan, depth_m, factor, warns):
    result = galloping_speed(plan, 30, depth_m, 0.2, 0.05, 225_000)
    assert result.step("scruton") == pytest.approx(20)
    assert result.value == pytest.approx(240 / factor)
    assert bool(result.notices) == warns


def test_a_circle_does_not_gallop():
    assert galloping_speed("circular", 30, 30, 0.2, 0.05, 225_000) is None


def test_interaction_band():
    assert [may_interact(onset, 10) for onset in (6.9, 7.1, 14.9, 15.1)] == [
        False,
        True,
        True,
        False,
    ]
