"""Networks and formulas from tables, graphs and files, and designs back to them."""
