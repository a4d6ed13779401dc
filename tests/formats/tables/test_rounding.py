"""Soft rules whose cost can round down to nothing."""

import pytest

from tests.formats.tables.reading import score, warnings_of
from tests.helpers import softtt, squeezed

TERM = "[term]\nweeks = 10"


def folder_with(tables, rule, penalty, weeks="1-2", settings=TERM):
    return tables(
        courses=f"course,instructor,weeks,days,start,duration\nA,T,,Mon,9:00,50\nB,T,{weeks},Mon,11:00,50",
        rules=f"rule,each,penalty\n{rule},instructor,{penalty}",
        settings=settings,
    )


@pytest.mark.parametrize(
    ("rule", "weeks", "settings", "needed"),
    [
        ("max_day_classes(1)", "1-2", TERM, 5),
        ("max_day_classes(1)", "1-3", TERM, 4),
        ("max_day_load(95)", "4", TERM, 10),
        ("max_day_load(98)", "", TERM, 3),
        ("max_day_load(90)", "", f"slot = 30\n{TERM}", 3),
    ],
)
def test_the_warning_names_the_least_penalty_that_counts(tables, rule, weeks, settings, needed):
    low, enough = (folder_with(tables, rule, penalty, weeks, settings) for penalty in (needed - 1, needed))
    assert "rules.csv, row 2: the penalty" in warnings_of(low) and f"Write {needed} or more" in warnings_of(
        low
    )
    assert not warnings_of(enough)
    costs = [score(folder, "A,Mon,9:00", "B,Mon,11:00")["rule_penalty"] for folder in (low, enough)]
    assert costs == [0, 1]


@pytest.mark.parametrize("rule", ["max_day_classes(1)", "max_day_load(60)", "max_idle(0)", "max_days(0)"])
def test_classes_that_meet_every_week_need_no_warning(tables, rule):
    assert not warnings_of(folder_with(tables, rule, 1, weeks=""))


def test_the_summary_names_a_broken_rule_that_costs_nothing(tables):
    folder = folder_with(tables, "max_day_classes(1)", 1)
    shown = softtt("solve", folder, "-o", "out/solution.json", "--iterations", 1000, "--workers", 1)
    assert "Soft rules broken: max_day_classes(1) for 1 instructor (cost 0)." in squeezed(shown.output)
    assert "can round down to nothing" in squeezed(shown.stderr)
