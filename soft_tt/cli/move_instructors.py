"""Changes a class's instructors for `softtt move`."""

import shlex
import sys
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from soft_tt.cli import shell
from soft_tt.cli.refusals import say_refused, stop_at_a_lock
from soft_tt.editor.base import BaseEditor
from soft_tt.editor.editor import Editor
from soft_tt.editor.staffing import exchanging, giving, locked_lessons, open_post
from soft_tt.editor.wording import describe_lock
from soft_tt.errors import refuse
from soft_tt.model.staffing.posts import Post
from soft_tt.reports.selection import find_class, find_name, find_unscheduled
from soft_tt.reports.wording.teaching import handovers
from soft_tt.scoring.reassignment import Reassignments

_MOST_SUGGESTIONS = 2


class Restaffing:
    """Makes the change at once, and judges it later, since a move in the same command may make it valid."""

    def __init__(
        self, editor: BaseEditor[Any, Any], name: str, people: Sequence[str], other: str | None, force: bool
    ) -> None:
        """Gives the class to `people`, or to nobody, or else swaps its instructors with those of `other`."""
        if not isinstance(editor, Editor):
            raise refuse(
                "", "only classes have a choice of instructors, and these are exams", "Drop the flag"
            )
        self._editor, self._force, prices = editor, force, editor.reassignments
        self._post = post = self._find_post(name)
        if other is None:
            known = editor.problem.stated.staffing.instructors
            self._change = giving(prices, post, [find_name("instructor", text, known) for text in people])
        else:
            self._change = exchanging(prices, post, self._find_post(other))
        self.text = handovers(prices, self._change)
        if any({*names} != {*prices.chosen(one)} for one, names in self._change.choices.items()):
            self._make()

    def _find_post(self, name: str) -> Post:
        """Finds a class as other commands do. It may also have several lessons, or no meeting."""
        result = self._editor.result
        if name not in result.problem.stated.staffing.post_of:
            name = find_unscheduled(result, name) or find_class(result, name, (), everything=False)
        return open_post(result.problem, name)

    def _make(self) -> None:
        editor = self._editor
        lifted = locked_lessons(editor.timetable, [self._post]) if self._force else []
        if locked := [n for n in locked_lessons(editor.timetable, self._change.choices) if n not in lifted]:
            say_refused(self.text, [describe_lock(name, "both") for name in locked])
            stop_at_a_lock(editor.noun)
        if lifted:
            editor.lock(lifted, None)
        editor.reassign(self._change.choices, force=True)
        if lifted:
            editor.lock(lifted, "both")

    def judge(self) -> None:
        """Ends the command if the change breaks a hard constraint, with the classes where they are now."""
        editor = self._editor
        prices = Reassignments(
            editor.problem, replace(editor.timetable, instructors=editor.original.instructors)
        )
        change = prices.price(self._change.choices)
        if self._force or not change.faults:
            return
        say_refused(self.text, [fault.text for fault in change.faults])
        # The flag exchanges all who are chosen, so it stands only for swaps of one for one.
        swaps = [
            one
            for one in prices.swaps(self._post)
            if one.joining == change.joining and all(post.needs == 1 for post in one.choices)
        ]
        for swap in swaps[:_MOST_SUGGESTIONS]:
            flag = shlex.join(["--swap-instructors", [*swap.choices][1].name])
            shell.say(f"Possible, at {swap.difference:+,}, with {flag}: {handovers(prices, swap)}.")
        shell.say(
            "Nothing was written. `softtt explain` lists its candidates, and --force makes the change anyway."
        )
        sys.exit(shell.NO_TIMETABLE)
