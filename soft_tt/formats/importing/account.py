"""What an import tells of itself: how it read the export, and what became of every row."""

from dataclasses import dataclass, field

from soft_tt.errors import Findings


@dataclass(frozen=True)
class LeftOut:
    row: int
    reason: str  # shared by many rows
    detail: str = ""
    is_fault: bool = False


@dataclass
class Account:
    """Every row is left out or taken. Of those taken, some give no meeting."""

    findings: Findings = field(default_factory=Findings)
    rows: int = 0
    left_out: list[LeftOut] = field(default_factory=list)
    taken: dict[str, list[int]] = field(default_factory=dict)  # the rows, by what they give
    result: str = ""
    notes: list[str] = field(default_factory=list)  # what was assumed or set
    clashes: list[str] = field(default_factory=list)  # the export's own
    group_clashes: list[str] = field(default_factory=list)
    has_doubted_names: bool = False

    def take(self, row: int, outcome: str) -> None:
        self.taken.setdefault(outcome, []).append(row)

    def leave_out(self, row: int, reason: str, detail: str = "", is_fault: bool = False) -> None:
        self.left_out.append(LeftOut(row, reason, detail, is_fault))

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)
