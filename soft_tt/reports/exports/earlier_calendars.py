"""Opens the calendars that an export updates or replaces."""

from contextlib import suppress
from pathlib import Path

from soft_tt.errors import InputError
from soft_tt.formats.files import name_of, read_bytes
from soft_tt.formats.published_calendar import Published, read_published


def open_calendar(path: Path | None) -> Published | None:
    return read_published(read_bytes(path), name_of(path)) if path else None


def calendar_in(output: Path | None) -> Published | None:
    """Reads the file that is about to be replaced, if it is a calendar that softtt wrote."""
    if output and output.is_file():
        with suppress(InputError):
            return open_calendar(output)
    return None
