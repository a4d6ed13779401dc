"""Writes to the folder of an import, in which nothing is replaced unless the user says so."""

from pathlib import Path

from soft_tt.errors import refuse
from soft_tt.formats.files import check_writable, write_files
from soft_tt.formats.solution_tables import TIMETABLE_FILE
from soft_tt.formats.tables.folder import schema_called, stem_of, tables_in
from soft_tt.formats.tables.settings import FILE_NAME
from soft_tt.importing.choices import CHOICES_FILE, Choices, read_choices, write_choices
from soft_tt.importing.writing.log import LOG_FILE
from soft_tt.phrases import listing


class Destination:
    """Checks the folder before the import begins, and writes to it at the end."""

    def __init__(self, folder: Path, may_replace: bool) -> None:
        if folder.exists() and not folder.is_dir():
            raise refuse(str(folder), "is a file", "Name a folder with -o")
        self.folder = folder
        self.saved = read_choices(folder) if (folder / CHOICES_FILE).is_file() else Choices()
        files = tables_in(folder) if folder.is_dir() else []
        self._there = [file for file in files if schema_called(stem_of(file))]
        self._there += filter(Path.exists, (folder / name for name in (FILE_NAME, TIMETABLE_FILE, LOG_FILE)))
        if self._there and not may_replace:
            names = listing(sorted({file.name for file in self._there}))
            raise refuse(
                str(folder), f"already holds {names}", "Name a new folder, or add --force to replace them"
            )

    def write(self, files: dict[str, bytes], choices: Choices, inputs: list[Path]) -> list[str]:
        """Removes what the last import wrote and this one does not. Returns the other tables, which stay."""
        contents = {self.folder / name: data for name, data in files.items()}
        contents[self.folder / CHOICES_FILE] = write_choices(choices, self.folder)
        others = [file for file in self._there if file not in contents]
        stale = [file for file in others if file.name in self.saved.wrote]
        check_writable([*contents, *stale], inputs)
        write_files(contents)
        for file in stale:
            file.unlink()
        return sorted(file.name for file in others if file not in stale)
