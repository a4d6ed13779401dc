"""Tells what the words of a heading are about. This is weaker evidence than a heading that is known whole."""

import re
from enum import Enum, auto
from functools import cache, lru_cache

from soft_tt.formats.sheets.keys import heading_key


class Concept(Enum):
    """Names something that a word in a heading can be about."""

    COURSE = auto()
    CODE = auto()
    NAME = auto()
    SECTION = auto()
    TYPE = auto()
    TEACHER = auto()
    ROOM = auto()
    GROUP = auto()
    YEAR = auto()
    PROGRAMME = auto()
    DEPARTMENT = auto()
    STUDENTS = auto()
    CAPACITY = auto()
    HOURS = auto()
    CREDITS = auto()
    LECTURE = auto()
    TUTORIAL = auto()
    PRACTICAL = auto()
    SESSIONS = auto()
    DURATION = auto()
    TOTAL = auto()
    DAY = auto()
    DATE = auto()
    TIME = auto()
    PERIOD = auto()
    WEEK = auto()
    ONLINE = auto()
    ASIDE = auto()  # remarks, exams, contact details and the like


# A stem of up to three letters, or one that ends with a full stop, is a whole word. Others begin a word.
# From six letters on, and in scripts without spaces, a stem may stand anywhere.
_STEMS = {
    Concept.COURSE: "course subject sub subj module unit. paper discipl asignatura assignatura materi "
    "matière enseignement insegnament veranstaltung modul cours kurs corso curso vak fach przedmiot předmět "
    "predmet tárgy ders. dersin dersler matakuliah matkul mk uc ue hp họcphần môn дисциплин предмет μάθημα "
    "课程 課程 科目 課名 과목 강좌 درس مادة المادة مقرر المقرر קורס วิชา",
    Concept.CODE: "code cod codi kod kode kodu koodi sigla clave id no nr num number nummer numero mã код "
    "шифр κωδ 代码 代碼 编号 課號 课程号 コード 코드 번호 کد شماره رمز رقم קוד รหัส",
    Concept.NAME: "name nome nombre nom naam namn navn nazwa název naziv nimi titel titre titul title "
    "intitulé libellé denomin denumire descr ad adı nama tên назв наименов 名 명 نام اسم שם ชื่อ",
    Concept.SECTION: "section sec secc secç seção sezione şube paralel comisi turma class. kelas kls "
    "lớp nhóm crn nrc div division 분반 班号 课序 クラス شعبة الشعبة ตอน",
    Concept.TYPE: "type tipo tipolog typ tip art kind jenis loại tür rodzaj forma component вид тип 类型 نوع",
    Concept.TEACHER: "teacher instructor instr lecturer faculty staff tutor. prof docent dozent dozier "
    "lehrend lehrperson lehrer enseignant intervenant responsab catedr maestro prowadz wykładow vyučuj "
    "učitel nastavni oktató opettaja lärare underviser cadru öğretim hoca dosen pengampu pengajar "
    "pensyarah giảngviên giáoviên gv cbgd преподават викладач фио піб διδάσκ 教师 教師 老师 教員 担当 교수 "
    "강사 교원 استاد مدرس المدرس محاضر المحاضر מרצה ผู้สอน อาจารย์",
    Concept.ROOM: "room classroom venue hall location sala salle aula aulas raum räume hörsaal zaal lokaal "
    "lokal salon local ambiente espacio místnost učebna učionica terem derslik ruang bilik phòng ауд аудитор "
    "кабинет αίθουσ 教室 地点 地點 강의실 مکان قاعة القاعة חדר ห้อง",
    Concept.GROUP: "group grup groep cohort batch kohort promotion klasse classe skupina csoport ryhmä "
    "rombel групп груп 班级 班級 반 گروه مجموعة المجموعة กลุ่ม",
    Concept.YEAR: "year yr level sem semest smt ano año anno année niveau nivel ciclo período fase jahr rok "
    "ročník évfolyam sınıf dönem yarıyıl angkatan tingkat khóa курс семестр εξάμηνο 年级 年級 学年 학년 "
    "مستوى المستوى",
    Concept.PROGRAMME: "program degree curricul branch major stream specializ specialit studiengang "
    "titulaci carrera filière opleiding kierunek bölüm prodi jurusan ngành специальн направлен "
    "专业 学科 전공 رشته",
    Concept.DEPARTMENT: "dept depart dipart fachbereich katedra кафедр",
    Concept.STUDENTS: "student stu enrol size strength headcount alumn aluno estudiant inscri iscritti "
    "matriculad teilnehm effectif étudiants öğrenci mahasiswa mhs peserta sĩsố sl студент 人数 人數 인원",
    Concept.CAPACITY: "capaci cap kapa seats places plazas lugares posti plätze cupo vagas aforo lotação "
    "kontenjan kuota quota limit max sứcchứa вместим 容量 定員 정원 ظرفیت سعة",
    Concept.HOURS: "h ч hour hrs hr load carga ch horas heures volume stunden sws ore godzin hodin saat jam "
    "sốtiết час годин ώρες 学时 课时 時數 시수 ساعت ساعات",
    Concept.CREDITS: "credit cr crédit kredi ects akts cfu sks units tínchỉ tc кредит "
    "学分 學分 単位 학점 واحد",
    Concept.LECTURE: "l lec lect. lecture. lectures theor teor teórica théor ht cm vorlesung wykład лекц "
    "理论 이론 نظري",
    Concept.TUTORIAL: "t tut tutorial td seminar übung ćwicz семинар",
    Concept.PRACTICAL: "p lab labs labor prac prát práct prak pratique tp uygulama практ лаб 实验 실습 عملي",
    Concept.SESSIONS: "sessions meetings lessons frequen frecuen sesiones aulas séances pertemuan",
    Concept.DURATION: "duration length minutes mins duraç duraci durée dauer durata durasi süre",
    Concept.TOTAL: "total totals sum gesamt toplam jumlah tổng итого всего разом 合计 总 합계",
    Concept.DAY: "day days weekday dia dias jour tag wochentag giorno dag dzień den dan nap ziua gün hari "
    "thứ день 星期 曜 요일 روز يوم اليوم יום วัน",
    Concept.DATE: "date datum fecha tarih tanggal ngày дата 日期",
    Concept.TIME: "time start begin end from to hora horario horaire zeit orario tijd inicio fin fim mulai "
    "selesai waktu thờigian время 时间 時間 시간 زمان وقت เวลา",
    Concept.PERIOD: "period. periods slot block bloque sesi tiết пара 节 節 限 교시 คาบ",
    Concept.WEEK: "week semana semaine woche settiman tydzień týden hafta minggu tuần недел тижд 周 週 주차",
    Concept.ONLINE: "online virtual remote daring",
    Concept.ASIDE: "note remark comment obs bemerkung uwagi keterangan ghichú примеч 备注 備註 "
    "備考 비고 توضیحات exam final. امتحان آزمون email mail phone tel url link status prereq requisit "
    "school college campus gender fee price cost wait avail rem remaining created updated "
    "language idioma mode career session. attribute grading consent",
}
_WORD = re.compile(r"[A-Z]{2,}(?![a-z])|[^\W\d_][^\W\d_A-Z]*")
_PLAIN_LETTERS = str.maketrans("ıđłøيك", "idloیک")
_UNSPACED = re.compile(r"[\u0e00-\u0e7f\u3040-\u9fff\uac00-\ud7af]")


def _key(text: str) -> str:
    """Returns the form in which a word is compared with the stems.

    Letters that have no accent to take off are often typed plain too. The full stop keeps a bracket's words.
    """
    return heading_key(f"{text} .").translate(_PLAIN_LETTERS)


@cache
def _patterns() -> dict[Concept, tuple[re.Pattern[str], list[str]]]:
    """Returns each concept's pattern for one word, and its stems that may stand anywhere."""
    patterns = {}
    for concept, stems in _STEMS.items():
        words, anywhere = [], []
        for stem in stems.split():
            key, is_whole = _key(stem), stem.endswith(".")
            if _UNSPACED.search(stem) or (len(key) >= 6 and not is_whole):
                anywhere.append(key)
            else:
                words.append(key if is_whole or len(key) <= 3 else f"{key}.*")
        patterns[concept] = re.compile("|".join(words)), anywhere
    return patterns


@lru_cache(maxsize=4096)
def concepts_in(heading: str) -> frozenset[Concept]:
    """Returns all that the words of a heading are about."""
    if len(heading) > 80:
        return frozenset()
    spaced = re.findall(r"[^\W\d_]+", heading) if heading.isupper() else _WORD.findall(heading)
    words = [_key(word) for word in spaced]
    whole = _key(heading)
    return frozenset(
        concept
        for concept, (word, anywhere) in _patterns().items()
        if any(map(word.fullmatch, words)) or any(stem in whole for stem in anywhere)
    )
