"""Runs the commands and examples of the docs, and holds their references true."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import soft_tt
from soft_tt import limits
from soft_tt.cli import main
from soft_tt.formats.vocabulary.schema import INPUT_TABLES
from tests.helpers import ROOT, softtt, squeezed

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]
GUIDES = ["tutorial", "electives", "import", "changing", "no-timetable", "publishing", "exams", "instructors"]
BLOCK = re.compile(r"(?:^`([^`\n]+)`\n\n)?^```(\w[\w ]*)\n(.*?)^```", re.M | re.S)


def follow(page):
    """Does what a reader of the page would do, and returns how many examples ran.

    A block under a file name is saved as that file, and `sh` and `python` blocks are run. A `text` block
    quotes what the last `sh` block printed. One that depends on the search is marked `text varies`.
    """
    ran, printed = 0, None
    for name, language, text in BLOCK.findall(page.read_text("utf-8")):
        if name:
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(text, "utf-8")
        elif language == "python":
            exec(text, {})
            ran += 1
        elif language == "sh":
            lines = text.replace("python3 scripts/run.py ", "").splitlines()
            outputs = [run_line(line) for line in lines if line.startswith("softtt")]
            printed = "\n".join(outputs)
            ran += len(outputs)
        elif language == "text":
            assert printed is not None, f"no command comes before this quotation:\n{text}"
            assert not missing_from(printed, text), f"{page.name} misquotes this output:\n{printed}"
    return ran


def run_line(line):
    """Runs a command or a pipeline, and returns what it shows. A comment may give its exit status."""
    stated = re.search(r"# exit status (\d+)", line)
    result = None
    for command in line.split(" | "):
        words = shlex.split(command, comments=True)[1:]
        if words[0] == "solve":
            words += ["--iterations", "30000"]
        result = softtt(*words, stdin=result and result.stdout_bytes, status=int(stated[1]) if stated else 0)
    return result.output


def missing_from(printed, quotation):
    """Returns the quoted lines that were not printed in that order. Three dots stand for any text."""
    rest, missing = f" {squeezed(printed)} ", []
    for piece in filter(None, map(squeezed, re.split(r"\n|\.\.\.", quotation))):
        position = rest.find(f" {piece} ")
        if position < 0:
            missing.append(piece)
        else:
            rest = rest[position + len(piece) + 1 :]
    return missing


def test_a_misquoted_line_is_noticed():
    printed = "Total cost   12  times 12\nWrote a.json."
    assert not missing_from(printed, "Total cost 12 ...\nWrote a.json.")
    assert missing_from(printed, "Total cost 1") == ["Total cost 1"]
    assert missing_from(printed, "Wrote a.json.\nTotal cost 12") == ["Total cost 12"]


@pytest.mark.parametrize("page", ["README.md", "docs/api.md", *(f"docs/{name}.md" for name in GUIDES)])
def test_the_examples_run_and_print_what_is_quoted(page, no_wait):
    shutil.copytree(ROOT / "data", "data")
    assert follow(ROOT / page) >= 2


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert [page.name for page in DOCS.glob("*.md") if f"(docs/{page.name})" not in readme] == []


def test_the_recipes_do_what_they_say():
    follow(DOCS / "recipes.md")
    *maths, long, short = soft_tt.load_solution("patterns.json").classes
    assert (len({cls.days for cls in maths}), len({cls.start for cls in maths})) == (3, 1)
    assert (long.days, short.days, long.start) == (("Mon", "Wed"), ("Fri",), short.start)
    assert soft_tt.load_solution("lunch.json").classes[1].start not in ("12:00", "13:00")
    first, second, _ = (cls.placement() for cls in soft_tt.load_solution("shared.json").classes)
    assert first.time[:3] == second.time[:3] and first.room == second.room == "Large"


def test_the_example_settings_are_valid(tables):
    (settings,) = [
        text
        for _, language, text in BLOCK.findall((DOCS / "input.md").read_text("utf-8"))
        if language == "toml"
    ]
    problem = soft_tt.load(tables(courses="course\nA", rooms="Učebna,Počet míst\nR,9", settings=settings))
    assert (problem.term.weeks, problem.rooms[0].capacity) == (15, 9)


def test_the_references_are_complete():
    commands, inputs, stated = (
        (DOCS / f"{name}.md").read_text("utf-8") for name in ("commands", "input", "limits")
    )
    commands += (DOCS / "import-reference.md").read_text("utf-8")
    for name, command in main.commands.items():
        assert f"softtt {name}" in commands
        assert all(
            flag in commands for option in command.params for flag in option.opts if flag.startswith("--")
        )
    inputs += (DOCS / "rules.md").read_text("utf-8")
    assert all(column in inputs for table in INPUT_TABLES for column in table.columns)
    for name, value in vars(limits).items():
        assert (
            not name.isupper()
            or (f"{value // 10**6} MB" if name.endswith("BYTES") else f"{value:,}") in stated
        )


def test_the_papers_map_names_code_and_tests_that_exist():
    places = re.findall(r"`([\w/]+\.py)::(\w+)`", (DOCS / "paper.md").read_text("utf-8"))
    assert len(places) > 40
    for file, name in places:
        source = (ROOT / ("tests" if name.startswith("test_") else "soft_tt") / file).read_text("utf-8")
        assert re.search(rf"(def|class) {name}\b", source), (file, name)


def test_the_architecture_names_files_that_exist():
    files = [path.as_posix() for folder in ("soft_tt", "tests") for path in (ROOT / folder).rglob("*.py")]
    named = re.findall(r"`([\w/]+\.py)`", (DOCS / "architecture.md").read_text("utf-8"))
    assert len(named) > 40
    assert [name for name in named if not any(file.endswith(f"/{name}") for file in files)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]
