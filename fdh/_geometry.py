"""The public hulls and functions, loaded together on the first use of any of them."""

from fdh._core.location import Location
from fdh._core.predicates import orientation
from fdh._exact.hull import ExactHull
from fdh._fast.hull import FastHull
from fdh._layers import convex_layers
from fdh._static.hulls import convex_hull, convex_hulls, hull_measures

__all__ = [
    "ExactHull",
    "FastHull",
    "Location",
    "convex_hull",
    "convex_hulls",
    "convex_layers",
    "hull_measures",
    "orientation",
]

# Pickles name a class by its module, and only the public name is promised to last.
ExactHull.__module__ = FastHull.__module__ = Location.__module__ = "fdh"
orientation.__module__ = convex_layers.__module__ = "fdh"
convex_hull.__module__ = convex_hulls.__module__ = hull_measures.__module__ = "fdh"
