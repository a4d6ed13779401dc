"""`Code.MAX_DAYS` is `Kind.MAX_DAYS.code`, in a form that a kernel can read as a constant."""

from types import ModuleType
from typing import Any

from soft_tt.model.kinds import Kind

Code: Any = ModuleType("codes")
vars(Code).update({kind.name: kind.code for kind in Kind})
