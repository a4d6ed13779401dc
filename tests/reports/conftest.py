from pathlib import Path

import pytest

from tests.helpers import softtt


@pytest.fixture
def open_report(browser):
    """Also holds that the page raises no error and asks for no other file."""
    page, trouble = browser.new_page(), []
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("console", lambda message: trouble.append(message.text))
    page.on("request", lambda request: request.url.endswith("report.html") or trouble.append(request.url))

    def open_it(solution, *options):
        softtt("report", solution, "--format", "html", "-o", "report.html", *options)
        page.goto(Path("report.html").resolve().as_uri())
        return page

    yield open_it
    page.close()
    assert not trouble
