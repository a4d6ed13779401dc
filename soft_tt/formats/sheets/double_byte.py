"""Tells Japanese, Chinese and Korean code pages apart, and from those of one byte.

Each of them keeps its everyday characters in a block of their own, so a wrong reading strays out of it.
"""

import re
from collections import Counter
from dataclasses import dataclass
from math import log


@dataclass(frozen=True)
class _Page:
    """Describes a double-byte code page by the characters that ordinary text in it has."""

    name: str
    everyday: tuple[range, ...]  # codes
    size: int  # about how many characters those are
    least_second_byte: int
    frequent: str  # in timetables: a few cells are too little for the blocks alone


_SHARED = "一二三四五大中小文理工生物化法史地心政治民人社教育室系科基高英"
_SHARED += "日外力子程原概管行公分上下年月水木金火土田山林王李"
_PAGES = (
    _Page(
        "cp932",
        (range(0x8140, 0x8397), range(0x8740, 0x879D), range(0x889F, 0x9873)),
        3300,
        0x40,
        _SHARED + "学語論数経済情報演習実験講義入門礎国際館号棟曜限藤佐木村井川本野体"
        "のとーンスイクラリルトロアシグタデコミプ",
    ),
    _Page(
        "cp949",
        (range(0xA1A1, 0xA4FF), range(0xA5A1, 0xA5BB), range(0xB0A1, 0xC8FF)),
        2400,
        0xA1,
        "학과교강의실관호론개기초수영어국문사회경제공물리화생법정보전자미적분대일반연습험설계통역인성체육"
        "김이박최조윤장임한오서신권민지현준진원월목금토요및와시스프로그터동상고급용구소",
    ),
    _Page(
        "gb18030",
        (range(0xA1A1, 0xA3FF), range(0xB0A1, 0xD7FA)),
        3900,
        0xA1,
        _SHARED + "学语论数经济计算机设实验课楼馆础国与及等线性代微积统电信息技术体思想主义导应用结构会"
        "张刘陈杨黄赵吴周老师星期班级专业院伟明华东西南北",
    ),
    _Page(
        "cp950",
        (range(0xA140, 0xA3C0), range(0xA440, 0xC67F)),
        5600,
        0x40,
        _SHARED + "學語論數經濟計算機設實驗課樓館礎國與及等線性代微積統電資訊技術體思想主義導應用結構會"
        "張劉陳楊黃趙吳周老師星期班級專業院偉明華東西南北",
    ),
)
DOUBLE_BYTE_PAGES = tuple(page.name for page in _PAGES)
_BESIDE_LATIN = re.compile(r"(?<=[a-z])[^\x00-\x7f]|[^\x00-\x7f](?=[a-z])")


def guess_double_byte(sample: bytes) -> str | None:
    scores = {page.name: score for page in _PAGES if (score := _likelihood(sample, page)) is not None}
    return max(scores, key=scores.__getitem__, default=None)


def _likelihood(sample: bytes, page: _Page) -> float | None:
    """Returns the log-likelihood of the text in a code page, or None if it does not fit at all."""
    try:
        text = sample.decode(page.name)
    except UnicodeError:
        return None
    kinds: Counter[str] = Counter()
    for letter, times in Counter(re.sub(r"[\x00-\x7f]", "", text)).items():
        kinds[_kind(letter, page)] += times
    wide = kinds.total() - kinds["narrow"]
    if not wide or kinds["rare"] > 0.34 * wide or 2 * len(_BESIDE_LATIN.findall(text)) >= wide:
        return None
    if 2 * kinds["frequent"] < wide:
        has_word = re.search(r"[^\x00-\x7f\uff61-\uff9f]{2}", text)
        # Cyrillic, Greek and Arabic letters pair up into everyday characters too, but lie above 0xBF.
        is_alphabet = 12 * len(re.findall(rb"[\x80-\xbf]", sample)) < wide
        if not has_word or is_alphabet or (kinds["rare"] > 0.15 * wide and not kinds["frequent"]):
            return None
    chances = {
        "frequent": 0.4 / len(page.frequent),
        "everyday": 0.58 / page.size,
        "rare": 2e-6,
        "narrow": 1e-3,
    }
    return sum(times * log(chances[kind]) for kind, times in kinds.items())


def _kind(letter: str, page: _Page) -> str:
    if letter in page.frequent:
        return "frequent"
    code = letter.encode(page.name, "replace")
    if "\uff61" <= letter <= "\uff9f":  # These are half-width katakana.
        return "narrow"
    is_everyday = any(int.from_bytes(code) in block for block in page.everyday)
    return "everyday" if is_everyday and code[-1] >= page.least_second_byte else "rare"
