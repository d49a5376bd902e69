import pytest
from PySide6.QtGui import QColor, QPalette

from workbench.ui.theme import DARK, LIGHT, apply_theme, record_font


def luminance(colour):
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in QColor(colour).getRgbF()[:3]]
    return sum(weight * c for weight, c in zip((0.2126, 0.7152, 0.0722), linear, strict=True))


def contrast(one, other):
    darker, lighter = sorted(map(luminance, (one, other)))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
def test_text_and_marks_meet_wcag_contrast(theme):
    for ink in (theme.text, theme.muted, theme.accent, theme.success, theme.warning, theme.error):
        for paper in (theme.surface, theme.window, theme.selection):
            assert contrast(ink, paper) >= 4.5, (ink, paper)
    assert contrast(theme.on_accent, theme.accent) >= 4.5
    for line in (theme.same, theme.wade_giles, theme.common, theme.pinyin):
        assert contrast(line, theme.surface) >= 3, line


def test_a_theme_styles_the_whole_application(qapp):
    for name, theme in (("dark", DARK), ("light", LIGHT)):
        assert apply_theme(qapp, name) is theme
        assert qapp.palette().color(QPalette.ColorRole.Base).name() == theme.surface
        assert theme.border in qapp.styleSheet()


def test_the_record_font_zooms(qapp):
    assert record_font(2).pointSizeF() == pytest.approx(2 * record_font().pointSizeF())


def test_a_japanese_record_falls_back_to_japanese_forms_first(qapp):
    families = record_font(language="jpn").families()
    if "Noto Sans CJK JP" not in families:
        pytest.skip("needs Noto Sans CJK")
    assert families.index("Noto Sans CJK JP") < families.index("Noto Sans CJK SC")
