"""The page, in the order of the user's steps."""

import logging
from functools import partial
from pathlib import Path

import streamlit as st

from dashboard import session, sidebar
from dashboard.actions import preparing, settling, solving
from dashboard.facts.places import count_unplaced
from dashboard.map import first_draw
from dashboard.views import methods, plan, traffic, types, upload, what_if
from dashboard.words import callout

ICON = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="M8 1 15 14H1Z" fill="#16a34a"/></svg>'
PAGES = (
    ("Plan", ":material/route:", "plan", plan.show),
    ("What if", ":material/ev_station:", "what-if", what_if.show),
    ("Methods", ":material/monitoring:", "methods", methods.show),
)


def main() -> None:
    workspace = session.workspace()
    pages = [
        st.Page(partial(show, workspace), title=title, icon=icon, url_path=path) for title, icon, path, show in PAGES
    ]
    page = st.navigation(pages, position="top")
    solving.collect(workspace)
    settling.collect(workspace)
    session.keep(workspace)
    has_map = not count_unplaced(workspace.document.draft.sites)
    workspace.view.await_map(first_draw.claim() and page is pages[0] and has_map)
    if workspace.view.awaits_map:
        first_draw.wait_for_map()
    else:
        solving.start_if_wanted(workspace)
        sidebar.show(workspace)
    page.run()
    upload.preview(workspace)
    types.editor(workspace)
    traffic.editor(workspace)
    preparing.show(workspace)


st.set_page_config("GVRP Planner", ICON, layout="wide", initial_sidebar_state="expanded")
st.html(Path(__file__).with_name("style.css"))
try:
    main()
except Exception:
    logging.getLogger("gvrp").exception("The page failed")
    callout("Something went wrong on this page. Your scenario is safe; the terminal has the details.", "error")
