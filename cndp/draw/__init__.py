"""The book's pictures and tables, in one style."""

from ._curves import plot
from ._gadget import gadget
from ._network import network
from ._picture import Picture
from ._plots import COLORS, axes, curve, show
from ._signature import signature
from ._text import Table, formulas, source, table

__all__ = [
    "COLORS",
    "Picture",
    "Table",
    "axes",
    "curve",
    "formulas",
    "gadget",
    "network",
    "plot",
    "show",
    "signature",
    "source",
    "table",
]
