"""Records the values that softtt supplied because the input states none."""

from pydantic import Field

from soft_tt.model.base import Amount, Frozen, Name


class Assumed(Frozen):
    """Lists the classes that were given each kind of value, so that a proof can name what it rests on."""

    size: tuple[Name, ...] = ()  # sections that were given a share of their course's students
    seats: tuple[Name, ...] = ()  # those of them whose rooms must seat that share
    grid: tuple[Name, ...] = ()  # their days or their starts are those of the default grid
    grid_values: str = ""  # the grid's settings that were not stated, in words
    length: tuple[Name, ...] = ()  # they have the default length
    load: tuple[Name, ...] = ()  # their load is their weekly hours
    day_pairs: tuple[Name, ...] = ()  # they meet two or three times a week, on the usual days only
    hardened: tuple[Name, ...] = ()  # FET would hardly ever let them break a soft constraint, so it is hard
    weight_step: float = 0  # the percentage to whose multiples the weights of a FET file were rounded
    widened: tuple[str, ...] = ()  # not classes, but the rows whose dates were widened to whole weeks
    group_clashes: bool = False  # nobody said that a group's clashes are hard
    held: dict[str, tuple[Name, ...]] = Field(default_factory=dict)  # by options such as `--keep times`
    # The chosen instructors whom those options hold, by the first lesson of their class. See `restaffing.py`.
    kept: dict[Name, tuple[Name, ...]] = Field(default_factory=dict)

    # These two are set where the first seating admits no timetable. See `resizing.py`.
    raised_from: dict[Name, Amount] = Field(default_factory=dict)  # groups stay split by these sizes
    parts_are_free: bool = False  # the parties of a group need not share the sections that hold them all
