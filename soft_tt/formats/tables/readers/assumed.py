"""Notes which classes were given a size or times that their rows do not state."""

from soft_tt.formats.tables.readers.draft import ClassDraft, Draft
from soft_tt.formats.tables.readers.times import has_usual_days
from soft_tt.formats.values import cells
from soft_tt.formats.values.times import parse_clock
from soft_tt.model.assumed import Assumed
from soft_tt.model.times import clock, day_names


def assumed_values(draft: Draft) -> Assumed:
    """Returns the defaults that the problem rests on. The tables must be known to have no errors."""
    meeting, grid = [cls for cls in draft.classes.values() if cls.meets], draft.settings.grid
    unsized = [cls for cls in meeting if cls.size is None]
    chosen = _sections(draft) if unsized else set()
    shares = [cls for cls in unsized if cls.id in chosen]
    values = {
        "days": " ".join(day_names(grid.days)),
        "start": f"from {clock(grid.start)}",
        "end": f"until {clock(grid.end)}",
        "step": f"a start every {grid.step} minutes",
    }
    unstated = {key: text for key, text in values.items() if key not in grid.model_fields_set}
    on_grid = [] if any(draft.patterns.values()) else meeting
    return Assumed(
        size=tuple(cls.id for cls in shares),
        seats=tuple(cls.id for cls in shares if cls.seats is None),
        grid=tuple(
            cls.id
            for cls in on_grid
            if ("days" in unstated and not _has_days(cls))
            or (unstated.keys() - {"days"} and not (cls.row.text("start") or cls.row.text("end")))
        ),
        grid_values=", ".join(unstated.values()) if on_grid else "",
        length=tuple(
            cls.id for cls in on_grid if "duration" not in grid.model_fields_set and not _has_length(cls)
        ),
        load=tuple(draft.default_loads),
        day_pairs=tuple(
            cls.id
            for cls in on_grid
            if not _has_days(cls) and cls.times and has_usual_days(grid, next(iter(cls.times)).days)
        ),
        widened=tuple(dict.fromkeys(draft.widened)),
        group_clashes=bool(draft.groups) and not draft.settings.groups.model_fields_set,
    )


def _sections(draft: Draft) -> set[str]:
    """Gives the classes that some student or group may take or leave."""
    outline = draft.outline
    names = {name for party in draft.attendance.parties.values() for name in party.classes}
    for configs in map(outline.courses.__getitem__, outline.demand):
        for part in (part for config in configs.values() for part in config.values()):
            if len(part) > 1 or len(configs) > 1:
                names.update(lesson.id for cls in part for lesson in outline.lessons[cls.id])
    return names


def _has_days(cls: ClassDraft) -> bool:
    return bool(cls.row.text("days") or cls.row.text("date"))


def _has_length(cls: ClassDraft) -> bool:
    lessons = cls.row.text("lessons")
    only_counts = not lessons or (lessons.isdigit() and len(lessons) == 1)
    start = cls.row.text("start")
    has_end = start and (cls.row.text("end") or not cells.reads(parse_clock, start))
    return bool(cls.row.text("duration") or has_end or not only_counts)
