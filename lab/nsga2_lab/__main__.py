"""`python -m nsga2_lab` is the `nsga2` command."""

import sys

from nsga2_lab.cli import main

if __name__ == "__main__":
    sys.exit(main())
