"""Lists the headings and words of registrars' exports, beyond those of our own tables."""

import re

from soft_tt.formats.sheets.headings import Schema
from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.vocabulary.schema import COURSES, ROOMS


def _words(*texts: str) -> str:
    return " ".join(dict.fromkeys(heading_key(word) for text in texts for word in text.split()))


def _either(text: str) -> str:
    return f"(?:{'|'.join(_words(text).split())})"


def _with(*texts: str) -> str:
    """Returns a pattern for a heading that holds one word of each text, in any order."""
    return "".join(f"(?=.*{_either(text)})" for text in texts) + ".*"


def _opening(text: str) -> str:
    return f"{_either(text)}.*"


_OURS = COURSES.columns | COURSES.parts
_START = (
    "start begin first from inicio inici debut inizio anfang pocz zacatek kezd alku baslang начал 开始 開始"
)
_END = "end last until finish fim fin termino ende eind slut koniec konec loppu bitis оконч конец 结束 終了"
_DATE = "date datum data fecha dato tarih päivämäärä дата 日期 日付"
_COURSE = (
    "unidadecurricular disciplina asignatura assignatura materia matière enseignement insegnamento "
    "lehrveranstaltung veranstaltung modul modulo cours kurs kurssi corso vak cursus fach przedmiot předmět "
    "tantárgy tárgy ders emne opintojakso matakuliah дисциплина предмет μάθημα 课程 科目 과목"
)
_CODE = "code codigo codice codi kod kód koodi sigla nummer nr clave код 代码 编号 コード"
_NAME = (
    "name nome nombre nom naam namn navn nazwa název nimi titel titre titulo title intitulé libellé adı 名"
)
_ROOM = (
    "sala salle aula raum hörsaal zaal lokaal lokal sal salon local místnost učebna terem derslik tila rom "
    "ruang espacio espaço аудитория αίθουσα 教室 강의실"
)
_TEACHER = (
    "docent dozent dozier lehrend lehrperson lehrer lehrkraft enseignant intervenant profesor professor "
    "professeur prowadzący wykładowca vyučující oktató opettaja lärare underviser öğretim dosen "
    "преподаватель викладач διδάσκων 教师 教員 担当 교수"
)
_SEATS = "capacidad capacité capacità kapazität kapacit kapasite capaciteit capacity pojemność 容量"
_PLACES = "lugares plazas posti plätze sitzplätze plaatsen platser miejsca places вместимость"
_BUILDING = "edifício edificio bâtiment gebäude gebouw budynek budova byggnad prédio bloco bina корпус"
_FEATURES = "característica caracteristique equipamento equipamiento équipement ausstattung attrezzatur"

# Under these stand cohorts at some universities, and the labels of sections at others.
GROUP_OR_SECTION = _words(
    "group groups turma turmas grupo grupos grup groupe groupes gruppe gruppen gruppo groep groepen grupa "
    "grupy grupp skupina csoport ryhmä группа група"
).split()
SHIFT = "turno"  # a section, or only the morning or the evening

KINDS_OF_HOURS = {"lecture_hours": "lecture", "tutorial_hours": "tutorial", "practical_hours": "practical"}
UNHEADED = (
    "first_period",
    "last_period",
    "period_count",
    "weekly_hours",
    *KINDS_OF_HOURS,
    "sessions",
    "online",
)

EXPORT = Schema(
    "export",
    "",
    ("course", "start"),
    {
        "course": _words(_OURS["course"], "courselisting subjcourse crscde uc ue codeue", _COURSE, "curso"),
        "class": _words(
            _OURS["class"], SHIFT, "sección secção seção sezione şube nrc paralelo parallelgruppe sectionnbr"
        ),
        "title": _words(
            _OURS["title"], _NAME, "subjectname subjecttitle crstitle bezeichnung designação denominación"
        ),
        "type": _words(
            _OURS["type"],
            "sectiontype instructionalformat meetingtype instructionalmethod instrmethod instmethod "
            "schedtype tipo typ "
            "art tipologia tipodeaula tipodeclase veranstaltungsart werkvorm rodzaj forma "
            "typedecours тип aktivitet category",
        ),
        "department": _OURS["department"],
        "term": _words(
            "termcode academicterm academicperiod semester strm termid termdescr termdesc termdescription "
            "termname secterm trmcde yearterm quarter trimester semestre semestr cuatrimestre "
            "periodoletivo dönem "
            "семестр 学期"
        ),
        "status": _words(
            "classstatus sectionstatus classstat sstscode estado statut stato stav durum статус"
        ),
        "groups": _words(
            "cohort cohorts studentgroup studentgroups studentset studentsets studentssets batch "
            "batches kohorte cohorte "
            "studiengruppe studentengruppe promotion promo klasse klass klas klassen classe 班级",
            *GROUP_OR_SECTION,
        ),
        "instructor": _words(
            "instructorname instructornames primaryinstructor facultyname",
            re.sub(r"\w+id\b|faculty", "", _OURS["instructor"]),
            "faculty personal",
        ),
        "enrolled": _words(
            "used act actual enrl enrollment enrolment headcount registered students obsazeno "
            "strength crsenrollment"
        ),
        "size": _words(
            _OURS["size"].replace(" students", ""), "sectioncapacity enrlcap cupo cupos vagas kontenjan"
        ),
        "days": _words(
            _OURS["days"],
            "meetingpattern scheduleddays dia dias diadasemana diadelasemana jour jours tag wochentag giorno "
            "dag dzień den nap gün день 星期 曜日",
        ),
        "start": _words(
            _OURS["start"], "hours hora horario heure horaire zeit uhrzeit orario ora tijd von de od"
        ),
        "end": _words(_OURS["end"], "bis tot hasta até do"),
        "duration": _words(_OURS["duration"], "duração duración durée dauer durata duur"),
        "when": _words("meetingpatterns schedule meetinginfo meetinginformation", _OURS["when"]),
        "date": _words("meetingdate classdate sessiondate eventdate", _DATE),
        "start_date": _words("meetingstartdate mtgstartdate"),
        "end_date": _words("meetingenddate mtgenddate"),
        "dates": _words("meetingdates daterange"),
        "weeks": _words(_OURS["weeks"], "semanas semaines wochen settimane weken"),
        "room": _words(
            "buildingandroom buildingroom bldgroom facilityid facilid",
            _OURS["room"],
            "rooms locations where facility",
            _ROOM,
            "ort lieu locatie rm roomcde",
        ),
        "building": _words(_OURS["building"], _BUILDING, "bldgcde"),
        "capacity": _words("roomcapacity roomcap rmcap roomsize roomseats facilitycapacity raumgröße"),
        "features": _words(_OURS["features"], "roomtype roomrequirements requestedroomtype"),
        "cross_listed": _words(
            _OURS["cross_listed"], "crosslistings xlst xlstgroup xlist crosslistid combinedsectionid"
        ),
        # These are found by their values and by the words in their headings, or named with --column.
        **dict.fromkeys(UNHEADED, ""),
    },
    {part: COURSES.parts[part] for part in ("number", "first_name", "last_name")}
    | {"subject": COURSES.parts["subject"] + " subjectdescription subjectdesc"},
    (
        ("features", _with(_FEATURES)),
        ("capacity", _with(f"{_SEATS} {_PLACES} lotação", f"room {_ROOM}")),
        ("capacity", _opening(f"{_PLACES} lotação")),
        ("enrolled", _opening("inscrit iscritti matriculad teilnehm effectif alunos alumnos estudiantes")),
        (
            "enrolled",
            _with("teilnehm studenten studenti studierende studentów étudiants deelnemers inscrit alumnos"),
        ),
        *(
            shape
            for shape in COURSES.shapes
            if shape[0] in ("instructor", "size", "enrolled", "duration", "days")
        ),
        ("size", _opening(_SEATS)),
        ("start_date", _with(_START, f"{_DATE} dt")),
        ("end_date", _with(_END, f"{_DATE} dt")),
        ("date", _opening(_DATE)),
        ("status", ".*status"),
        ("instructor", _opening(_TEACHER)),
        ("course", _with(_CODE, f"{_COURSE} curso lv")),
        ("title", _with(_NAME, f"{_COURSE} curso")),
        ("instructor", _with(_NAME, _TEACHER)),
        ("room", _opening(_ROOM.replace(" sal ", " ").replace(" rom ", " "))),
        ("room", "(?:allocated|assigned|scheduled)(?:location|room)s?(?:name)?"),
        ("start", _with(_START)),
        ("end", _with(_END)),
        ("course", _either(_CODE)),
        (
            "instructor",
            "(?:allocated|assigned|scheduled|teaching|all)(?:staff|instructor|teacher)s?(?:names?)?",
        ),
        ("instructor", "(?:instructor|teacher|lecturer|staff|faculty)(?:id|code|initials|email)s?"),
        ("groups", "(?:group|cohort|batch|studentset)(?:id|code|name)s?"),
    ),
)
ROOM_LIST = Schema(
    "rooms",
    ROOMS.other_names + " " + _words("salas salles räume aulas aule zalen"),
    ("room",),
    {
        "room": _words(ROOMS.columns["room"], _ROOM, _CODE, _NAME),
        "capacity": _words(ROOMS.columns["capacity"], _SEATS, _PLACES, "capacidade lotação aforo capienza"),
        "features": _words(ROOMS.columns["features"], "roomtype type tipo typ"),
        "building": _words(ROOMS.columns["building"], _BUILDING),
        "parent": "partof",
    },
    shapes=(
        *ROOMS.shapes,
        ("capacity", "(?!.*(?:exam|esam|pruf|klausur))" + _with(f"{_SEATS} {_PLACES} lotação")),
        ("features", _opening(_FEATURES)),
        ("room", _with(f"{_NAME} {_CODE} numero", _ROOM)),
    ),
)

# Times and dates under such a heading are not those of the meetings.
NOT_A_MEETING = re.compile(
    _with("exam final creat updat modif chang census regist drop withdr refund print export report cancel")
    + "(?<!finalizacion)(?<!finalizacao)(?<!horafinal)(?<!datafinal)(?<!fechafinal)"
)
