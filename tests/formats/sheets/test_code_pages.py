import pytest

import soft_tt


def courses(titles, page):
    return "".join(["course,title\n", *(f"K{n},{title}\n" for n, title in enumerate(titles))]).encode(page)


@pytest.mark.parametrize(
    ("page", "titles"),
    [
        ("cp932", ["有機化学Ⅱ", "ソフトウェア構成", "①能楽"]),
        ("cp932", ["哲学", "ﾃﾂｶﾞｸ"]),
        ("cp950", ["西洋哲學史", "功能性食品"]),
        ("gbk", ["有机化学", "C语言", "市场营销"]),
        ("cp949", ["유기화학", "서양 철학사"]),
        ("cp1251", ["ФИЗИКА", "АЛГЕБРА", "ИСТОРИЯ РОССИИ"]),
        ("cp1252", ["AÇÃO", "ÁREA", "25°C"]),
        ("cp1252", ["Müller", "João", "Søren", "Núñez", "Hélène"]),
        ("cp1254", ["Çağdaş Türk Şiiri", "Işık ve Gölge"]),
        ("mac_roman", ["Théâtre", "Géométrie"]),
    ],
)
def test_titles_are_read_as_saved(tables, page, titles):
    assert [cls.title for cls in soft_tt.load(tables(courses=courses(titles, page))).classes] == titles


@pytest.mark.parametrize(
    ("page", "titles", "room"),
    [
        ("gbk", ["有机化学", "大学语文", "结构力学"], "礼堂"),
        ("cp950", ["西洋哲學史", "結構力學"], "甲1"),
        ("cp1250", ["Dějiny umění", "Řízení"], "Učebna"),
        ("cp1252", ["Filosofía"], "Bibliothèque"),
        ("cp1251", ["История России", "Высшая математика"], "Б12"),
    ],
)
def test_a_short_table_follows_the_rest_of_its_folder(tables, page, titles, room):
    problem = soft_tt.load(tables(courses=courses(titles, page), rooms=f"room\n{room}".encode(page)))
    assert problem.rooms[0].id == room


@pytest.mark.parametrize(
    ("page", "titles"),
    [("cp932", ["有機化学", "国際経済"]), ("cp1251", ["История России", "Высшая математика"])],
)
def test_a_table_from_another_office_keeps_its_own(tables, page, titles):
    problem = soft_tt.load(tables(courses=courses(titles, page), rooms="room\nHörsaal".encode("cp1252")))
    assert ([cls.title for cls in problem.classes], problem.rooms[0].id) == (titles, "Hörsaal")


def test_damaged_utf8_is_not_taken_for_a_code_page(tables):
    with pytest.raises(soft_tt.InputError, match="row 4: is UTF-8 but for a stray byte"):
        soft_tt.load(tables(courses=courses(["有机化学", "市场营销"], "utf-8") + b"X,\xe9t"))
