"""The one error that bad input raises, and the list that gathers its findings."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Finding:
    """Something wrong or doubtful in the input: where it is, what it is and what to do."""

    where: str
    what: str
    remedy: str = ""

    def __str__(self) -> str:
        text = f"{self.where}: {self.what}" if self.where else self.what
        return f"{text}. {self.remedy}." if self.remedy else f"{text}."


class InputError(ValueError):
    """The input cannot be used. `findings` holds every error that was found."""

    def __init__(self, *findings: Finding) -> None:
        super().__init__(*findings)
        self.findings = findings

    def __str__(self) -> str:
        return "\n".join(map(str, self.findings))


def refuse(where: str, what: str, remedy: str = "") -> InputError:
    return InputError(Finding(where, what, remedy))


@dataclass
class Findings:
    """Errors and warnings gathered while reading, so that the user sees them all in one go."""

    errors: dict[Finding, None] = field(default_factory=dict)
    warnings: dict[Finding, None] = field(default_factory=dict)

    def error(self, where: str, what: str, remedy: str = "") -> None:
        self.errors[Finding(where, what, remedy)] = None

    def warn(self, where: str, what: str, remedy: str = "") -> None:
        self.warnings[Finding(where, what, remedy)] = None

    def absorb(self, error: InputError) -> None:
        self.errors.update(dict.fromkeys(error.findings))

    def raise_errors(self) -> None:
        if self.errors:
            raise InputError(*self.errors)
