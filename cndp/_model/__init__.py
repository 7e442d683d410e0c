"""What a reader holds: a network, and a design for it."""
