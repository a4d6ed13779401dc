"""The problem: what is to be placed, where it may go, and who attends."""

from typing import Any, Self

from pydantic import model_validator

from soft_tt.model.consistency import check_problem
from soft_tt.model.contents import Contents


class Problem(Contents):
    @model_validator(mode="after")
    def _check(self) -> Self:
        check_problem(self)
        return self

    def replace(self, **changes: object) -> "Problem":
        """A changed copy, not validated again. `model_copy` would carry stale look-ups along."""
        fields: dict[str, Any] = {name: getattr(self, name) for name in Problem.model_fields} | changes
        return Problem.model_construct(**fields)
