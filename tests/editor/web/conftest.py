import pytest

from tests.editor.web.office import Running, small_term
from tests.editor.web.tab import Tab


@pytest.fixture
def start():
    """Starts editors, and ends them after the test."""
    started = []

    def start_one(source="solution.json", output=None):
        started.append(Running(source, output))
        return started[-1]

    yield start_one
    for editor in started:
        editor.end()


@pytest.fixture
def editor(start):
    return start(small_term())


@pytest.fixture
def open_tab(browser):
    """Also holds that the page raises no error, and asks for nothing from elsewhere."""
    context, trouble = browser.new_context(viewport={"width": 1366, "height": 700}), []

    def open_one(editor):
        page = context.new_page()
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("console", lambda message: "status of 4" in message.text or trouble.append(message.text))
        page.on("request", lambda request: request.url.startswith(editor.address) or trouble.append(request))
        page.goto(editor.address)
        page.wait_for_selector("#board :is(.week, .sittings)")
        return Tab(page)

    yield open_one
    context.close()
    assert not trouble
