"""What the paper claims, stated once."""
