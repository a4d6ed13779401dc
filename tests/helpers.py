import json
import subprocess
import sys
import textwrap
from pathlib import Path

from click.testing import CliRunner

from soft_tt.cli import main

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
VERSION_1 = ROOT / "tests" / "fixtures" / "version1"
VERSION_2 = VERSION_1.with_name("version2")
VERSION_3 = VERSION_1.with_name("version3")
COMMAND = [sys.executable, "-m", "soft_tt"]


def softtt(*arguments, status=0, stdin=None):
    """Runs a command in this process. A traceback fails the test."""
    result = CliRunner().invoke(main, list(map(str, arguments)), input=stdin, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def softtt_json(*arguments, status=0):
    return json.loads(softtt(*arguments, status=status).stdout)


def solved(folder, *options, status=0):
    return softtt_json(
        "solve", folder, "-o", "-", "--iterations", 200_000, "--workers", 1, *options, status=status
    )


def in_subprocess(*arguments, **options):
    return subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, text=True, **options)


def write_tables(folder, **texts):
    folder.mkdir(exist_ok=True)
    for name, text in texts.items():
        file = "softtt.toml" if name == "settings" else f"{name}.csv"
        (folder / file).write_bytes(
            text if isinstance(text, bytes) else textwrap.dedent(text).lstrip("\n").encode()
        )
    return folder


def squeezed(text):
    """Text without the line breaks and padding of a terminal."""
    return " ".join(text.split())


def enrolments(**students_by_courses):
    """`A_B=3` is three students who take A and B."""
    rows = [
        f"{key}{number},{course}\n"
        for key, students in students_by_courses.items()
        for number in range(students)
        for course in key.split("_")
    ]
    return "student,course\n" + "".join(rows)


def periods(count, days="Mon"):
    return "days,start,end\n" + "".join(f"{days},{9 + hour}:00,{9 + hour}:50\n" for hour in range(count))
