"""One module a command. Each imports heavy libraries late, so that `--help` is instant."""
