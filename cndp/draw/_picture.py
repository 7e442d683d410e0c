"""A picture, and the ways in which it reaches a page or a file."""

from __future__ import annotations

import base64
import html
import math
import os
from pathlib import Path
from typing import TYPE_CHECKING

from .._engine import InputError, amount
from .._scene import svg
from .._scene.marks import Panel, mark

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Picture:
    """A figure with words for those who cannot see it. It shows itself in a notebook.

    Chapter 11 adds a point to one.

    Parameters
    ----------
    figure
        A matplotlib figure.
    alt
        What it shows.

    Examples
    --------
    >>> from cndp import draw
    >>> draw.Picture(draw.axes("x", "y").figure, "Empty axes.").alt
    'Empty axes.'
    """

    def __init__(self, figure: Figure | list[Panel], alt: str) -> None:
        self._content = figure
        self.alt = alt

    @property
    def figure(self) -> Figure:
        """The matplotlib figure. A map is SVG until this is asked for, and from then on shows what is done to this."""
        if isinstance(self._content, list):
            from ._figures import figure_of

            self._content = figure_of(self._content)
        return self._content

    def save(self, path: str | os.PathLike[str], width: float | None = None, dpi: float | None = None) -> None:
        """Write the picture to a file.

        See the page *Teaching with this book*.

        Parameters
        ----------
        path
            Its suffix chooses the format, such as .svg, .pdf or .png. No format gets Type 3 fonts.
        width
            In inches, such as 3.3 for a journal's column. Words shrink less than the rest, so that a plot or a small
            map stays legible. Two maps stand one above the other if they would be too small side by side.
        dpi
            The dots to the inch of a PNG file. By default there are 160.

        Examples
        --------
        >>> from cndp import draw, examples
        >>> draw.network(examples.braess()).save("braess.svg")
        """
        content = self._content
        if isinstance(content, list) and str(path).lower().endswith(".svg") and width is None:
            Path(path).write_text(svg.as_file(content, self.alt), encoding="utf-8")
            return
        from ._figures import PIXELS, figure_of, write

        width = None if width is None else amount(width, "The width", positive=True)
        dpi = None if dpi is None else amount(dpi, "The resolution", positive=True)
        if (width or 6) > 60 or (width or 6) * (dpi or 0) > 12_000:
            raise InputError("A picture may be 60 inches wide, and 12,000 dots. Give the width in inches.")
        if isinstance(content, list):  # the picture itself stays SVG
            content = figure_of(
                content, stacked=PIXELS * (width or math.inf) < 0.7 * sum(each.width for each in content)
            )
        write(content, path, width, dpi)

    def __repr__(self) -> str:
        return f"<Picture: {self.alt}>"

    def _repr_html_(self) -> str:
        if isinstance(self._content, list):
            return svg.as_html(self._content, self.alt)
        width, height = (self.figure.get_size_inches() * 112).round().astype(int)
        return (
            f'<div class="cndp-picture{" cndp-wide" if width > 850 else ""}"><img src="{_address(self.figure)}" '
            f'alt="{html.escape(self.alt)}" width="{width}" height="{height}" style="max-width:100%;height:auto"></div>'
        )


def _address(figure: Figure) -> str:
    from ._figures import encoded

    return "data:image/png;base64," + base64.b64encode(encoded(figure)).decode()


def panels_of(picture: Picture) -> list[Panel]:
    """The picture as a part of an explorer's scene."""
    content = picture._content  # noqa: SLF001
    if isinstance(content, list):
        return content
    width, height = (100 * content.get_size_inches()).tolist()
    return [Panel(picture.alt, width, height, [mark("image", href=_address(content), width=width, height=height)])]
