"""The ways to establish a claim: by solver, by exhaustion and by sampling."""
