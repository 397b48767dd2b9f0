"""The What if page: what would another station, a closure or another fleet change?"""

import streamlit as st

from dashboard import widgets
from dashboard.views import compare, outage, siting, sweep
from dashboard.words import callout
from dashboard.workspace import Workspace

QUESTIONS = {"New stations": siting.show, compare.TITLE: compare.show, "Outages": outage.show, "Sweeps": sweep.show}


def show(workspace: Workspace) -> None:
    def ask(question: str) -> None:
        workspace.question = question

    question = workspace.question or next(iter(QUESTIONS))
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        widgets.bound(
            workspace,
            st.segmented_control,
            "Question",
            question,
            ask,
            options=list(QUESTIONS),
            required=True,
            label_visibility="collapsed",
        )
        if workspace.solve:
            widgets.watch(workspace.solve, "solve")
    widgets.messages(workspace)
    if workspace.scenario is None:
        callout("Place the depot on the Plan page first.")
    else:
        QUESTIONS[question](workspace, workspace.scenario)
