"""Explains on page 1 the terms that it uses, since its reader is the customer and no engineer."""

import re
from collections.abc import Iterable

from django.utils.translation import gettext_lazy as _

from apps.studies.lookup import all_studies
from engine.wording import Phrase

_OF_EVERY_STUDY = {
    r"\b[A-Z]{1,2}\d+\b": _("Short names with a number stand for the parts that the annex shows.")
}


def explanations_for(printed: Iterable[Phrase]) -> list[str]:
    """An explanation of each term that these sentences use."""
    english = " ".join(each.render("en") for each in printed)
    terms = [term for study in all_studies() for term in study.letter_words.terms.items()]
    explanations = []
    for pattern, explanation in (*terms, *_OF_EVERY_STUDY.items()):
        if found := re.search(pattern, english):
            explanations.append(str(explanation) % {"term": found[0]})
    return explanations
