"""The objective, the relaxation and the descent behind `expand`."""
