"""μ and γ of a latency that is no sum of powers: proved where possible, and otherwise searched for."""
