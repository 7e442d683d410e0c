"""The package's version. It rises whenever what the package ships changes, or pip would not upgrade it."""

__version__ = "1.11.0"
