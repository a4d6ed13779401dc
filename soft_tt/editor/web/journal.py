"""Keeps each edit on disk until it is saved, so that a later `edit` can offer it.

A journal is an SQLite file beside the solution. It holds the solution as it was opened, so it stays of use
whatever becomes of that file. SQLite writes a step whole or not at all, and its lock tells the journal of a
running editor from one that was left behind.
"""

import json
import os
import secrets
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path

from soft_tt.errors import refuse

_PREFIX, _SUFFIX = ".softtt-", ".journal"
_TABLES = """
    CREATE TABLE opened (solution BLOB);
    CREATE TABLE files (source TEXT, output TEXT, digests TEXT, saved_events INTEGER);
    CREATE TABLE events (line BLOB, made TEXT);
"""


class Journal:
    def __init__(self, path: Path) -> None:
        """Raises `sqlite3.Error` if another editor has it open."""
        self.path = path
        self._db = sqlite3.connect(path, timeout=0, check_same_thread=False)
        try:
            self._db.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT;")
        except sqlite3.Error:
            self._db.close()
            raise

    @classmethod
    def begin(cls, source: Path, output: Path, solution: bytes, digests: Mapping[Path, str]) -> "Journal":
        """Starts one beside the source, or beside the output if the source's folder is read-only."""
        folder = source.parent if os.access(source.parent, os.W_OK) else output.parent
        path = folder / f"{_PREFIX}{secrets.token_hex(4)}{_SUFFIX}"
        path.touch(mode=0o600, exist_ok=False)  # A solution may hold students' ids.
        with _writing(path):
            journal = cls(path)
            journal._db.executescript(_TABLES)
            with journal._db as db:
                db.execute("INSERT INTO opened VALUES (?)", [solution])
                names = [journal._name(source), journal._name(output), journal._packed(digests)]
                db.execute("INSERT INTO files VALUES (?, ?, ?, 0)", names)
        return journal

    @classmethod
    def left_behind(cls, source: Path, output: Path) -> list["Journal"]:
        """Opens those with unsaved work on this solution, the newest first, and deletes those with none."""
        found = []
        for folder in dict.fromkeys([source.parent, output.parent]):
            for path in folder.glob(f"{_PREFIX}*{_SUFFIX}"):
                with suppress(sqlite3.Error):
                    journal = cls(path)
                    if not journal._is_about(source):
                        journal.close()
                    elif journal.has_unsaved_events:
                        found.append(journal)
                    else:
                        journal.delete()
        return sorted(found, key=lambda journal: journal.last_change, reverse=True)

    @property
    def solution(self) -> bytes:
        return self._db.execute("SELECT solution FROM opened").fetchone()[0]

    @property
    def events(self) -> list[bytes]:
        return [line for (line,) in self._db.execute("SELECT line FROM events ORDER BY rowid")]

    @property
    def saved_events(self) -> int:
        return self._db.execute("SELECT saved_events FROM files").fetchone()[0]

    @property
    def has_unsaved_events(self) -> bool:
        return self._db.execute("SELECT count(*) FROM events").fetchone()[0] > self.saved_events

    @property
    def last_change(self) -> datetime:
        (made,) = self._db.execute("SELECT made FROM events ORDER BY rowid DESC LIMIT 1").fetchone()
        return datetime.fromisoformat(made)

    @property
    def digests(self) -> dict[Path, str]:
        """Gives what the files on disk held when the editor last read or wrote them."""
        (packed,) = self._db.execute("SELECT digests FROM files").fetchone()
        return {self._file(name): digest for name, digest in json.loads(packed).items()}

    def append(self, line: bytes) -> None:
        with _writing(self.path), self._db as db:
            db.execute("INSERT INTO events VALUES (?, ?)", [line, datetime.now().isoformat()])

    def pass_to(self, source: Path, output: Path) -> None:
        """Notes the files of the editor that has taken the work up."""
        with _writing(self.path), self._db as db:
            db.execute("UPDATE files SET source = ?, output = ?", [self._name(source), self._name(output)])

    def note_save(self, digests: Mapping[Path, str]) -> None:
        with _writing(self.path), self._db as db:
            db.execute("UPDATE files SET digests = ?", [self._packed(digests)])
            db.execute("UPDATE files SET saved_events = (SELECT count(*) FROM events)")

    def close(self) -> None:
        self._db.close()

    def delete(self) -> None:
        self.close()
        with suppress(OSError):
            self.path.unlink()

    def _is_about(self, source: Path) -> bool:
        with suppress(sqlite3.Error):
            names = self._db.execute("SELECT source, output FROM files").fetchone() or ()
            return source in (self._file(json.loads(name)) for name in names)
        return False

    def _relative(self, file: Path) -> str:
        """Names a file from the journal's folder, so that the folder can be moved."""
        return file.name if file.parent == self.path.parent else str(file)

    def _name(self, file: Path) -> str:
        return json.dumps(self._relative(file))  # JSON can also spell a name that is not valid Unicode.

    def _file(self, name: str) -> Path:
        return self.path.parent / name

    def _packed(self, digests: Mapping[Path, str]) -> str:
        return json.dumps({self._relative(file): digest for file, digest in digests.items()})


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        raise refuse(
            str(path), f"the journal of edits cannot be written ({error})", "Free some space, and try again"
        ) from None
