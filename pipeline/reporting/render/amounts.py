"""Large numbers as text."""


def grouped(value: float, sign: str = "") -> str:
    """A whole number with its thousands set apart by a space, which no reader takes for a comma."""
    return f"{value:{sign}z,.0f}".replace(",", "\N{NARROW NO-BREAK SPACE}").replace("-", "−")


def rounded(value: float) -> str:
    """Three figures, for a headline."""
    return grouped(float(f"{value:.3g}"))
