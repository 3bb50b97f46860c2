"""Where a claim's proof stands, and whether it covers the installed oracle."""

import re
from functools import cache

from nsga2_lab.teaching.sections import Section
from nsga2_properties import Claim
from nsga2_properties.proofs.standing import Comparison, compare
from nsga2_properties.proofs.theorems import THEOREMS

FOLDER = "nsga2_properties/proofs/coq"


@cache
def _installed() -> Comparison:
    return compare()


def proof_note(claim: Claim) -> Section:
    subject = claim.number or claim.id
    name = next((t.name for t in THEOREMS if t.subject == subject and not t.only), None)
    if name is None:
        return Section(
            "The evidence",
            "This project has no proof of this claim. The command nsga2 prove tests it on "
            "generated examples.",
        )
    found = _installed()
    if found.obstacle or found.changes:
        standing = (
            "The installed code or proofs are not the ones that the proof checker Coq accepted, "
            "so we cannot tell whether the proof still holds. To find out, run: nsga2 prove"
        )
    else:
        standing = (
            "This is proved for all sizes. The proof checker Coq accepted a proof about the source "
            "code of our reference implementation. It was not run again for this lesson. To see "
            "what the proof trusts, run: nsga2 prove --assumptions"
        )
    places = [("part", "name", f"file in {FOLDER}")]
    for part, opening in (("statement", f"Definition {name}"), ("proof", f"Theorem {name}_holds")):
        for file, source in found.sources.items():
            if re.search(rf"\b{opening}\b", source):
                places.append((part, opening.split()[1], file))
    return Section("The proof", standing, tuple(places))
