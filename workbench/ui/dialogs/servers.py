"""These dialogs list the saved servers, edit one, and ask for a query, a password or a web page to search."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QComboBox, QDialogButtonBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from workbench.errors import WorkbenchError
from workbench.sru.servers import PAGE_SIZE_RANGE, Index, Server, read_servers, save_server, write_servers
from workbench.ui.dialogs.listings import ListDialog
from workbench.ui.shortcuts import key_text
from workbench.ui.widgets.dialog import Dialog
from workbench.ui.widgets.messages import ask, plain_label, show_message

_WIDTH = 620
_SUGGESTED_SEARCH = "https://id.loc.gov/search/?q={}"


class ServersDialog(ListDialog):
    """This dialog saves each change at once."""

    def __init__(self, parent: QWidget, home: Path) -> None:
        self._home = home
        introduction = "A server is contacted only when you ask, and nothing is ever written to it."
        super().__init__(parent, "Servers", introduction, ("Name", "SRU address", "Look-ups"))
        self._add_button("&Add…").clicked.connect(lambda: self._edit(None))
        self._edit_button = self._add_button("&Edit…")
        self._edit_button.clicked.connect(lambda: self._edit(self.table.selected_value(self._servers)))
        self._remove_button = self._add_delete_button("Remove", self._remove)
        self._add_button("Search in the &browser…").clicked.connect(lambda: SearchAddressDialog(self, home).edit())
        self.table.doubleClicked.connect(self._edit_button.click)
        self._fill_table()

    def _edit(self, server: Server | None) -> None:
        if edited := ServerDialog(self, self._home, server).edit():
            self._fill_table(edited)

    def _remove(self) -> None:
        server = self.table.selected_value(self._servers)
        if server and ask(self, f"Remove “{server.name}” from the saved servers?", "&Remove"):
            saved = read_servers(self._home)
            write_servers(replace(saved, servers=[other for other in saved.servers if other != server]), self._home)
            self._fill_table()

    def _fill_table(self, selected: Server | None = None) -> None:
        self._servers = read_servers(self._home).servers
        rows = [(server.name, server.address, "yes" if server.is_for_look_ups else "no") for server in self._servers]
        self.table.show_rows(rows, self._servers.index(selected) if selected else 0)
        for button in (self._edit_button, self._remove_button):
            button.setEnabled(bool(self._servers))


class ServerDialog(Dialog):
    """This dialog edits a saved server, or with None adds one, and saves it."""

    def __init__(self, parent: QWidget, home: Path, server: Server | None) -> None:
        super().__init__(parent, "Edit the server" if server else "Add a server")
        self._home, self._before = home, server
        self._server = server = server or Server("", "")
        self.name = QLineEdit(server.name, placeholderText="Our catalog")
        self.address = QLineEdit(server.address, placeholderText="https://catalog.example.org/sru")
        self.user = QLineEdit(server.user, placeholderText="Only if it needs one. The password is never saved.")
        self.page_size = QSpinBox(minimum=PAGE_SIZE_RANGE[0], maximum=PAGE_SIZE_RANGE[1], value=server.page_size)
        self.is_for_look_ups = QCheckBox("Use it to &look up records and headings, in these indexes:")
        self.indexes = {
            index: QLineEdit(server.index_name(index), placeholderText="Its default index") for index in Index
        }
        form = QFormLayout(self)
        form.addRow(plain_label("Whoever runs your library system can tell you its SRU address."))
        form.addRow("&Name", self.name)
        form.addRow("SRU &address", self.address)
        form.addRow("&User name", self.user)
        form.addRow("Records in a &page", self.page_size)
        form.addRow(self.is_for_look_ups)
        for index, box in self.indexes.items():
            form.addRow(index.value, box)
            box.setEnabled(False)
            self.is_for_look_ups.toggled.connect(box.setEnabled)
        self.is_for_look_ups.setChecked(server.is_for_look_ups)
        form.addRow(self.make_buttons(QDialogButtonBox.StandardButton.Save))
        self.setMinimumWidth(_WIDTH)

    def edit(self) -> Server | None:
        """Show the dialog, and return the server as it was saved, or None if the user cancelled."""
        return self._server if self.run() else None

    def accept(self) -> None:
        self._server = replace(
            self._server,
            name=self.name.text().strip(),
            address=self.address.text().strip(),
            user=self.user.text().strip(),
            page_size=self.page_size.value(),
            is_for_look_ups=self.is_for_look_ups.isChecked(),
            indexes={index.value: box.text().strip() for index, box in self.indexes.items()},
        )
        try:
            save_server(self._home, self._server, self._before)
        except WorkbenchError as error:
            show_message(self, str(error), warning=True)
        else:
            super().accept()


class SearchAddressDialog(Dialog):
    """This dialog asks which web page a search in the browser opens, and saves the answer."""

    def __init__(self, parent: QWidget, home: Path) -> None:
        super().__init__(parent, "Search in the browser")
        self._home = home
        self.address = QLineEdit(read_servers(home).search_address or _SUGGESTED_SEARCH)
        introduction = (
            f"{key_text('search_in_browser')} searches for an item's text on a web page of your choice. Search there "
            "once, copy the address from the browser, and put {} in place of your words. To have records fetched and "
            "compared for you instead, add an SRU server under Tools, Servers."
        )
        form = QFormLayout(self)
        form.addRow(plain_label(introduction))
        form.addRow("&Address", self.address)
        form.addRow(self.make_buttons(QDialogButtonBox.StandardButton.Save))
        self.setMinimumWidth(_WIDTH)

    def edit(self) -> str:
        """Show the dialog, and return the address that was saved. It is empty if the user cancelled."""
        return self.address.text().strip() if self.run() else ""

    def accept(self) -> None:
        try:
            write_servers(replace(read_servers(self._home), search_address=self.address.text().strip()), self._home)
        except WorkbenchError as error:
            show_message(self, str(error), warning=True)
        else:
            super().accept()


class QueryDialog(Dialog):
    """This dialog asks which saved server to fetch from, and with what query."""

    def __init__(self, parent: QWidget, title: str, introduction: str, servers: list[Server]) -> None:
        super().__init__(parent, title)
        self._servers = servers
        self.server, self.query = QComboBox(), QLineEdit(placeholderText="dc.language=chi")
        form = QFormLayout(self)
        form.addRow(plain_label(introduction))
        form.addRow("&Server", self.server)
        form.addRow("&Query (CQL)", self.query)
        form.addRow(self.make_buttons("&Fetch"))
        self.accept_button.setEnabled(False)
        self.query.textChanged.connect(lambda text: self.accept_button.setEnabled(bool(text.strip())))
        self.server.currentIndexChanged.connect(lambda index: self.query.setText(servers[index].last_query))
        self.server.addItems([server.name for server in servers])
        self.setMinimumWidth(_WIDTH)
        self.query.setFocus()

    def suggest(self, address: str, query: str) -> None:
        """Fill in the query, and choose the saved server that has this address, if there is one."""
        addresses = [server.address for server in self._servers]
        self.server.setCurrentIndex(addresses.index(address) if address in addresses else 0)
        self.query.setText(query)

    def choose(self) -> tuple[Server, str] | None:
        return (self._servers[self.server.currentIndex()], self.query.text().strip()) if self.run() else None


def ask_password(parent: QWidget, server: Server) -> str | None:
    """Return the password that the user types, or None if they cancel."""
    dialog, box = Dialog(parent, "Password"), QLineEdit(echoMode=QLineEdit.EchoMode.Password)
    text = f"“{server.name}” needs the password of {server.user}. It is forgotten when you close the window."
    if not server.address.lower().startswith("https:"):
        text += " The address does not begin with https, so the password travels unencrypted."
    form = QFormLayout(dialog)
    form.addRow(plain_label(text))
    form.addRow("&Password", box)
    form.addRow(dialog.make_buttons(QDialogButtonBox.StandardButton.Ok))
    return box.text() if dialog.run() else None
