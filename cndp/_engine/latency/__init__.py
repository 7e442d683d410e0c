"""Latency functions S: parsed, checked, and evaluated for all edges at once."""
