"""Fills in the templates of this folder, so that users' text stays text."""

from importlib.resources import files

from jinja2 import Environment, FunctionLoader, StrictUndefined

from soft_tt.phrases import listing, printable


def page_file(name: str) -> str:
    return (files("soft_tt.reports.page") / name).read_text("utf-8")


def fill_template(name: str, /, **values: object) -> bytes:
    environment = Environment(
        loader=FunctionLoader(page_file),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters["thousands"] = "{:,}".format
    environment.globals["listing"] = listing
    environment.filters["anchor"] = lambda title: title.lower().replace(" ", "-")
    return environment.get_template(name).render(values).encode()
