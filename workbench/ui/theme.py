"""This module holds the application's colours, its style sheet and the font for records."""

from dataclasses import asdict, dataclass
from functools import cache
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QPalette
from PySide6.QtWidgets import QApplication

THEME_NAMES = ("system", "light", "dark")


@dataclass(frozen=True)
class Theme:
    """A theme gives colours as `#rrggbb`. Its hues follow Okabe and Ito's set, which suits colour-blind readers."""

    is_dark: bool
    window: str
    surface: str  # behind records, lists and typed text
    raised: str  # buttons
    hover: str
    divider: str  # faint lines between rows
    border: str
    text: str
    muted: str
    disabled: str
    accent: str
    on_accent: str
    selection: str
    success: str
    warning: str
    error: str
    doubt: str  # behind a doubtful syllable, like a highlighter
    same: str  # the MXTXT categories; "other" is left untinted
    wade_giles: str
    common: str
    pinyin: str
    series: tuple[str, ...]  # for charts: converted, to review, unreadable, untouched


LIGHT = Theme(
    is_dark=False,
    window="#f3f4f6",
    surface="#ffffff",
    raised="#ffffff",
    hover="#e8ebef",
    divider="#eceef1",
    border="#d0d5dc",
    text="#1c222b",
    muted="#5f6977",
    disabled="#a3aab4",
    accent="#1b62b5",
    on_accent="#ffffff",
    selection="#dce9f9",
    success="#00704f",
    warning="#935700",
    error="#b3321b",
    doubt="#ffd84a",
    same="#009e73",
    wade_giles="#dd7500",
    common="#b5519a",
    pinyin="#2b8fd6",
    series=("#0072b2", "#e69f00", "#d55e00", "#8a93a0"),
)
DARK = Theme(
    is_dark=True,
    window="#22262c",
    surface="#191c21",
    raised="#2e333b",
    hover="#383e48",
    divider="#262a31",
    border="#414853",
    text="#e4e7ec",
    muted="#9aa4b2",
    disabled="#636c79",
    accent="#7ab4f5",
    on_accent="#0e1a29",
    selection="#273b55",
    success="#5fd0a5",
    warning="#f0b955",
    error="#ff9580",
    doubt="#7a5a00",
    same="#35bf98",
    wade_giles="#f5a03c",
    common="#dd8fc6",
    pinyin="#56b4e9",
    series=("#56b4e9", "#f0b03c", "#ee7b3a", "#8a93a0"),
)

# A widget opts in to a role with setProperty("role", ...): "primary" or "quiet" for a button;
# "title", "muted", "warning" or "error" for a label.
_STYLE_SHEET = Template("""
QToolTip { color: $text; background: $raised; border: 1px solid $border; padding: 4px 6px; }
QLabel[role="title"] { font-weight: 600; }
QLabel[role="muted"] { color: $muted; }
QLabel[role="warning"] { color: $warning; }
QLabel[role="error"] { color: $error; }
QPushButton { background: $raised; border: 1px solid $border; border-radius: 5px; padding: 5px 12px; outline: 0; }
QPushButton:hover, QPushButton:pressed { background: $hover; }
QPushButton:focus { border-color: $accent; }
QPushButton:default, QPushButton[role="primary"] { color: $on_accent; background: $accent; border-color: $accent; }
QPushButton:default:focus, QPushButton[role="primary"]:focus, QPushButton[role="primary"]:hover { border-color: $text; }
QPushButton[role="quiet"] { background: transparent; border-color: transparent; padding: 2px 6px; text-align: left; }
QPushButton[role="quiet"]:hover, QPushButton[role="quiet"]:focus { background: $hover; }
QPushButton:disabled { color: $disabled; background: $window; border-color: $border; }
QToolButton { border: 1px solid transparent; border-radius: 5px; padding: 4px 8px; }
QToolButton:hover { background: $hover; }
QToolButton:checked, QToolButton:pressed { background: $selection; }
QToolButton:focus { border-color: $accent; }
QLineEdit QToolButton { padding: 0; }
QLineEdit, QPlainTextEdit, QTextEdit { background: $surface; border: 1px solid $border; border-radius: 5px; }
QLineEdit { padding: 4px 6px; }
QLineEdit:focus, QPlainTextEdit:focus, QTextEdit:focus { border-color: $accent; }
QListView, QTreeView, QTableView {
    border: 1px solid $border; gridline-color: $divider; selection-color: $text; selection-background-color: $selection;
}
TextTable:!focus { selection-background-color: $hover; }
QHeaderView::section {
    color: $muted; background: $window; border: 0; border-bottom: 1px solid $border; padding: 4px 6px;
}
QScrollBar { background: transparent; }
QScrollBar:vertical { width: 12px; }
QScrollBar:horizontal { height: 12px; }
QScrollBar::handle { background: $border; border-radius: 3px; margin: 3px; }
QScrollBar::handle:vertical { min-height: 28px; }
QScrollBar::handle:horizontal { min-width: 28px; }
QScrollBar::handle:hover, QScrollBar::handle:pressed { background: $muted; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: transparent; }
QSplitter::handle { background: $border; }
QSplitter::handle:horizontal { width: 1px; }
QSplitter::handle:vertical { height: 1px; }
QTabWidget::pane { border: 0; border-top: 1px solid $border; }
QTabBar::tab { color: $muted; border-bottom: 2px solid transparent; padding: 6px 12px; }
QTabBar::tab:hover { color: $text; }
QTabBar::tab:selected { color: $text; border-color: $accent; }
QStatusBar { color: $muted; border-top: 1px solid $border; }
QStatusBar::item { border: 0; }
QCheckBox::indicator:unchecked, QRadioButton::indicator:unchecked {
    width: 12px; height: 12px; background: $surface; border: 1px solid $muted; border-radius: 2px;
}
QRadioButton::indicator:unchecked { border-radius: 7px; }
QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }
""")

_LATIN_FAMILIES = ("Segoe UI", "Noto Sans", "Helvetica Neue", "DejaVu Sans")
# One code point is drawn differently in each language, so the fonts of the record's language come first.
_CJK_FAMILIES = {
    "chi": ("Noto Sans CJK SC", "Microsoft YaHei UI", "PingFang SC", "Microsoft JhengHei UI", "SimSun-ExtB"),
    "jpn": ("Noto Sans CJK JP", "Yu Gothic UI", "Hiragino Sans"),
    "kor": ("Noto Sans CJK KR", "Malgun Gothic", "Apple SD Gothic Neo"),
}
_RECORD_SCALE = 1.15  # diacritics and dense characters need more room than menus do


def apply_theme(app: QApplication, name: str) -> Theme:
    """Style the whole application. `name` is one of THEME_NAMES."""
    hints = app.styleHints()
    scheme = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}.get(name, Qt.ColorScheme.Unknown)
    if hasattr(hints, "setColorScheme"):  # Qt 6.8; it also colours the title bar
        hints.setColorScheme(scheme)
    if scheme == Qt.ColorScheme.Unknown:
        scheme = hints.colorScheme()
    theme = DARK if scheme == Qt.ColorScheme.Dark else LIGHT
    if not app.styleSheet():
        app.setStyle("Fusion")  # the one style that obeys a palette on every platform
    app.setPalette(_palette(theme))
    if (style_sheet := _STYLE_SHEET.substitute(asdict(theme))) != app.styleSheet():
        app.setStyleSheet(style_sheet)  # this restyles every widget, which takes over 100 ms
    return theme


def theme_of(palette: QPalette) -> Theme:
    """Return the theme that a widget with this palette is shown in."""
    return DARK if palette.base().color() == QColor(DARK.surface) else LIGHT


def record_font(zoom: float = 1.0, language: str = "") -> QFont:
    """Return the font for record text, with CJK fonts as fallbacks. `language` is a MARC code."""
    font = QFont(QApplication.font())
    font.setFamilies([*_font_families(language if language in _CJK_FAMILIES else "chi"), font.family()])
    font.setPointSizeF(max(font.pointSizeF(), 9.0) * _RECORD_SCALE * zoom)
    font.setWordSpacing(1.5 * zoom)  # keeps tinted syllables apart
    return font


def translucent(colour: str, opacity: float) -> QColor:
    faded = QColor(colour)
    faded.setAlphaF(opacity)
    return faded


@cache
def _font_families(language: str) -> list[str]:
    installed = set(QFontDatabase.families())
    latin = [family for family in _LATIN_FAMILIES if family in installed] or [QApplication.font().family()]
    cjk = dict.fromkeys(family for code in (language, *_CJK_FAMILIES) for family in _CJK_FAMILIES[code])
    return [latin[0], *(family for family in cjk if family in installed)]


def _palette(theme: Theme) -> QPalette:
    Role = QPalette.ColorRole
    palette = QPalette(QColor(theme.raised), QColor(theme.window))
    text_roles = (Role.WindowText, Role.Text, Role.ButtonText, Role.ToolTipText)
    for colour, roles in (
        (theme.text, text_roles),
        (theme.surface, (Role.Base,)),
        (theme.window, (Role.AlternateBase,)),
        (theme.raised, (Role.ToolTipBase,)),
        (theme.muted, (Role.PlaceholderText,)),
        (theme.border, (Role.Mid,)),
        (theme.accent, (Role.Highlight, Role.Accent, Role.Link, Role.LinkVisited)),
        (theme.on_accent, (Role.HighlightedText,)),
    ):
        for role in roles:
            palette.setColor(role, QColor(colour))
    for role in text_roles:
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor(theme.disabled))
    return palette
