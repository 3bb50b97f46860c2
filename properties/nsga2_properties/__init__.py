"""The paper's claims as executable properties."""
