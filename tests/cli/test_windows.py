from pathlib import Path

import click
import pytest

from soft_tt.cli import main
from soft_tt.cli.windows import expand_file_names


def test_files_are_expanded_and_filters_are_not(monkeypatch):
    for name in ("a.csv", "b.csv", "s.json"):
        Path(name).touch()
    monkeypatch.setenv("OUT", "lists")
    filters = ["--room", "*", "--course=a*", "--group", "$OUT"]
    arguments = ["export", "--own-columns", "*.json", *filters, "-o", "$OUT/c.csv"]
    assert expand_file_names(main, arguments) == [
        "export",
        "--own-columns",
        "s.json",
        *filters,
        "-o",
        "lists/c.csv",
    ]
    assert expand_file_names(main, ["import", "*.csv", "*.xls"]) == ["import", "a.csv", "b.csv", "*.xls"]


@pytest.mark.parametrize(
    ("platform", "arguments"), [("win32", ["report", "s.json", "--room", "*"]), ("linux", None)]
)
def test_click_is_not_left_to_expand_them(monkeypatch, platform, arguments):
    Path("s.json").touch()
    with monkeypatch.context() as patch:
        patch.setattr(click.Command, "main", lambda _, args, **options: (args, options))
        patch.setattr("sys.argv", ["softtt", "report", "*.json", "--room", "*"])
        patch.setattr("sys.platform", platform)
        given = main()
    assert given == (arguments, {"windows_expand_args": False})
