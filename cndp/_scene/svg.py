"""A scene that holds still, as SVG. It needs no script and no style sheet."""

import html
import re
from collections.abc import Iterable, Sequence

from .._engine import as_text
from . import STYLE
from .marks import Mark, Panel

_LIGHT_THEME = STYLE.read_text(encoding="utf-8").partition("}")[0]
PALETTE = dict(re.findall(r"--cndp-(\w+): ([^;]+);", _LIGHT_THEME))
_NOT_DRAWN = {"tag", "text", "kids", "name", "tip", "act", "on", "at", "only", "class", "fill", "stroke"}
_ROOT = 'xmlns="http://www.w3.org/2000/svg" fill="none" stroke-linejoin="round" font-family="system-ui, sans-serif"'


def visible(marks: Iterable[Mark]) -> list[Mark]:
    """The marks, without those that only answer the pointer."""
    return [mark for mark in marks if mark.get("class") not in ("glow", "chip offer")]


def _element(mark: Mark, on_page: bool) -> str:
    """On a page, the colours follow its theme where it has one. A file has the light ones."""
    attributes = {name: value for name, value in mark.items() if name not in _NOT_DRAWN}
    colors = {name: mark[name] for name in ("fill", "stroke") if name in mark}
    if mark.get("class") == "halo":
        colors["stroke"] = "paper"
        attributes |= {"stroke-width": 3, "paint-order": "stroke"}
    if "at" in mark:
        attributes["transform"] = "translate({} {})".format(*mark["at"])
    if "text" in mark:
        attributes["dy"] = "0.35em"  # which centres it on its y
    for name, color in colors.items():
        if on_page:
            attributes["style"] = f"{attributes.get('style', '')}{name}:var(--cndp-{color},{PALETTE[color]});"
        else:
            attributes[name] = PALETTE[color]
    written = "".join(f' {name}="{html.escape(str(value))}"' for name, value in attributes.items())
    words = as_text(mark.get("text", ""), "tspan")
    kids = "".join(_element(kid, on_page) for kid in visible(mark.get("kids", ())))
    return f"<{mark['tag']}{written}>{words}{kids}</{mark['tag']}>"


def _drawn(panel: Panel, on_page: bool) -> str:
    paper = {"tag": "rect", "width": panel.width, "height": panel.height, "fill": "paper"}
    return "".join(_element(mark, on_page) for mark in [paper, *visible(panel.marks)])


def as_html(panels: Sequence[Panel], alt: str) -> str:
    """The panels side by side. On a phone they stack, and a wide one scrolls."""
    sheets = ""
    for panel in panels:
        w = panel.width
        style = f"flex:1 1 {0.8 * w:.0f}px;min-width:{0.66 * w:.0f}px;max-width:{1.15 * w:.0f}px;margin:0 auto auto"
        sheets += f'<svg {_ROOT} viewBox="0 0 {w:g} {panel.height:g}" style="{style}">{_drawn(panel, True)}</svg>'
    return (
        f'<div class="cndp-picture{" cndp-panels" if len(panels) > 1 else ""}" role="img" '
        f'aria-label="{html.escape(alt)}" style="display:flex;flex-wrap:wrap;overflow-x:auto">{sheets}</div>'
    )


def as_file(panels: Sequence[Panel], alt: str) -> str:
    """The panels side by side, as one document."""
    width = 0.0
    parts = f"<title>{html.escape(alt)}</title>"
    for panel in panels:
        parts += f'<g transform="translate({width:g})">{_drawn(panel, False)}</g>'
        width += panel.width
    height = max(panel.height for panel in panels)
    document = f'<svg {_ROOT} width="{width:g}" height="{height:g}" viewBox="0 0 {width:g} {height:g}">{parts}</svg>\n'
    return re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f]", "", document)  # XML has no place for these
