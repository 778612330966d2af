"""The main window. It only puts the parts together, and hands each what it uses."""

from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QSize
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QMainWindow, QSplitter, QVBoxLayout, QWidget

from labeltool.gui.corpus.file_panel import FilePanel
from labeltool.gui.corpus.practice_panel import PracticePanel
from labeltool.gui.corpus.query_views import QueryViews
from labeltool.gui.shell import dialogs, file_actions
from labeltool.gui.shell.actions import Action
from labeltool.gui.shell.banner import Banner, ProgressStrip
from labeltool.gui.shell.dialogs import Dialogs
from labeltool.gui.shell.main_loop import QtLoop
from labeltool.gui.shell.menus import Menus
from labeltool.gui.shell.missing_words import MissingWords
from labeltool.gui.shell.pages import Pages
from labeltool.gui.shell.start_page import StartPage
from labeltool.gui.shell.status import Status
from labeltool.gui.shell.theme import apply_theme
from labeltool.gui.signals import pitch_actions, pitch_ranges
from labeltool.gui.signals.transport import Transport
from labeltool.gui.study.flow import Studies
from labeltool.gui.tiers import label_actions, view_actions
from labeltool.workspace import saving
from labeltool.workspace.folder import Folder
from labeltool.workspace.learner import Learner
from labeltool.workspace.opening import Opener
from labeltool.workspace.practice import Practice
from labeltool.workspace.state import Workspace
from labeltool.workspace.worker import Worker

if TYPE_CHECKING:
    from labeltool.gui.editor_page import EditorPage


class Window(QMainWindow):
    def __init__(self, loop: QtLoop | None = None, measuring_worker: Worker | None = None) -> None:
        super().__init__()
        self.workspace = workspace = Workspace(loop or QtLoop(), Dialogs(self), measuring_worker)
        apply_theme(workspace.preferences.theme)
        self.opener = opener = Opener(workspace)
        self.folder = folder = Folder(workspace, opener)
        self.learner = Learner(workspace, folder)
        self.menus = menus = Menus(self, workspace)
        self.pages = Pages(workspace.changed)
        self.start_page = StartPage(workspace, opener, menus)
        self.pages.add(self.start_page, lambda: True)
        self.transport = Transport(workspace, self)
        self.studies = Studies(workspace, opener, menus, self.pages)
        self.file_panel = FilePanel(workspace, folder)
        self.query_views = QueryViews(workspace, opener, menus)
        self.practice = Practice(workspace, opener)
        self.practice_panel = PracticePanel(workspace, self.practice, menus)
        self.missing_words = MissingWords(workspace, opener, menus)
        finish = Action(
            "finish",
            "Finish file and go to next",
            "Ctrl+Return | Ctrl+Enter",
            self._finish,
            "can-finish idle",
            repeats=False,
        )
        for table in (
            file_actions.file_actions(workspace, opener, folder),
            {"File": [finish]},
            self.file_panel.action_table(),
            label_actions.actions(workspace),
            label_actions.typing_actions(lambda: self.page.field),
            view_actions.actions(workspace, self),
            pitch_actions.actions(workspace, self),
            pitch_ranges.actions(workspace, self),
            self.transport.actions(),
            file_actions.prediction_actions(workspace, opener, self),
            file_actions.learning_actions(self.learner),
            self.missing_words.action_table(),
            self.query_views.action_table(),
            self.practice_panel.action_table(),
            self.studies.actions(),
            file_actions.window_actions(workspace, opener, menus, self),
        ):
            menus.add(table)
        file_actions.add_recent_menu(workspace, opener, menus, self)
        menus.fill_toolbar()

        self.status = Status(workspace)
        self.setStatusBar(self.status)
        self.progress, self.banner = ProgressStrip(workspace), Banner(workspace)
        self.setCentralWidget(sides := dialogs.make(QSplitter, childrenCollapsible=False))
        sides.addWidget(self.file_panel)
        sides.addWidget(self.practice_panel)
        sides.addWidget(centre := QWidget())
        sides.addWidget(self.query_views)
        sides.setStretchFactor(2, 1)
        layout = QVBoxLayout(centre)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for part in (self.progress, self.banner, self.missing_words, self.pages):
            layout.addWidget(part, part is self.pages)
        self.setAcceptDrops(True)
        self.resize((self.screen().availableSize() - QSize(8, 32)).boundedTo(QSize(1500, 920)))
        workspace.opened.connect(lambda _: self.page)
        workspace.changed.connect(self._update_title)
        workspace.preferred.connect(lambda names: self._apply_theme() if "theme" in names else None)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)
        workspace.changed.emit()

    @cached_property
    def page(self) -> "EditorPage":
        """Made when the first file is opened, so the start page does not wait for pyqtgraph."""
        from labeltool.gui.editor_page import EditorPage

        workspace = self.workspace
        page = EditorPage(workspace, self.menus)
        self.pages.add(page, lambda: workspace.has_file and not workspace.is_paused)
        return page

    def _finish(self) -> object:
        if self.workspace.is_timed:
            return self.studies.finish()
        return (self.practice if self.workspace.is_practice else self.folder).finish()

    def _update_title(self) -> None:
        workspace, workfile = self.workspace, self.workspace.workfile
        name = workspace.study.name if workspace.study else ""
        if workspace.has_file:
            name = (workfile or workspace.editor.audio).path.name
        self.setWindowTitle(f"{name}[*] – labeltool" if name else "labeltool[*]")
        if (is_modified := bool(workfile and workfile.dirty)) != self.isWindowModified():
            self.setWindowModified(is_modified)  # Each call sends the title to the desktop anew.

    def _apply_theme(self) -> None:
        apply_theme(self.workspace.preferences.theme)
        for part in (self.banner, self.menus.toolbar):  # A sheet holds on to the old colours.
            part.setStyleSheet(part.styleSheet())
        self.workspace.changed.emit()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.folder.look_for_changes()
        super().changeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        has_files = any(url.isLocalFile() for url in event.mimeData().urls())
        if has_files and not self.workspace.jobs.is_busy:
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        self.workspace.perform(partial(self.opener.open_path, *paths))

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()
        self.workspace.interrupted.emit()
        if saving.settle(self.workspace):
            self.workspace.close()
            event.accept()
