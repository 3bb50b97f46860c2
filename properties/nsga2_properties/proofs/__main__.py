"""Translate the oracle into Model.v, check the proofs with Coq, and record what was checked."""

import argparse
import sys

from nsga2_properties.proofs.building import NotChecked
from nsga2_properties.proofs.theorems import THEOREMS
from nsga2_properties.proofs.translation.refusal import Untranslatable
from nsga2_properties.proofs.upkeep import renew, verify


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m nsga2_properties.proofs", description=__doc__)
    parser.add_argument(
        "--check", action="store_true", help="change nothing, and fail on a stale model or record"
    )
    try:
        if parser.parse_args(arguments).check:
            verify()
        else:
            renew()
    except (NotChecked, Untranslatable, OSError) as error:
        sys.stderr.write(f"error: {error}\n")
        return 1
    except KeyboardInterrupt:
        return 130
    sys.stdout.write(f"Coq accepted the proofs of {len(THEOREMS)} statements, with no axioms.\n")
    return 0


if __name__ == "__main__":
    sys.exit(main())
