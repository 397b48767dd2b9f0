"""Everything that one browser tab is working on, in parts that each own their changes."""

from dashboard.state.bounds import Bounds
from dashboard.state.document import Document
from dashboard.state.messages import Messages
from dashboard.state.settling import Settling
from dashboard.state.solver import Solver
from dashboard.state.studies import Studies
from dashboard.state.uploads import Uploads
from dashboard.state.view import View


class Workspace:
    def __init__(self, token: str) -> None:
        self.token = token
        self.document = Document(on_change=self._follow_document)
        self.solver = Solver(self.document)
        self.studies = Studies(self.document)
        self.settling = Settling(self.document)
        self.bounds = Bounds(self.document)
        self.messages = Messages()
        self.uploads = Uploads()
        self.view = View()

    def _follow_document(self, opened: bool) -> None:
        self.solver.follow_document(opened)
        self.settling.expect(None)
        self.bounds.cancel()
        still_planned = self.document.edited and self.document.is_current
        self.view.pick(self.view.picked_route if still_planned else None)
