"""Nobody but the editor's own page gets in, and a bad request changes nothing."""

import json

import pytest

from soft_tt.editor.web.base_actions import CHANGES, OTHERS
from soft_tt.editor.web.guards import BODY_BYTES
from tests.editor.web.office import ALGEBRA, DRAMA, STUDENTS
from tests.helpers import softtt

MOVE = json.dumps({"revision": 0, "lesson": ALGEBRA, "time": "Tue 10:00-11:00"})
JSON = {"Content_Type": "application/json"}


def test_it_listens_on_the_loopback_address_alone(editor):
    assert editor._server._server.socket.getsockname() == ("127.0.0.1", editor.port)


def test_every_request_needs_the_whole_secret(editor, start):
    others = start().prefix
    assert others != editor.prefix and len(editor.prefix) > 30
    for prefix in ("/", others, editor.prefix[:-2] + "/", editor.prefix[:-1] + "x/", "/%C3%A9/"):
        for name in ("", "main.js", "grid.css"):
            assert editor.request("GET", prefix + name)[0] == 403
        assert editor.request("POST", prefix + "api/move", MOVE, **JSON)[0] == 403
    assert editor.where("Algebra") == "Mon 09:00 Hall"
    assert editor.request("GET", editor.prefix)[0] == 200


def test_a_foreign_host_or_origin_is_refused(editor):
    own, path = f"127.0.0.1:{editor.port}", editor.prefix + "api/move"
    for host in ("other.test", f"other.test:{editor.port}", "127.0.0.1:1", "127.0.0.1"):
        assert editor.request("POST", path, MOVE, Host=host, **JSON)[0] == 403
        assert editor.request("GET", editor.prefix, Host=host)[0] == 403
    for origin in ("http://other.test", "null", "http://127.0.0.1:1", f"https://{own}"):
        assert editor.request("POST", path, MOVE, Origin=origin, **JSON)[0] == 403
    assert editor.where("Algebra") == "Mon 09:00 Hall"
    assert editor.request("POST", path, MOVE, Origin=f"http://{own}", **JSON)[0] == 200
    assert editor.where("Algebra") == "Tue 10:00 Hall"


def test_a_body_has_a_size_limit(editor):
    too_long = str(BODY_BYTES + 1)
    assert editor.request("POST", editor.prefix + "api/state", Content_Length=too_long, **JSON)[0] == 413


def test_no_request_names_a_file(editor, tmp_path):
    for name in ("solution.json", "../solution.json", "..%2Fapp.py", "static/main.js", "report.js"):
        assert editor.request("GET", editor.prefix + name)[0] == 404
    editor.change("save", 400, output="elsewhere.json")
    editor.ask("export", 400, format="../elsewhere.json")
    assert not (tmp_path / "elsewhere.json").exists()


@pytest.mark.parametrize("body", ["", "{", "[]", "[" * 5000, b"\xff"], ids=lambda body: repr(body[:2]))
def test_a_body_that_is_no_json_object_is_refused(editor, body):
    assert editor.request("POST", editor.prefix + "api/move", body, **JSON)[0] == 400


def test_a_bad_request_is_refused_in_words(editor):
    time = "Tue 10:00-11:00"
    assert editor.request("POST", editor.prefix + "api/move", MOVE, Content_Type="text/plain")[0] == 415
    assert editor.request("GET", editor.prefix + "api/save")[0] == 405
    assert "lesson" in editor.change("move", 400, lesson=-1, time=time)["text"]
    assert "not a time" in editor.change("move", 400, lesson=0, time="soon")["text"]
    assert "no class 9" in editor.change("move", 422, lesson=9, time=time)["text"]
    assert "no room 9" in editor.change("move", 422, lesson=0, time=time, room=9)["text"]
    assert "Y1" in editor.change("move", 422, lesson=0, time="Mon 10:00-11:00")["text"]
    assert "out of date" in editor.change("choose", 422, ticket=5)["text"]
    editor.change("mend", 400, seconds=-1)
    editor.change("travel", 422, position=1)
    editor.ask("_offer", 404)
    assert editor.ask("state")["history"] == []


def test_the_page_may_load_nothing_from_elsewhere(editor):
    headers = editor.request("GET", editor.prefix)[2]
    sources = {word for rule in headers["Content-Security-Policy"].split(";") for word in rule.split()[1:]}
    assert sources == {"'none'", "'self'", "data:"}
    assert headers["Referrer-Policy"] == "same-origin" and "Access-Control-Allow-Origin" not in headers


def test_students_are_named_only_when_asked_for(editor):
    clash = {"lesson": ALGEBRA, "time": "Tue 09:00-10:00"}
    bodies = {"marks": {"lesson": ALGEBRA}, "details": {"lesson": ALGEBRA}, "options": clash}
    bodies |= {"preview": clash}
    bodies |= {"day_marks": {"lesson": ALGEBRA, "day": 1}, "suggestions": {"lesson": ALGEBRA}}
    answers = [editor.change("move", **clash)]
    asked = [name for name in OTHERS if name not in ("students", "candidates")]  # No class has any here.
    answers += [editor.ask(name, **bodies.get(name, {})) for name in asked]
    assert "Drama" in str(answers) and "pupil" not in str(answers)
    assert editor.ask("students", lesson=ALGEBRA, other=DRAMA)["students"] == [*STUDENTS]


def test_a_tab_that_missed_a_change_can_change_nothing(editor):
    editor.improve()
    for name in CHANGES:
        assert editor.ask(name, 409, revision=0)["refusal"] == "stale"


def test_the_command_refuses_what_it_cannot_serve(editor, tmp_path):
    assert "--port" in softtt("edit", "solution.json", "--port", editor.port, status=2).output
    assert "cannot be read" in softtt("edit", "missing.json", status=2).output
    assert "Name a file" in softtt("edit", "-", status=2).output
    assert "Name a .json file" in softtt("edit", "solution.json", "-o", "mine.csv", status=2).output
    assert [*tmp_path.glob("*.journal")] == [editor.workspace.journal.path]
