"""Defines `softtt move`, which changes a timetable by hand."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from soft_tt.cli import shell
from soft_tt.cli.refusals import MOST_REASONS, say_refused, stop_at_a_lock
from soft_tt.cli.shell import PATH
from soft_tt.errors import refuse

if TYPE_CHECKING:
    from soft_tt.cli.wishes import ClassWishes, ExamWishes
    from soft_tt.editor.base import BaseEditor
    from soft_tt.editor.records import ProposalOf
    from soft_tt.model.timetable import Lock

_LOCKS: dict[str, "Lock | None"] = {"lock": "both", "lock_time": "time", "lock_room": "room", "unlock": None}


@click.command()
@click.argument("solution", type=PATH)
@click.argument("name", metavar="CLASS")
@click.option("--days", metavar="D", help="Its new days, such as Tue or 'Mon Wed'.")
@click.option("--date", metavar="D", help="An exam's new date, such as 2027-01-18.")
@click.option("--start", metavar="T", help="Its new start, such as 9:30.")
@click.option(
    "--room",
    metavar="R",
    multiple=True,
    help="Its new room; repeat it to split an exam.  [default: its own, or the best free one]",
)
@click.option("--swap", metavar="CLASS", help="Change places with this class.")
@click.option("--unplace", is_flag=True, help="Take it out of the timetable.")
@click.option("--instructor", "people", multiple=True, metavar="NAME", help="Give it to this candidate.")
@click.option("--swap-instructors", metavar="CLASS", help="Exchange instructors with this class.")
@click.option("--no-instructor", is_flag=True, help="Leave it to be staffed.")
@click.option("--lock", is_flag=True, help="Hold its time, room and instructor from now on.")
@click.option("--lock-time", is_flag=True, help="Hold only its time.")
@click.option("--lock-room", is_flag=True, help="Hold only its room.")
@click.option("--unlock", is_flag=True, help="Let it move again.")
@click.option("--force", is_flag=True, help="Go on though a hard constraint or its lock breaks.")
@click.option(
    "-o", "--output", type=PATH, required=True, metavar="FILE", help="Where to write; - for standard output."
)
def move(
    solution: Path,
    name: str,
    days: str | None,
    date: str | None,
    start: str | None,
    room: tuple[str, ...],
    swap: str | None,
    unplace: bool,
    people: tuple[str, ...],
    swap_instructors: str | None,
    no_instructor: bool,
    force: bool,
    output: Path,
    **lock_flags: bool,
) -> None:
    """Move, swap or lock one class or exam, and show the change in each cost.

    A move that breaks a hard constraint is refused with status 1, and nothing is written. Students stay in
    their sections. `softtt solve --resume` and `--from` keep what is locked.

    \b
    Examples:
      softtt move solution.json MATH101 --days Tue --start 9:30 -o new.json
      softtt move solution.json MATH101 --swap PHYS110 -o new.json
      softtt move solution.json MATH101 --room B12 --lock -o new.json
      softtt move solution.json MATH101 --instructor T2 -o new.json
      softtt move exams.json MATH101 --date 2027-01-18 --start 14:00 -o new.json
    """
    from soft_tt.cli.move_instructors import Restaffing
    from soft_tt.cli.wishes import wishes_of
    from soft_tt.reports.solution_files import check_solution_files

    locks = [flag for flag, is_given in lock_flags.items() if is_given]
    places = {"days": days, "date": date, "start": start, "room": room or None}
    placing = [flag for flag, value in places.items() if value is not None]
    staff_flags = {
        "instructor": people,
        "swap_instructors": swap_instructors is not None,
        "no_instructor": no_instructor,
    }
    staffing = [flag for flag, value in staff_flags.items() if value]
    _check_flags(placing, swap, unplace, locks, staffing)
    wishes = wishes_of(shell.open_any_report(solution), days, date, start, room)
    if not shell.is_standard(output):
        check_solution_files(output, is_exams=wishes.is_exams)
    editor: BaseEditor[Any, Any] = wishes.editor
    if not (placing or swap is not None or unplace or locks):  # Then it need be no single lesson.
        only_change = Restaffing(editor, name, people, swap_instructors, force)
        only_change.judge()
        _write(editor, [only_change.text], output)
        return
    name = wishes.find(name)
    lock = _LOCKS[locks[0]] if locks else editor.timetable.locks.get(name)
    if name in editor.timetable.locks and (force or lock is None):
        editor.lock([name], None)

    restaffing = Restaffing(editor, name, people, swap_instructors, force) if staffing else None
    proposal = None
    if swap is not None:
        proposal = editor.propose_swap(name, wishes.find(swap))
    elif unplace:
        proposal = editor.propose_unplace(name)
    elif placing:
        proposal = wishes.propose_move(name)
    lines = [_apply(wishes, proposal, force)] if proposal else []
    if restaffing:
        restaffing.judge()
        lines.append(restaffing.text)
    if lock and not unplace:
        lines.append(editor.lock([name], lock).text)
    elif locks:
        lines.append(f"Unlock {name}")
    _write(editor, lines, output)


def _check_flags(
    places: list[str], swap: str | None, unplace: bool, locks: list[str], staffing: list[str]
) -> None:
    """Refuses flags that contradict each other."""
    edits = places[:1]
    if swap is not None:
        edits.append("swap")
    if unplace:
        edits.append("unplace")
    held = [flag for flag in locks if _LOCKS[flag]]
    for rivals in (edits, locks, staffing, ["unplace", *held] if unplace else []):
        if len(rivals) > 1:
            first, second = (f"--{flag.replace('_', '-')}" for flag in rivals[:2])
            raise refuse("", f"{first} and {second} cannot be used together", "Drop one of them")
    if not (edits or locks or staffing):
        raise refuse(
            "",
            "no change is asked for",
            "Give --days or --date, --start, --room, --swap, --unplace, --instructor or a lock",
        )


def _apply(wishes: "ClassWishes | ExamWishes", proposal: "ProposalOf[Any]", force: bool) -> str:
    """Makes the change and returns it in words, or says why not and ends the command."""
    editor: BaseEditor[Any, Any] = wishes.editor
    name, place = next(iter(proposal.changes.items()))
    if all(editor.timetable.placements.get(other) == new for other, new in proposal.changes.items()):
        return f"{name} is there already"
    if not proposal.reasons or (force and not proposal.breaks_a_lock):
        return editor.apply(proposal, force).text
    say_refused(proposal.text, proposal.reasons)
    if proposal.breaks_a_lock:
        stop_at_a_lock(editor.noun)
    if place and proposal.kind == "move":
        for chain in wishes.suggestions(name, place):
            shell.say(f"Possible, at {chain.difference:+,}: {chain.text}.")
    shell.say(
        "Nothing was written. `softtt explain` lists its other times, and --force makes the move anyway."
    )
    sys.exit(shell.NO_TIMETABLE)


def _signed(change: int) -> str:
    return f"{change:+,}" if change else "0"


def _write(editor: "BaseEditor[Any, Any]", lines: list[str], output: Path) -> None:
    from soft_tt.editor.kinds import files_of, solution_bytes
    from soft_tt.formats.files import write_files
    from soft_tt.phrases import count, listing
    from soft_tt.reports.terminal import bullets, make_console, plain, table

    report, files = editor.report(), {}
    if shell.is_standard(output) or (output.exists() and not output.is_file()):
        shell.emit(solution_bytes(report), output)
    else:
        write_files(files := files_of(report, output))
    console = make_console(sys.stdout if files else sys.stderr)
    for line in lines:
        console.print(plain(f"{line}."))
    old, new = editor.original_costs, editor.costs
    before, after = old.parts, new.parts
    rows = [(part, before[part], cost, _signed(cost - before[part])) for part, cost in after.items()]
    rows.append(("total", old.total, new.total, _signed(new.total - old.total)))
    console.print(table(["Cost", ">before", ">after", ">change"], rows))
    if faults := [trouble.text for trouble in editor.problems() if trouble.is_hard]:
        console.print(f"Incomplete: it breaks {count(len(faults), 'hard constraint')}.")
        bullets(console, faults, MOST_REASONS)
    if files:
        shell.say(f"Wrote {listing(str(path) if path == output else path.name for path in files)}.")
