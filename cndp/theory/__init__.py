"""μ, γ and the guarantees."""
