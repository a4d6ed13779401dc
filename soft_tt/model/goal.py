"""Defines what a search minimises, and the caps on conflicts that it must keep."""

from fractions import Fraction
from typing import Annotated, Literal

from pydantic import Field

from soft_tt.model.base import Frozen

Objective = Literal["total", "worst", "worst-ratio"]


class Goal(Frozen):
    """Holds the objective and the caps. By default it is the lowest total, with no cap."""

    objective: Objective = "total"
    max_conflicts: Annotated[int, Field(ge=0)] | None = None
    max_conflict_ratio: Annotated[float, Field(ge=0, allow_inf_nan=False)] | None = None

    @property
    def ratio_cap(self) -> Fraction | None:
        """Gives the cap as the decimal that the user wrote, so that 29 of 100 is within 0.29."""
        if self.max_conflict_ratio is None:
            return None
        return Fraction(str(self.max_conflict_ratio)).limit_denominator(1_000_000)

    @property
    def is_about_fairness(self) -> bool:
        return self != Goal()
