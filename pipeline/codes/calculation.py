"""One number with the steps that lead to it."""

from dataclasses import dataclass

from pipeline.codes.interface import Step
from pipeline.core.notices import Notice


@dataclass(frozen=True)
class Calculation:
    """The last step is the result."""

    steps: tuple[Step, ...]
    notices: tuple[Notice, ...] = ()

    @property
    def value(self) -> float:
        """The result."""
        return float(self.steps[-1].value)

    def step(self, key: str) -> float:
        """The value of the step with this key."""
        return {step.key: float(step.value) for step in self.steps}[key]
