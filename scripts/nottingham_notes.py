"""Copies the Nottingham exam session, and states its office's notes in the copy's tables.

SOURCE is the folder with the tables and office-notes.txt. It prints the notes that cannot be stated, those
that contradict the data, and those that needed interpreting.
"""

import csv
import re
import shutil
import tomllib
from collections import defaultdict
from datetime import date
from itertools import product
from pathlib import Path

import click

from soft_tt.formats.loading import load_any
from soft_tt.model.exams.problem import ExamProblem
from soft_tt.phrases import count

Record = dict[str, object]

NOTES = "office-notes.txt"
EXAM = r"\b[A-Z][A-Z0-9]{5}E\d\b"
DATE = r"(\d+)(?:st|nd|rd|th)(?:-(\d+)(?:st|nd|rd|th))? ([A-Z][a-z]{2})"  # `5th May` or `5th-6th May`
NOON = 12 * 60
WISH = 100  # the penalty for a wish that the notes do not quantify
APART = 20  # the weight of a split over rooms that are not together
HEADINGS = ("Cannot be stated", "Contradicts the data", "Interpreted")
UNSTATED, CONTRADICTS, INTERPRETED = HEADINGS


def sections(text: str) -> dict[str, str]:
    """Splits the notes at their underlined headings, which go by their first two words."""
    _, *parts = re.split(r"(?m)^(.+)\n-{3,}\s*$", text)
    return {" ".join(title.split()[:2]): body.strip("\n") for title, body in zip(parts[::2], parts[1::2])}


def read_table(path: Path) -> list[Record]:
    with path.open(newline="", encoding="utf-8") as stream:
        return [dict(row) for row in csv.DictReader(stream)]


def write_table(path: Path, rows: list[Record]) -> None:
    with path.open("w", newline="", encoding="utf-8") as stream:
        writer = csv.DictWriter(stream, list({key: None for row in rows for key in row}), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


class Notes:
    """Turns the notes into changes to the tables, and keeps a remark on each note that needs one."""

    def __init__(self, source: Path) -> None:
        problem = load_any(source, exams=True)
        assert isinstance(problem, ExamProblem)
        self.problem = problem
        self.exams = {str(row["exam"]): row for row in read_table(source / "exams.csv")}
        self.rooms = read_table(source / "rooms.csv")
        self.weights = tomllib.loads((source / "softtt.toml").read_text("utf-8"))["exams"]
        self.students = {exam.id: set(exam.students) for exam in problem.exams}
        self.joined: dict[str, str] = {}  # the exam that each joined one has become
        self.own_rooms: dict[str, str] = {}  # the exam of each room that is not in the rooms table
        self.rules: list[Record] = []
        self.preferences: list[Record] = []
        self.remarks: dict[str, list[str]] = defaultdict(list)

    def state(self, text: str) -> None:
        found = sections(text)
        self.together(found.get("ROOMS", ""))
        for line in re.findall(r"\{.*\}.*after.*|.*immediately followed.*", text):
            self.join(re.findall(EXAM, line[line.find("{") + 1 :]))
        for line in re.split(r"\n(?=\S)", found.get("ROOM ASSIGNMENTS", "")):
            self.assignment(" ".join(line.split()))
        for line in found.get("COINCIDENCES", "").splitlines():
            self.coincidence(line)
        self.earliness(found.get("EARLINESS PRIORITY", ""))
        for paragraph in re.split(r"\n\s*\n", found.get("MISC", "")):
            is_braced = "\\" in paragraph or not re.search(EXAM, paragraph)
            for note in [paragraph] if is_braced else paragraph.splitlines():
                self.other(note)
        self.reserve_rooms()

    def named(self, text: str) -> list[str]:
        names = dict.fromkeys(self.joined.get(name, name) for name in re.findall(EXAM, text))
        for name in names.keys() - self.exams.keys():
            self.remarks[CONTRADICTS].append(f"{name} is not an exam.")
        return [name for name in names if name in self.exams]

    def rule(self, rule: str, exams: list[str], penalty: object = "required") -> None:
        if len(exams) > 1:
            self.rules.append({"rule": rule, "exams": ";".join(exams), "penalty": penalty})

    def together(self, text: str) -> None:
        """Makes a building of each pair of rooms that are together, and of each other room."""
        names = [line.split()[0] for line in text.splitlines()]
        partner = {
            names[n + 1]: names[n] for n, line in enumerate(text.splitlines()) if "\\ together" in line
        }
        for room in self.rooms:
            room["building"] = partner.get(str(room["room"]), room["room"])
        self.weights["split_buildings"] = APART
        self.remarks[INTERPRETED].append(
            f"Rooms that are together are one building; each further building costs {APART}."
        )

    def join(self, names: list[str]) -> None:
        """Makes one exam of papers that are written one after the other, if a period is long enough."""
        minutes = sum(int(str(self.exams[name]["duration"])) for name in names)
        if minutes > max(period.minutes for period in self.problem.periods):
            self.remarks[CONTRADICTS].append(f"{' and '.join(names)} together are longer than any period.")
            return
        whole = "+".join(names)
        first, *_ = [self.exams.pop(name) for name in names]
        self.exams[whole] = first | {"exam": whole, "course": ";".join(names), "duration": minutes}
        self.students[whole] = set().union(*(self.students[name] for name in names))
        self.joined |= dict.fromkeys(names, whole)
        self.remarks[INTERPRETED].append(f"{whole} follow each other as one exam of {minutes} minutes.")

    def assignment(self, line: str) -> None:
        for name in self.named(line):
            before, _, place = line.split(" ", 1)[1].rpartition(" then ")
            if before:
                self.exams[name]["title"] = f"{self.exams[name]['title']}. First: {before}"
                self.remarks[UNSTATED].append(
                    f"{name}: {before}. An exam has one sitting, so this is only added to its title."
                )
            rooms, size = re.findall(r"[A-Z][A-Z0-9-]+", place), len(self.students[name])
            if not all(room in self.problem.room_by_id for room in rooms):
                self.exams[name]["room"], self.own_rooms[place] = place, name
                self.remarks[INTERPRETED].append(f"{place} is added as a room for {name} alone.")
            elif size > (seats := sum(self.problem.room_by_id[room].seats or 0 for room in rooms)):
                self.remarks[CONTRADICTS].append(
                    f"{name} has {size} students, and {place} has {seats} seats."
                )
            else:
                self.exams[name] |= {"room": ";".join(rooms), "exclusive": "yes" if " own" in place else ""}

    def coincidence(self, line: str) -> None:
        """Puts the exams in one period, though only as a wish for those that share students."""
        kept: list[str] = []
        for name in self.named(line):
            if rivals := [other for other in kept if self.students[name] & self.students[other]]:
                shared = len(self.students[name] & self.students[rivals[0]])
                self.rule("same_time", [rivals[0], name], WISH)
                self.remarks[CONTRADICTS].append(
                    f"{name} should coincide with {rivals[0]}, but they share {count(shared, 'student')}. "
                    f"It is stated as a wish that costs {WISH}, since clashes are forbidden."
                )
            else:
                kept.append(name)
        self.rule("meet_together" if "one room" in line else "same_time", kept)
        for name in kept if "one room" in line else ():
            self.exams[name] |= {"max_rooms": 1, "exclusive": "yes" if " own" in line else ""}

    def earliness(self, text: str) -> None:
        priority = ""
        for line in text.splitlines():
            priority = match[1] if (match := re.search(r"\s(\d+)\b", line)) else priority
            for name in self.named(line):
                self.exams[name]["early"] = priority
        self.remarks[INTERPRETED].append(
            "An earliness priority is paid for each date that passes before the exam."
        )

    def other(self, note: str) -> None:
        """States one of the miscellaneous notes."""
        names, text = self.named(note), " ".join(note.split())
        if "immediately followed" in text:
            return
        if "one-period" in text:
            self.weights["two_in_a_row"] = "hard"
        elif match := re.match(rf"Room (\S+) unavailable (morning)?.*?{DATE}", text):
            row = {"room": match[1], "date": self.dates(text)[0], "end": "12:00" if match[2] else ""}
            self.preferences.append(row | {"penalty": "prohibited"})
        elif "spread out" in text:
            self.spread(names, "mid-session" in text)
        elif "different times" in text:
            self.rule("different_time", names)
        elif "before" in text and len(names) > 1:
            columns = zip(*(re.findall(EXAM, line) for line in note.splitlines()))
            for pair in product(*(self.named(" ".join(column)) for column in columns)):
                self.rule("precedence", list(pair))
        elif len(names) == 1 and (re.search(DATE, text) or "slot" in text):
            self.restrict(names[0], text)
        else:
            self.remarks[UNSTATED].append(f"Not understood: {text}")

    def dates(self, text: str) -> list[date]:
        """Returns the session's dates that a text names."""
        match, dates = re.search(DATE, text), sorted({period.date for period in self.problem.periods})
        assert match
        days = range(int(match[1]), int(match[2] or match[1]) + 1)
        named = [day for day in dates if day.day in days and f"{day:%b}" == match[3]]
        return [day for day in dates if day < named[0]] if "before" in text else named

    def restrict(self, name: str, text: str) -> None:
        """Prohibits the periods that a note on an exam's date or time of day rules out."""
        dates, weekday = self.dates(text) if re.search(DATE, text) else None, re.search(r"\w+day", text)
        half = re.search(r"\b([ap])m\b", text)
        allowed = [
            period
            for period in self.problem.periods
            if (dates is None or period.date in dates)
            and (not weekday or f"{period.date:%A}" == weekday[0])
            and (not half or (period.start < NOON) == (half[1] == "a"))
        ]
        if all(period.minutes < int(str(self.exams[name]["duration"])) for period in allowed):
            self.remarks[CONTRADICTS].append(f"{text}: the exam is longer than any such period.")
            return
        for period in self.problem.periods:
            if period not in allowed:
                start, end = (f"{minute // 60:02}:{minute % 60:02}" for minute in (period.start, period.end))
                row = {"exam": name, "date": period.date, "start": start, "end": end}
                self.preferences.append(row | {"penalty": "prohibited"})

    def spread(self, names: list[str], is_mid_session: bool) -> None:
        self.rule("min_days_apart(2)", names, WISH)
        dates = sorted({period.date for period in self.problem.periods})
        for ends in (dates[:2], dates[-2:]) if is_mid_session else ():
            self.preferences.append(
                {"exam": ";".join(names), "date": f"{ends[0]}..{ends[1]}", "penalty": WISH}
            )
        middle = ", and off the first and last two dates" if is_mid_session else ""
        self.remarks[INTERPRETED].append(
            f"{', '.join(names)} are to be two days apart{middle}, or else cost {WISH}."
        )

    def reserve_rooms(self) -> None:
        """Adds the departments' own rooms, and keeps the other exams out of them."""
        for room, owner in self.own_rooms.items():
            self.rooms.append({"room": room, "capacity": len(self.students[owner]), "building": room})
            others = ";".join(name for name in self.exams if name != owner)
            self.preferences.append({"exam": others, "room": room, "penalty": "prohibited"})

    def write(self, folder: Path) -> None:
        tables = {"exams": list(self.exams.values()), "rooms": self.rooms}
        for name, rows in (tables | {"rules": self.rules, "preferences": self.preferences}).items():
            if rows:
                write_table(folder / f"{name}.csv", rows)
        lines = [f"{key} = {value!r}" for key, value in self.weights.items()]
        (folder / "softtt.toml").write_text("\n".join(["[exams]", *lines]) + "\n", "utf-8")


@click.command(help=__doc__)
@click.argument("source", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("folder", type=click.Path(path_type=Path))
def main(source: Path, folder: Path) -> None:
    if folder.exists() and any(folder.iterdir()):
        raise click.UsageError(f"{folder} is not empty. Name a new folder.")
    notes = Notes(source)
    notes.state((source / NOTES).read_text("utf-8"))
    folder.mkdir(parents=True, exist_ok=True)
    for file in source.iterdir():
        shutil.copyfile(file, folder / file.name)
    notes.write(folder)
    for heading in HEADINGS:
        remarks = dict.fromkeys(notes.remarks[heading])
        click.echo("\n  ".join([f"{heading}: {len(remarks)}", *remarks]))


if __name__ == "__main__":
    main()
