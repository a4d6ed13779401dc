"""What can go wrong around a run: nothing may be lost, and nothing may end in a traceback."""

import errno
import gzip
import os
import signal
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

import soft_tt
from soft_tt import limits
from tests.helpers import COMMAND, ROOT, in_subprocess, softtt, squeezed

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on address space")


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", "term", "-o", "term/courses.csv"],
        ["solve", "term", "-o", "term"],
        ["solve", "term", "-o", "term/rooms.csv/solution.json", "--time-limit", "3600"],
        ["solve", "term", "-o", "timetable.csv"],
        ["solve", "term", "--from", "solution.json"],
        ["solve", "term", "--from", "timetable.csv", "-o", "other.json"],
        ["report", "solution.json", "-o", "./solution.json"],
        ["export", "solution.json", "-o", "solution.json"],
        ["matrix", "term", "-o", "term/enrollments.csv"],
        ["convert", "term", "--to", "csv", "-o", "term"],
        ["solve", "absent"],
        ["solve", "term/courses.csv"],
        ["solve", "term", "--max-moves", "2"],
        ["solve", "term", "--time-limit", "nan"],
    ],
)
def test_bad_usage_is_refused_and_changes_nothing(arguments):
    softtt("init", "term")
    softtt("solve", "term")
    before = contents()
    assert "Error:" in softtt(*arguments, status=2).stderr
    assert contents() == before


def test_a_full_disk_leaves_the_earlier_files_whole(monkeypatch):
    softtt("init", "term")
    softtt("solve", "term")
    before, sync = contents(), os.fsync
    room = iter([True, True])

    def fill_up(descriptor):
        if os.fstat(descriptor).st_size and not next(room, False):
            raise OSError(errno.ENOSPC, "No space left on device")
        sync(descriptor)

    monkeypatch.setattr(os, "fsync", fill_up)
    assert "No space left" in softtt("solve", "term", "--seed", 5, status=2).stderr
    assert contents() == before


def test_a_kill_while_writing_leaves_the_earlier_files_whole():
    softtt("init", "term")
    softtt("solve", "term")
    before = contents()
    script = "import os, soft_tt.cli; os.fsync = lambda d: os.fstat(d).st_size and os._exit(9)"
    script += "; soft_tt.cli.main(['solve', 'term'])"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 9
    assert before.items() <= contents().items()


@posix_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_a_long_run_saves_at_intervals_and_a_signal_keeps_its_best(faculty, name):
    command = [*COMMAND, "solve", ROOT / "data", "--time-limit", "600", "--save-every", "0.2"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as run:
        while not Path("violations.csv").exists():
            assert run.poll() is None
            time.sleep(0.05)
        run.send_signal(getattr(signal, name))
        messages = run.communicate(timeout=300)[1]
    solution = soft_tt.load_solution("solution.json")
    assert solution.is_complete and solution.run.interrupted
    assert name == "SIGKILL" or (run.returncode == 0 and "Wrote" in messages)


@pytest.mark.parametrize("arguments", [["report", "--all"], ["report", "--format", "json"], ["export"]])
def test_a_closed_pipe_ends_quietly(faculty, arguments):
    with subprocess.Popen(
        [*COMMAND, *arguments, faculty], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as run:
        run.stdout.close()
        assert (run.stderr.read(), run.wait()) == (b"", 0)


def test_an_ascii_locale_and_no_colour(tables):
    softtt("solve", tables(courses="course\nČj", rooms="room\nR"))
    plain = {
        "LANG": "C",
        "LC_ALL": "C",
        "PYTHONUTF8": "0",
        "PYTHONCOERCECLOCALE": "0",
        "NO_COLOR": "1",
        "FORCE_COLOR": "1",
    }
    result = in_subprocess("report", "solution.json", "--room", "R", env=os.environ | plain)
    assert result.returncode == 0 and "\\u010cj" in result.stdout and result.stdout.isascii()
    assert "\x1b[3" not in in_subprocess("report", "solution.json", env=os.environ | plain).stdout


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: "", "is empty"),
        (lambda text: "[]", "not a softtt-solution"),
        (lambda text: text.replace('"version": 3', '"version": 4'), "Upgrade softtt"),
        (lambda text: text.replace('"total":', '"total":1'), "has been edited"),
        (lambda text: text.replace('"room":"Hall"', '"room":"Attic"'), "has been edited"),
        (lambda text: text.replace('"class":"MATH101"', '"class":"X"'), "has been edited"),
        (lambda text: text.replace('"days":["Mon"', '"days":["Mun"'), "not one of Mon"),
    ],
)
def test_a_damaged_solution_gets_a_clear_message(edit, message):
    softtt("init", "term")
    Path("edited.json").write_text(edit(softtt("solve", "term", "-o", "-").stdout))
    assert message in squeezed(softtt("report", "edited.json", status=2).stderr)


def oversized_file(folder):
    with (folder / "courses.csv").open("wb") as stream:
        stream.truncate(limits.FILE_BYTES + 1)


def oversized_gzip(folder):
    (folder / "courses.csv.gz").write_bytes(
        gzip.compress(b" " * 10**7) * (limits.UNPACKED_BYTES // 10**7 + 1)
    )


def oversized_workbook(folder):
    with (
        zipfile.ZipFile(folder / "courses.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("part.xml", "w") as part,
    ):
        for _ in range(limits.UNPACKED_BYTES // 10**7 + 1):
            part.write(b" " * 10**7)


def stray_cell(folder):
    with xlsxwriter.Workbook(folder / "courses.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write("A1", "course")
        sheet.write("XFD1048576", "oops")


def written(**texts):
    return lambda folder: [
        (folder / name.replace("_", ".")).write_text(text()) for name, text in texts.items()
    ]


@linux_only
@pytest.mark.parametrize(
    "make",
    [
        oversized_file,
        oversized_gzip,
        oversized_workbook,
        stray_cell,
        written(courses_csv=lambda: "course\n" + "A\n" * limits.ROWS),
        written(courses_csv=lambda: "course\n" + "A\n" * (limits.CLASSES + 1)),
        written(courses_csv=lambda: "course\nA", softtt_toml=lambda: f"[term]\nweeks = {limits.WEEKS + 1}"),
        written(courses_csv=lambda: "course,duration\nA," + ";".join(map(str, range(5, 500)))),
    ],
)
def test_past_a_limit_it_refuses_within_a_cap_on_memory(tables, make):
    import resource

    make(folder := tables())
    cap = 700 * 2**20
    result = in_subprocess(
        "check", folder, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
    )
    assert result.returncode == 2 and (
        "the limit of" in result.stderr or "less than or equal to" in result.stderr
    )


@pytest.mark.parametrize("entity", ['"text"', 'SYSTEM "local.txt"'])
def test_xml_entities_are_never_expanded(entity):
    Path("local.txt").write_text("text")
    Path("p.xml").write_text(f'<!DOCTYPE problem [<!ENTITY a {entity}>]><problem nrWeeks="1">&a;</problem>')
    assert "never expanded" in softtt("check", "p.xml", status=2).stderr
