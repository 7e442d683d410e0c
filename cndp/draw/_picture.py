"""A picture, and the ways in which it reaches a page or a file."""

from __future__ import annotations

import base64
import html
import os
from pathlib import Path
from typing import TYPE_CHECKING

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

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the picture to a file.

        See the page *Teaching with this book*.

        Parameters
        ----------
        path
            Its suffix chooses the format, such as .svg, .pdf or .png.

        Examples
        --------
        >>> from cndp import draw, examples
        >>> draw.network(examples.braess()).save("braess.svg")
        """
        if isinstance(self._content, list) and str(path).lower().endswith(".svg"):
            Path(path).write_text(svg.as_file(self._content, self.alt), encoding="utf-8")
        else:
            Picture(self._content, self.alt).figure.savefig(path)  # a copy, so that a map stays SVG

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
