"""Generates a synthetic timetable, and writes it out as different offices would."""

import csv
from collections import Counter
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from babel import Locale
from xlsxwriter import Workbook

TITLES = (
    "Linear Algebra,Organic Chemistry,Soil Mechanics,Medieval History,Statistics,Fluid Dynamics,Contract Law,"
    "Microeconomics,Plant Biology,Operating Systems,Logic,Cartography,Optics,Ethics,Technical Drawing,"
    "Phonetics,Accounting,Thermodynamics,Genetics,Databases,Hydrology,Acoustics,Number Theory,Ecology"
).split(",")
SURNAMES = "Alder Birch Cedar Hazel Juniper Larch Maple Rowan Spruce Willow".split()
FIELDS = "code title day start end time room teacher group hours credits".split()
HEADINGS = {
    language: dict(zip(FIELDS, words.split(",")))
    for language, words in {
        "en": "Code,Course name,Day,Start,End,Time,Room,Lecturer,Group,Hours per week,Credits",
        "es": "Código,Asignatura,Día,Inicio,Fin,Horario,Aula,Docente,Grupo,Horas semanales,Créditos",
        "de": "Nummer,Veranstaltung,Tag,von,bis,Zeit,Raum,Dozent,Gruppe,SWS,ECTS",
        "tr": "Ders Kodu,Ders Adı,Gün,Başlangıç,Bitiş,Saat,Derslik,Öğretim Üyesi,Grup,Haftalık Saat,AKTS",
        "ru": "Код,Дисциплина,День,Начало,Конец,Время,Аудитория,Преподаватель,Группа,Часов в неделю,Кредиты",
        "sw": "Msimbo,Somo,Siku,Kuanza,Kumaliza,Muda,Chumba,Mwalimu,Kundi,Masaa,Alama",
        "is": "Auðkenni,Námskeið,Dagur,Frá,Til,Tími,Stofa,Kennari,Hópur,Stundir,Einingar",
    }.items()
}
HOURS = range(8, 16)


class Meeting(NamedTuple):
    code: str
    title: str
    day: int
    start: int  # in hours
    end: int
    room: str
    teacher: str
    group: str


def generate(random):
    """A week without clashes, for a few groups."""
    rooms = random.choice([["A-10", "A-2", "B-1"], ["Room ", "Room 1", "Lab "], ["1", "2", "3"]])
    rooms = [f"{prefix}{number:02}" for prefix in rooms for number in (1, 4)]
    name = random.choice(["Dr. {1}", "{0}. {1}", "{1} {0}.{0}."])
    teachers = [name.format(random.choice("ABKLT"), surname) for surname in SURNAMES]
    groups = [random.choice([f"ENG-{year}", f"BSc {year}A"]) for year in (1, 2, 3, 4)]
    titles = random.sample(TITLES, 20)
    meetings, busy = [], set()
    for number, title in enumerate(titles):
        code = f"{random.choice(['MAT', 'GEO', 'HUM'])} {101 + 7 * number}"
        teacher, group = random.choice(teachers), groups[number % 4]
        for day in random.sample(range(5), random.choice([1, 2, 2])):
            for _ in range(50):
                length, room = random.choice([1, 2, 2]), random.choice(rooms)
                start = random.choice(HOURS[: len(HOURS) - length + 1])
                needs = {(who, day, start + n) for who in (teacher, group, room) for n in range(length)}
                if not needs & busy:
                    busy |= needs
                    meetings.append(Meeting(code, title, day, start, start + length, room, teacher, group))
                    break
    return meetings


class Disguise:
    """Each of `export`, `grid` and `teaching_list` writes a file, and gives its path."""

    def __init__(self, random):
        self.random = random
        language = random.choice(list(HEADINGS))
        self.headings = HEADINGS[language]
        self.days = Locale(language).days["format"][random.choice(["wide", "wide", "abbreviated"])]
        self.clock = random.choice(["{:02}:00", "{}:00", "{:02}.00"]).format
        self.dash = random.choice(["-", " - ", "–"])
        self.above = random.choice([[], [], [["Faculty of Examples"], ["Autumn term"], []]])

    def span(self, start, end):
        return f"{self.clock(start)}{self.dash}{self.clock(end)}"

    def export(self, meetings):
        meetings = sorted(meetings, key=lambda one: one.group)
        columns = self._columns(meetings)
        columns["room"] = [one.room for one in meetings]
        days, spans = [self.days[one.day] for one in meetings], [self.span(*one[3:5]) for one in meetings]
        style = self.random.choice(["apart", "span", "joined"])
        if style == "apart":
            columns |= {"day": days, "start": [self.clock(one.start) for one in meetings]}
            columns["end"] = [self.clock(one.end) for one in meetings]
        elif style == "span":
            columns |= {"day": days, "time": spans}
        else:
            columns["time"] = [f"{day} {span}" for day, span in zip(days, spans)]
        return self._table(columns)

    def teaching_list(self, meetings):
        hours = Counter()
        for one in meetings:
            hours[one.code] += one.end - one.start
        courses = sorted({one.code: one for one in meetings}.values(), key=lambda one: one.group)
        return self._table(self._columns(courses) | {"hours": [str(hours[one.code]) for one in courses]})

    def grid(self, meetings):
        """A sheet for each group with the days across, or one sheet with the groups or the rooms across."""
        edge = self.random.choice(["day", "group", "room"])
        course = self.random.choice(["code", "title"])
        parts = [course, "teacher", "group" if edge == "room" else "room"]
        joint, is_merged = self.random.choice(["\n", "\n", " / "]), self.random.random() < 0.6

        def cell(hour, **wanted):
            for one in meetings:
                if one.start <= hour < one.end and wanted.items() <= one._asdict().items():
                    return joint.join(getattr(one, part) for part in parts)
            return ""

        if edge == "day":
            sheets = {
                group: [[self.headings["time"], *(self.days[day] for day in range(5))]]
                + [
                    [self.span(hour, hour + 1), *(cell(hour, day=day, group=group) for day in range(5))]
                    for hour in HOURS
                ]
                for group in sorted({one.group for one in meetings})
            }
        else:
            names = sorted({getattr(one, edge) for one in meetings})
            rows = [[self.headings["day"], self.headings["time"], *names]]
            for day, hour in ((day, hour) for day in range(5) for hour in HOURS):
                cells = [cell(hour, day=day, **{edge: name}) for name in names]
                rows.append([self.days[day], self.span(hour, hour + 1), *cells])
            sheets = {"Sheet1": rows}
        merged = range(len(HOURS)) if is_merged else ()
        return write_book({name: self.above + rows for name, rows in sheets.items()}, merged)

    def _columns(self, meetings):
        columns = {field: [getattr(one, field) for one in meetings] for field in ("group", "teacher")}
        style = self.random.choice(["code", "title", "both", "joined"])
        if style == "joined":
            columns["title"] = [f"{one.code} - {one.title}" for one in meetings]
        for field in ("code", "title"):
            if style in (field, "both"):
                columns[field] = [getattr(one, field) for one in meetings]
        if self.random.random() < 0.4:
            columns["credits"] = [str(5 + len(one.title) % 3) for one in meetings]
        return columns

    def _table(self, columns):
        order = self.random.sample(list(columns), len(columns))
        header = [[self.headings[field] for field in order]] if self.random.random() < 0.8 else []
        rows = self.above + header + [list(row) for row in zip(*(columns[field] for field in order))]
        if self.random.random() < 0.3:
            return write_book({"Sheet1": rows}, [order.index("group")])
        with Path("office.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, delimiter=self.random.choice(",;\t")).writerows(rows)
        return Path("office.csv")


def write_book(sheets, merged=()):
    """In the columns that `merged` numbers, equal cells above each other become one."""
    with Workbook("office.xlsx") as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for column in range(max(map(len, rows))):
                cells = [row[column] if column < len(row) else "" for row in rows]
                for text, run in groupby(enumerate(cells), key=lambda cell: cell[1]):
                    places = [place for place, _ in run] if text else []
                    if column in merged and len(places) > 1:
                        sheet.merge_range(places[0], column, places[-1], column, text)
                        continue
                    for place in places:
                        sheet.write_string(place, column, text)
    return Path("office.xlsx")
