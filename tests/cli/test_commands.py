import json
import subprocess
import sys
from pathlib import Path

import pytest

import soft_tt
from soft_tt import scheduling
from soft_tt.cli import main
from tests.helpers import ROOT, in_subprocess, softtt, softtt_json


@pytest.mark.parametrize(
    "target", [["term"], ["term/tables.xlsx"], ["term", "--format", "xlsx"], ["term", "--groups"]]
)
def test_starter_tables_solve_as_they_are_and_are_never_written_over(target):
    softtt("init", *target)
    assert "Warning" not in softtt("solve", target[0]).stderr
    assert soft_tt.load_solution("solution.json").status == "optimal"
    assert "already holds" in softtt("init", *target, status=2).stderr


def test_the_solution_file_has_the_keys_of_its_contract(faculty):
    document = json.loads(faculty.read_text())
    assert (document["format"], document["version"], document["status"]) == ("softtt-solution", 3, "feasible")
    parts = "student_conflicts time_penalty room_penalty rule_penalty lower_bound worst_class_conflicts total"
    added = "idle_hours capacity_penalty balance_penalty teaching_penalty unstaffed"
    keys = "class course days start end weeks room instructors students"
    assert set(document["score"]) == {*parts.split(), *added.split()}
    assert set(document["classes"][0]) == set(keys.split())


@pytest.mark.parametrize("form", ["json", "itc2019"])
def test_pipelines(form, tmp_path):
    softtt("init", "term")
    problem = softtt("convert", "term", "--to", form).stdout_bytes
    result = softtt("solve", "-", "-o", "-", "--quiet", stdin=problem)
    assert result.stderr == ""
    assert softtt("report", "-", stdin=result.stdout_bytes).stdout.startswith("Optimal")
    assert [path.name for path in tmp_path.iterdir()] == ["term"]


@pytest.mark.parametrize("command", [[], *([name] for name in main.commands)])
def test_every_help_has_an_example_and_fits_80_columns(command):
    text = softtt(*command, "--help").stdout
    assert "Example" in text and f"  softtt {''.join(command)}" in text
    assert max(map(len, text.splitlines())) <= 80


def test_version_and_completion():
    assert soft_tt.__version__ in in_subprocess("--version").stdout
    environment = {"_SOFTTT_COMPLETE": "bash_complete", "COMP_WORDS": "softtt so", "COMP_CWORD": "1"}
    assert "solve" in in_subprocess(env=environment).stdout


@pytest.mark.parametrize(
    ("arguments", "absent"),
    [(["--help"], "pydantic"), (["check", ROOT / "data"], "numba"), (["report", "{}"], "numba")],
)
def test_quick_commands_do_not_import_what_they_do_not_need(faculty, arguments, absent):
    words = [str(word).format(faculty) for word in arguments]
    imports = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "soft_tt", *words], capture_output=True, text=True
    )
    assert imports.returncode == 0 and "click" in imports.stderr and absent not in imports.stderr


def test_the_public_api():
    """A name may be added here, but never taken away."""
    assert set(soft_tt.__all__) == {
        "InputError",
        "Problem",
        "Solution",
        "__version__",
        "load",
        "load_solution",
        "save_solution",
        "solve",
    }
    assert set(scheduling.__all__) == {"Activity", "Bound", "Result", "Schedule"}
    softtt("init", "term")
    solution = soft_tt.solve(soft_tt.load("term"))
    soft_tt.save_solution(solution, "saved.json")
    assert soft_tt.load_solution("saved.json") == solution


def test_the_sample_is_what_its_script_writes_and_has_the_papers_size(faculty):
    subprocess.run([sys.executable, ROOT / "scripts" / "make_faculty.py", "made"], check=True)
    assert all(path.read_text() == (ROOT / "data" / path.name).read_text() for path in Path("made").iterdir())
    problem, report = soft_tt.load("made"), softtt_json("report", faculty, "--format", "json")
    assert (len(problem.courses), len(problem.rooms), problem.warnings) == (258, 35, ())
    assert 0.72 < report["room_occupancy"] < 0.76 and report["score"]["lower_bound"] > 0


def test_the_benchmark_script_checks_results_and_runs_a_peer():
    softtt("init", "instances/starter")
    Path("reference.csv").write_text("name,best\nstarter,1")
    peer = "import soft_tt.cli as c,sys; c.main(['solve',sys.argv[1],'-o','peer.json'],standalone_mode=False)"
    peer += "; c.main(['export','peer.json','-o',sys.argv[2]])"
    command = [sys.executable, ROOT / "scripts" / "benchmark.py", "instances", "--reference", "reference.csv"]
    command += ["--peer", f'"{sys.executable}" -c "{peer}" {{problem}} {{solution}}']
    cells = (
        subprocess.run(command, capture_output=True, text=True, check=True)
        .stdout.splitlines()[2]
        .split(" | ")
    )
    assert cells[:3] == ["| starter", "1/1", "0"] and cells[-2] == "0"
