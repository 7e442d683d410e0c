"""Latencies, networks and designs."""
