"""The book's pictures and tables, in one style."""

from ._formulas import formulas
from ._gadget import gadget
from ._network import network
from ._signature import signature
from ._style import COLORS, Picture, Table, axes, curve, show, table

__all__ = ["COLORS", "Picture", "Table", "axes", "curve", "formulas", "gadget", "network", "show", "signature", "table"]
