"""Shows for `softtt explain` what each other instructor of a class would cost, and what forbids one."""

from typing import Any

from rich.console import Console

from soft_tt.model.staffing.posts import Post
from soft_tt.phrases import listing
from soft_tt.reports.report import Report
from soft_tt.reports.teaching import load_and_limits
from soft_tt.reports.terminal import plain, table
from soft_tt.reports.wording.teaching import handovers, load_afterwards, newcomer
from soft_tt.scoring.reassignment import Reassignment, Reassignments

_MOST_CANDIDATES, _MOST_SWAPS = 10, 3


class CandidateExplanation:
    """Holds the price of each candidate of one class, and of each exchange with another class."""

    def __init__(self, report: Report, post: Post) -> None:
        self._post, self._total = post, report.solution.score.total
        self._prices = Reassignments(report.result.problem, report.result.timetable)
        self._others, self._swaps = self._prices.alternatives(post), self._prices.swaps(post)

    def as_json(self) -> dict[str, Any]:
        about = {} if self._post.lessons else {"class": self._post.name, "total": self._total}
        return about | {
            "instructors": [*self._post.given, *self._prices.chosen(self._post)],
            "candidates": [*map(self._change_json, self._others)],
            "instructor_swaps": [*map(self._change_json, self._swaps)],
        }

    def _change_json(self, change: Reassignment) -> dict[str, Any]:
        return {
            "instructor": change.joining,
            "changes": [
                {"class": post.name, "instructors": [*post.given, *names]}
                for post, names in change.choices.items()
            ],
            "load": float(change.workloads[change.joining].load),
            "difference": change.difference,
            "total": self._total + change.difference,
            "forbidden_by": [fault.text for fault in change.faults],
        }

    def print(self, console: Console, everything: bool) -> None:
        post, prices = self._post, self._prices
        console.print(plain(self._verdict()))
        rows: list[tuple[object, ...]] = [
            (name, plain("now", "bold reverse"), load_and_limits(prices.workload(name)), "")
            for name in prices.chosen(post)
        ]
        others = self._others if everything else self._others[:_MOST_CANDIDATES]
        rows += [self._row(change, everything) for change in others]
        console.print(table(["Instructor", ">change", "load with it", "what forbids it"], rows))
        if rest := len(self._others) - len(others):
            console.print(f"Pass --all for the other {rest:,}.", style="dim")
        if swaps := self._swaps if everything else self._swaps[:_MOST_SWAPS]:
            console.print()
            rows = [
                (handovers(prices, one), f"{one.difference:+,}", self._total + one.difference)
                for one in swaps
            ]
            console.print(table(["Best swaps of instructors", ">change", ">total"], rows))
        if rest := len(self._swaps) - len(swaps):
            console.print(f"Pass --all for {rest:,} more.", style="dim")

    def _row(self, change: Reassignment, everything: bool) -> tuple[object, ...]:
        figure = plain(f"{change.difference:+,}", "green" if change.difference <= 0 else "yellow")
        texts = [fault.text for fault in change.faults]
        if texts[1:] and not everything:
            texts = [f"{texts[0]} (and {len(texts) - 1:,} more)"]
        who = newcomer(self._prices, change)
        return who, plain("no", "dim") if texts else figure, load_afterwards(change), "; ".join(texts)

    def _verdict(self) -> str:
        post, chosen = self._post, self._prices.chosen(self._post)
        best = min((one.difference for one in (*self._others, *self._swaps) if not one.faults), default=None)
        if len(chosen) < post.needs:
            if not self._others:
                return f"{post.name} is still to be staffed, and nobody else may teach it."
            why = "see below" if best is not None else "every candidate breaks a hard constraint"
            return f"{post.name} is still to be staffed; {why}."
        who = f"{listing(chosen)} {'teach' if chosen[1:] else 'teaches'} {post.name}"
        if not self._others:
            return f"{who}, and nobody else may."
        if best is None:
            return f"{who}, since every other candidate breaks a hard constraint here."
        if best < 0:
            return f"{who}. A change of instructor below would lower the total by {-best:,}."
        return f"{who}, since no other candidate and no swap lowers the total."
