"""The book's widgets. Each function but `steps` returns an `Explorer`, which shows itself in a notebook."""

from ._bending import bending
from ._bounds import bypass, price_levels
from ._definition import Slider, View, steps
from ._design import braess, by_hand, landscape, welcome
from ._explorer import Explorer
from ._fan import fan
from ._formula import formula_builder
from ._guarantees import guarantees
from ._harker_friesz import harker_friesz
from ._laboratory import laboratory
from ._paths import paths_builder
from ._pentagon import pentagon
from ._practice import practice
from ._rectangle import derivation, rectangle
from ._relaxation import relaxation
from ._scaling import scaling
from ._shrinking import shrinking
from ._staircase import staircase
from ._studio import studio
from ._tolls import tolls
from ._workbench import workbench

__all__ = [
    "Explorer",
    "Slider",
    "View",
    "bending",
    "braess",
    "by_hand",
    "bypass",
    "derivation",
    "fan",
    "formula_builder",
    "guarantees",
    "harker_friesz",
    "laboratory",
    "landscape",
    "paths_builder",
    "pentagon",
    "practice",
    "price_levels",
    "rectangle",
    "relaxation",
    "scaling",
    "shrinking",
    "staircase",
    "steps",
    "studio",
    "tolls",
    "welcome",
    "workbench",
]
