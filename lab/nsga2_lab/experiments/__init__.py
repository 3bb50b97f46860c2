"""Planning runs, simulating them, storing them and summarising them."""
