"""Scores how much one value looks like a person, a title, a code, a room or a group, from 0 to 1."""

import re
from functools import lru_cache

from soft_tt.formats.sheets.keys import heading_key
from soft_tt.formats.vocabulary.concepts import Concept, concepts_in

_LETTER = r"[^\W\d_]"
_CAPITAL = "[A-ZÀ-ÞĀĂĄĆČĎĐĒĖĘĞĢĪİĶĻĽŁŃŇŐŘŚŞŠȘŢŤȚŪŰŹŻŽА-ЯЁЄІЇҐΑ-Ω]"
# This matches a title before a name, such as `Dr.`, `Prof` or `доц.`.
HONORIFIC = re.compile(
    r"(?i)(?<!\w)(?:(?:dra?|drs|profa?|prof(?:ess?ora?)|mrs?|ms|miss|mme|mlle|engr|sir|mgr|pgs|ths)"
    r"(?:\.|(?= [^\W\d]))"
    r"|(?:doç|doc|ir|ing|inż|lic|mtr[oa]|conf|lect|asist|as|assoc|asst|öğr|arş|araş|dott|pr|ts|ș\.l|ş\.l)"
    r"\.(?= ?[^\W\d])"
    r"|(?:доц|проф|асс?|преп|викл|ст\. ?(?:пр|преп|викл|в))\.|доцент|профессор|ассистент|دکتر|د\.|อ\.|ผศ\.)"
)
_SURNAME = rf"{_CAPITAL}{_LETTER}{{2,}}(?:[-'’]{_LETTER}+)?"
# This matches `Lee, A. B.`, `A. Lee` or `Lee A.`.
WITH_INITIALS = re.compile(
    rf"(?<![\w.])(?:{_SURNAME},? {_CAPITAL}\. ?{_CAPITAL}(?:\.|\b)|(?:{_CAPITAL}\. ?){{1,3}}{_SURNAME}"
    rf"|{_SURNAME} {_CAPITAL}\.(?! ?[^\W\d]{{2}}))"
)
# This matches a Chinese or Korean name with a common surname, or a Japanese one with a space.
_EAST_ASIAN_NAME = re.compile(
    "[王李张張刘劉陈陳杨楊黄黃赵趙吴吳周徐孙孫马馬朱胡郭何林罗羅郑鄭梁谢謝宋唐许許韩韓冯邓曹彭曾肖田董袁潘蔡蒋余杜叶葉程"
    "苏蘇魏吕呂丁任沈姚卢姜崔钟谭陆汪范廖贾夏洪邱賴][\u4e00-\u9fff]{1,2}"
    "|[김이박최정강조윤장임한오서신권황안송류전홍고문양손배백허유남심노하곽성차주우구민진지엄채원천방공현][가-힣]{2}"
    "|[\u4e00-\u9fff]{1,3}[ \u3000][\u3040-\u9fff]{1,4}"
)
# This matches a word that ends or begins as the names of subjects do, such as `biology` or `introduction`.
_OF_A_SUBJECT = re.compile(
    r"(?:ics|[a-z]{4}ic|log(?:y|ie|ia|i)|tions?|cion(?:es)?|c[ao][oe]s?|zione|ments?|graph(?:y|ie)|grafi[ae]|metr(?:y|ie|ia|i)"
    r"|iques?|tik|ika|[smtn]icas?|[a-z]{4}ing|ung|isms?|ences?|[yi]sis|isis?|ures?|istry|asi|imi|leri"
    r"|ика|ия|ія|ние|ння|ство|ость|[ыо]й|ые)$"
    r"|^(?:intro|calcul|algebr|system|sistem|program|manag|engine|ingen|engenh|comput|inform|theor|teori|histor|law$"
    r"|design|data|basi[cs]|advanc|applied|princip|fundam|method|metod|project|proje|proye|semin|lab|analy|anali"
    r"|matem|mathe|fisi|physi|chemi|quimi|econom|english|langu|digital|general|network|research|studies|bahasa|dasar"
    r"|основ|систем|метод|теори|язык)"
)
_LINKS = set("and of to in for the with en et und für y e em para des dan ve và и в по та".split())
_PARTICLES = set("de del da das do dos di la le van von der den bin binti al el".split())
_PLACE = (
    r"room|rm|hall|lab|lt|lh|cr|theat(?:re|er)|auditori\w+|aud|amphi\w*|anf\w*|amfi|salle|sal[ao]n?|aula|raum|hs|sr"
    r"|hörsaal|zaal|derslik|ruang(?:an)?|phòng|ауд|каб|корп|кабинет|аудитория"
)
# This matches a word such as `room`, `hall` or `教室`.
_NAMES_A_PLACE = re.compile(rf"(?i)(?<![^\W\d_])(?:{_PLACE})(?![^\W\d_])|教室|[楼樓館馆관호室]|کلاس|قاعة|ห้อง")
# This matches `Room 12`, `Lab B-2` or `ауд. 301`.
NUMBERED_PLACE = re.compile(
    rf"(?i)(?<![\w-])(?:(?:{_PLACE})(?: no)?[ .:#№-]*|(?-i:[аs])\. ?)"
    rf"(?:{_LETTER}{{1,3}}[-.]?)?\d[\w./-]*(?<![./-])"
)
# This matches `A`, `02`, `T1`, `1b`, `IV` or `Group 2`.
_LABEL = re.compile(
    rf"(?i){_LETTER}|\d{{1,3}}|{_LETTER}\d\d?|\d\d?{_LETTER}|[ivx]{{2,4}}"
    r"|(?:gr|tp|td|pl|sec|section|gruppe|groupe?|grupo|turma)[. -]*(?:\d\d?|\b[a-z])"
)
_UNDERSCORE_IN_NAME = re.compile(r"(?<=[a-z]{2})_(?=[A-Z](?:_|$))|(?<=_[A-Z])_")  # those of `Lee_A_B`
# This matches Thai, Japanese, Chinese or Korean.
_UNSPACED_SCRIPT = re.compile(r"[\u0e00-\u0e7f\u3040-\u9fff\uac00-\ud7af]{2}")
# This matches `CS 101`, `MATH2010A` or `21BCS101`.
_COURSE_CODE = re.compile(
    rf"(?:\d\d{_LETTER})?\d{{0,4}}{_LETTER}{{2,8}}[ _*-]?{_LETTER}?\d{{3,8}}[\w.-]{{0,4}}"
)
_SHORT_CODE = re.compile(rf"{_LETTER}{{2,6}}[ _-]?\d\d\w?|\d{{4}}")  # `CS 10` or `1010`
_DOUBTFUL_CODE = re.compile(rf"{_LETTER} ?\d{{3}}|{_LETTER}{{2,6}} ?\d")  # `M101` or `ART 1`
# This matches `101`, `B-101` or `B2.101a`.
_ROOM_NUMBER = re.compile(rf"(?:{_LETTER}\d{{0,2}}|\d\d?)?[ ./-]?(?:\d[./-])?\d{{3}}{_LETTER}?")
# This matches `B12`, `2.14` or `A-4/12`.
_SHORT_ROOM_NUMBER = re.compile(rf"{_LETTER}[ .-]?\d\d?(?:[./-]\d\d?)?|\d\.\d\d?|\w{{1,3}}-\d+[./]\d+")
_NAME_AND_NUMBER = re.compile(rf"{_LETTER}{{2,}}\.?[ -]\d{{1,4}}{_LETTER}?")  # `Elm 12`
_PATH_TO_A_ROOM = re.compile(r"\w{1,5}(?:[./-]\w{1,3}){0,2}[./-]\d{3}")  # `C1-2-101`
# This matches `CS-2A`, `2 CS` or `Physics A1`.
_YEAR_AND_LETTER = re.compile(rf"\d[ -]?{_LETTER}\d?$|^\d\W? ?{_LETTER}|[ -][A-Z]\d$")


def is_label(text: str) -> bool:
    """Tells whether it could tell the sections of one course apart, as `A`, `02` and `T1` do."""
    return bool(_LABEL.fullmatch(text)) and (text.isdecimal() or text.upper() != text.lower())


def _is_about_a_subject(text: str) -> bool:
    words = text.split()
    keys = [heading_key(word) for word in words]
    has_link = any(word.casefold() in _LINKS or word == "&" for word in words[1:-1])
    is_numbered = len(words) > 1 and re.fullmatch(r"[IV]{1,3}|[1-4]", words[-1])
    return bool(has_link or is_numbered or any(map(_OF_A_SUBJECT.search, keys)))


@lru_cache(maxsize=1 << 15)
def like_a_person(text: str) -> float:
    """Scores highest for an honorific or initials, and lower for a few capitalised words."""
    first = re.split(r"[;/\n、&]| and ", text)[0].strip()
    first = _UNDERSCORE_IN_NAME.sub(" ", first)
    if HONORIFIC.search(first) or re.search(r", ?(?:[SM]|Ph)\.\w", first) or WITH_INITIALS.match(first):
        return 1
    if _EAST_ASIAN_NAME.fullmatch(first.split(",")[0]):
        return 0.9
    words = [word for word in re.split(r"[\s,]+", first) if word and word.casefold() not in _PARTICLES]
    if not words or re.search(r"[\d_:]", first) or any(word[0].islower() for word in words):
        return 0
    if _is_about_a_subject(first) or _NAMES_A_PLACE.search(first):
        return 0.1
    if len(words) == 1:
        return 0.35 if words[0][0].isupper() and len(first) > 1 else 0.1
    if "," in first:
        return 0.85
    return 0.3 if len(words) > 5 else 0.7 if words[0][0].isupper() else 0.5


@lru_cache(maxsize=1 << 15)
def like_a_title(text: str) -> float:
    """Scores highest for words that are usual in the names of subjects."""
    letters = sum(map(str.isalpha, text))
    is_unspaced = _UNSPACED_SCRIPT.search(text)
    if like_a_person(text) > 0.8 or len(text) > 150:
        return 0
    if is_unspaced:
        return 0.9 if letters > 3 else 0.6
    if not re.search(rf"{_LETTER}{{4}}", text) or 2 * letters < len(text):
        return 0.25 if text.isalpha() and len(text) > 1 else 0
    if NUMBERED_PLACE.match(text):
        return 0.1
    if _is_about_a_subject(text):
        return 1
    if any(word.islower() for word in text.split()[1:]):
        return 0.8
    return 0.38 if like_a_person(text) > 0.6 else 0.5


@lru_cache(maxsize=1 << 15)
def like_a_course_code(text: str) -> float:
    """Scores highest for a few letters followed by three or more digits."""
    if NUMBERED_PLACE.fullmatch(text) or len(text) > 18:
        return 0
    if _COURSE_CODE.fullmatch(text):
        return 1
    if re.fullmatch(r"[\w.-]{5,}", text) and len(re.findall(r"\d", text)) > 3:
        return 0.7 if not re.fullmatch(rf"{_LETTER}\d?[-.]\d+", text) else 0.2
    if _SHORT_CODE.fullmatch(text):
        return 0.55
    return 0.4 if _DOUBTFUL_CODE.fullmatch(text) else 0


@lru_cache(maxsize=1 << 15)
def like_a_room(text: str) -> float:
    """Scores highest for a word for "room", and lower for the usual shapes of room numbers."""
    first = re.sub(r" ?\(.*", "", re.split(r"[;\n]", text)[0]).strip() or text
    has_number = re.search(r"\d", first)
    if _NAMES_A_PLACE.search(first):
        return 1 if has_number or not _is_about_a_subject(re.sub("(?i)lab", "", first)) else 0.3
    if not has_number or len(first) > 30 or re.search(r"\d{5}|\d:\d\d", first):
        return 0.15 if len(first) < 25 and first[0].isalpha() else 0
    if _ROOM_NUMBER.fullmatch(first):
        return 0.65 if first.isdecimal() else 0.85
    if _SHORT_ROOM_NUMBER.fullmatch(first):
        return 0.65
    if re.fullmatch(r"\d{3}\w?[/-]\d\w?", first):
        return 0.8
    if _PATH_TO_A_ROOM.fullmatch(first) and re.search(r"\d[./-]|\d\w\.", first):
        return 0.75
    if _NAME_AND_NUMBER.fullmatch(first):
        return 0.55
    return 0.1 if first.isdecimal() else 0.4


@lru_cache(maxsize=1 << 15)
def like_a_group(text: str) -> float:
    """Scores highest for a number beside a word for "year" or "group"."""
    first = re.split(r"[;,\n]", text)[0].strip()
    if not first or len(first) > 50 or _NAMES_A_PLACE.search(first):
        return 0
    if concepts_in(first) & {Concept.CREDITS, Concept.HOURS}:
        return 0
    has_number = re.search(r"\d|\b[IV]{1,4}\b", first)
    if has_number and concepts_in(first) & {Concept.YEAR, Concept.GROUP, Concept.SECTION}:
        return 1
    if first.isdecimal() or not has_number:
        return 0.15
    if re.search(r"\d\d[/.]\d|\d-[^\W\d]{3}-\d", first):
        return 0.3
    if re.search(r"\d{3}", first):
        return 0.5 if re.search(r"[1-5]00|20[12]\d|\d-\w|[а-яА-Я]{2}", first) else 0.25
    if _YEAR_AND_LETTER.search(first):
        return 0.85
    if re.fullmatch(rf"{_CAPITAL}[a-z]{{2,}} \d\d?", first):
        return 0.45
    return 0.65 if re.search(rf"{_LETTER}{{2}}", first) and len(first) < 16 else 0.35


def like_weeks(text: str) -> float:
    """Scores highest for a rising list that spans more than a few weeks.

    Ranges and lists of weeks are longer than those of periods.
    """
    if not re.fullmatch(r"[1-9]\d?(?: ?[-,;.] ?\d\d?)*,?", text):
        return 0
    numbers = [int(number) for number in re.findall(r"\d+", text)]
    if numbers != sorted(numbers) or numbers[-1] > 60:
        return 0
    return 1 if numbers[-1] - numbers[0] > 4 and re.search("[-,;]", text) else 0.3
