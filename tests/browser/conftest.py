import pytest

from tests.browser.driver import CHROMIUM_FLAGS, Server, Tab, chromium_path


@pytest.fixture(scope="package")
def browser():
    if not chromium_path():
        pytest.skip("Chromium is not installed; GVRP_CHROMIUM can name it")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path(), args=CHROMIUM_FLAGS)


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    """A bound behind each plan would take a core from the other tests. Those with a server of their own have it."""
    with Server(tmp_path_factory.mktemp("dashboard"), GVRP_BACKGROUND="off") as running:
        yield running


@pytest.fixture
def visit(browser, server):
    """Opens tabs, and fails the test if one makes a request to another host or meets an error."""
    tabs = []

    def open_tab(url=server.url, **options):
        tabs.append(Tab(browser, url, **options))
        return tabs[-1]

    yield open_tab
    for tab in tabs:
        tab.context.close()
    assert [problem for tab in tabs for problem in tab.strays + tab.errors] == []
    assert "Traceback" not in server.log.read_text()


@pytest.fixture
def tab(visit):
    opened = visit()
    opened.solved()
    return opened
