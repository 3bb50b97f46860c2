"""TRUSTED: translating the oracle from Python to Coq. What is not understood is refused."""
