"""The site's figures. Each module here registers its own, with `canvas.figure`."""

import pkgutil
from importlib import import_module

from .canvas import FIGURES

__all__ = ["FIGURES"]

for module in pkgutil.iter_modules(__path__):
    import_module(f"{__name__}.{module.name}")
