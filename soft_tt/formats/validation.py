"""Turns pydantic's complaints into the project's own input errors."""

from collections.abc import Iterator
from contextlib import contextmanager

from pydantic import ValidationError

from soft_tt.errors import Finding, InputError


@contextmanager
def validating(where: str, remedy: str = "Correct it") -> Iterator[None]:
    """Raises any ValidationError from within as an InputError at `where`."""
    try:
        yield
    except ValidationError as error:
        findings: list[Finding] = []
        for detail in error.errors(include_url=False, include_input=False):
            cause = detail.get("ctx", {}).get("error")
            if isinstance(cause, InputError):
                findings += [Finding(item.where or where, item.what, item.remedy) for item in cause.findings]
            else:
                key = ".".join(map(str, detail["loc"]))
                what = str(cause) if isinstance(cause, ValueError) else detail["msg"]
                findings.append(
                    Finding(f"{where}, {key}" if key else where, what[0].lower() + what[1:], remedy)
                )
        raise InputError(*findings) from None
