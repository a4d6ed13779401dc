"""A small term, and an editor of it that runs in this process."""

import http.client
import json
import threading
from pathlib import Path
from urllib.parse import urlsplit

from soft_tt.editor.web.server import Server
from soft_tt.editor.web.workspace import Workspace
from soft_tt.model.parts import Class, Group, Room
from soft_tt.model.problem import Problem
from soft_tt.model.timetable import Placement, Timetable
from tests.cohorts import at, saved

ALGEBRA, BIOLOGY, CHEMISTRY, DRAMA, ETHICS = range(5)
STUDENTS = ("pupil-1", "pupil-2", "pupil-3")


def small_term(title="", **renamed):
    """Writes solution.json, whose total is 2.

    Y1 has Algebra and Biology, and Ann teaches Algebra and Chemistry. Three students take Algebra and Drama.
    Algebra would rather not be on Monday at 9, where it is, and Ethics takes its only room on Tuesday at 11.
    """
    times = {at(day, hour): 0 for day in ("Mon", "Tue") for hour in (9, 10, 11, 12)}
    group, ann, hall = (renamed.get(name, name) for name in ("Y1", "Ann", "Hall"))

    def course(name, **fields):
        usual = {"course": name, "size": 30, "times": times, "rooms": {hall: 0, "Lab": 0}, "title": title}
        return Class(id=renamed.get(name, name), **usual | fields)

    wishes = times | {at("Mon", 9): 2, at("Mon", 12): 2}
    classes = [
        course("Algebra", groups=[group], instructors=[ann], times=wishes, rooms={hall: 0}),
        course("Biology", groups=[group], instructors=["Bob"]),
        course("Chemistry", instructors=[ann]),
        course("Drama"),
        course("Ethics"),
    ]
    problem = Problem(
        name=title,
        rooms=[Room(id=hall), Room(id="Lab")],
        groups=[Group(id=group, size=20)],
        classes=classes,
        enrollments=dict.fromkeys(STUDENTS, ("Algebra", "Drama")),
    )
    places = [("Mon", 9, hall), ("Mon", 10, hall), ("Mon", 11, "Lab"), ("Tue", 9, "Lab"), ("Tue", 11, hall)]
    placements = {cls.id: Placement(at(day, hour), room) for cls, (day, hour, room) in zip(classes, places)}
    students = {classes[ALGEBRA].id: STUDENTS, classes[DRAMA].id: STUDENTS}
    return Path(saved(problem, Timetable(placements, students)))


class Client:
    """Makes the requests that the page would."""

    def __init__(self, address):
        self.address, self.port, self.prefix = address, urlsplit(address).port, urlsplit(address).path

    def request(self, method, path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        try:
            connection.request(method, path, body, {k.replace("_", "-"): v for k, v in headers.items()})
            response = connection.getresponse()
            return response.status, response.read(), response.headers
        finally:
            connection.close()

    def ask(self, name, status=200, **body):
        path = f"{self.prefix}api/{name}"
        answer = self.request("POST", path, json.dumps(body), Content_Type="application/json")
        assert answer[0] == status, answer[1]
        return json.loads(answer[1])

    def change(self, name, status=200, **body):
        return self.ask(name, status, revision=self.ask("status")["revision"], **body)

    def improve(self):
        """Moves Algebra to where it costs nothing."""
        return self.change("move", lesson=ALGEBRA, time="Tue 10:00-11:00")


class Running(Client):
    def __init__(self, source, output=None):
        self.workspace = Workspace(Path(source), Path(output or source))
        self._server = Server(self.workspace)
        self._thread = threading.Thread(target=self._server.serve, daemon=True)
        self._thread.start()
        super().__init__(self._server.address)

    def where(self, name):
        place = self.workspace.editor.timetable.placements.get(name)
        return place and f"{place.time.brief()} {place.room}"

    def end(self):
        if self._thread.is_alive():
            self._server.stop()
            self._thread.join()
            self.workspace.close()
