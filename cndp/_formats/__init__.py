"""Readers for TNTP and DIMACS files."""
