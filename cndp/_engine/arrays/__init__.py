"""The network as arrays, with its shortest paths and its flows."""
