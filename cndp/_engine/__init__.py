"""The machinery under the algorithms. No reader has to open it."""
