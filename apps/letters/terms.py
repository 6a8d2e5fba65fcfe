"""Explains on page 1 the terms that it uses, since its reader is the customer and no engineer."""

import re
from collections.abc import Iterable, Mapping
from itertools import chain

from django.utils.translation import gettext_lazy as _

from apps.studies.lookup import all_studies
from engine.wording import Phrase

_OF_AN_ANNEX = {
    r"\b[A-Z]{1,2}\d+\b": _("Short names with a number stand for the parts that the annex shows.")
}


def explanations_for(printed: Mapping[str, list[Phrase]], *, has_annex: bool) -> list[str]:
    """An explanation of each term that these sentences use, which are given by the kind of their study.

    A study explains only its own sentences, since another may mean something else by the same word.
    """
    explanations = []
    for study in all_studies():
        explanations += _explained(study.letter_words.terms, printed.get(study.kind, ()))
    if has_annex:
        explanations += _explained(_OF_AN_ANNEX, chain.from_iterable(printed.values()))
    return explanations


def _explained(terms: Mapping[str, object], sentences: Iterable[Phrase]) -> list[str]:
    english = " ".join(each.render("en") for each in sentences)
    explanations = []
    for pattern, explanation in terms.items():
        if found := re.search(pattern, english):
            explanations.append(str(explanation) % {"term": found[0]})
    return explanations
