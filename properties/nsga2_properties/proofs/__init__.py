"""Proofs in Coq about the oracle's own source code."""
