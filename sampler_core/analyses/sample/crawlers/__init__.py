"""The samplers. Each advances its agents round by round, and piles up a mass on the nodes that is its estimate."""
