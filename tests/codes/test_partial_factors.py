import pytest

from pipeline.codes.partial_factors import PartialFactors, factors_at


@pytest.mark.parametrize(
    ("consequence_class", "new", "alteration", "rejection_wind"),
    [
        ("CC1", (1.20, 1.35, 1.35), (1.15, 1.10, 1.20), 1.1),
        ("CC2", (1.35, 1.50, 1.50), (1.30, 1.30, 1.40), 1.3),
        ("CC3", (1.50, 1.65, 1.65), (1.40, 1.50, 1.60), 1.5),
    ],
)
def test_the_factors_are_the_published_ones(consequence_class, new, alteration, rejection_wind):
    """Kloet (2024), appendix F.2, for (6.10a); the rejection level is that of NEN 8700."""
    assert factors_at("new", consequence_class) == PartialFactors(*new)
    assert factors_at("alteration", consequence_class) == PartialFactors(*alteration)
    assert factors_at("rejection", consequence_class).wind == rejection_wind
