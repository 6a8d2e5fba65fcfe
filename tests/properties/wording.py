"""What a person reads of a report holds no field's path or code name, and says nothing twice.

The words with which it opens are short and plain.
"""

import random
import re
from collections import Counter
from functools import cache

from pydantic import BaseModel

from engine import CaseError, assess, parse_case
from engine.case.fields import CaseModel
from engine.wording import LANGUAGES, Phrase
from tests.properties import networks
from tests.properties.random_plants import random_case, random_house
from tests.properties.random_studies import Dice, random_study

# Words of a code name are joined by "_", and parts of a path by "." or an index.
_CODE = re.compile(r"[a-z]_[a-z0-9]|[a-z]{3}\.[a-z]{3}|\[\d+\]|[{}]")
# A full stop ends no sentence after an ordinal number.
_END_OF_SENTENCE = re.compile(r"(?<!\b\d\.)(?<!\b1[13]\.)(?<=\.) (?=[A-ZÀ-Ž])")
_TERM_OF_THE_STANDARDS = re.compile(
    r"[εασ]|\b(Un|EMF|impedance factor|detuning|subtransient|TOR|PNE|TE \d)\b"
)
_WHO = re.compile("engineer|installer|operator|applicant")
_LONGEST_CAUSE = 170
_LONGEST_GIST = 90
_OPTIONAL = (
    *("feed", "transmitter", "operate_level_pct", "measured_level_pct", "area_generation_kva"),
    *("short_circuit_mva", "emissions", "clock_number", "injected_hz", "fault", "normal", "phases_m"),
)
# The factor by which a value is mistyped.
_SLIPS = {"rated_kva": 1000, "inductance_mh": 0.001, "short_circuit_mva": 0.01, "height_m": 20}


def code_in(text):
    """The words of the text that are a path or a code name."""
    return [word for word in text.split() if _CODE.search(word) or word.rstrip(".,") in _bracketed_names()]


def violations(report):
    """Each code name and each repeated sentence in the report, in any language, and its opening's faults."""
    phrases = list(phrases_of(report))
    passages = _passages(report)
    found = []
    for language in LANGUAGES:
        for each in phrases:
            text = each.render(language)
            found += [f"{word} in “{text}”" for word in code_in(text)]
        for passage in passages:
            found += [f"twice: {sentence}" for sentence in _repeated(passage, language)]
    return found + _faults_of_the_opening(report)


def _faults_of_the_opening(report):
    """What is wrong with the plain words with which the report opens."""
    if not (report.cause and report.gist and report.deciding_finding):
        return ["the cause, the gist or the deciding finding is missing"]
    cause = report.cause.render()
    recommended = [each for each in report.remedies if each.recommended]
    checks = {
        "the cause has a term of the standards": _TERM_OF_THE_STANDARDS.search(cause),
        "the cause is long": len(cause) > _LONGEST_CAUSE,
        "the gist is long": len(report.gist.render()) > _LONGEST_GIST,
        "nobody is named who must act": report.verdict == "review" and not _WHO.search(cause),
        "the deciding finding has another status": report.verdict != "pass"
        and report.deciding_finding.status != report.verdict,
        "a remedy has no order": not all(each.order for each in report.remedies),
        "not just the first remedy is recommended": recommended != report.remedies[:1],
    }
    return [f"{fault}: “{cause}”" for fault, is_found in checks.items() if is_found]


def _passages(report):
    """The lists of phrases that a person reads in one go."""
    findings = [[each.wording, *each.notes] for each in report.findings]
    remedies = [[each.wording, *each.details] for each in report.remedies]
    assumptions = [each.wording for each in report.assumptions]
    return [*findings, *remedies, assumptions]


def phrases_of(value):
    """The phrases in a model or a list, at any depth."""
    if isinstance(value, Phrase):
        yield value
    elif isinstance(value, BaseModel):
        yield from phrases_of([held for _name, held in value])
    elif isinstance(value, list):
        for each in value:
            yield from phrases_of(each)


def plant_report(seed):
    chance = random.Random(seed)
    return assess(parse_case(_with_gaps_and_slips(random_case(chance), chance)))


def house_report(seed):
    return assess(parse_case(random_house(random.Random(seed))))


def network_report(seed):
    chance = random.Random(seed)
    sample = networks.random_sample(chance)
    return assess(parse_case(_with_gaps_and_slips(sample.case, chance)), sample.network())


def study_report(seed):
    study = random_study(Dice(seed))
    return assess(parse_case(_with_gaps_and_slips(study, random.Random(seed))))


def _with_gaps_and_slips(case, chance):
    """The case with some fields left out and some values mistyped, as far as it is still accepted.

    Most sentences that could name a field ask for one that is missing, or doubt its value.
    """
    for _attempt in range(20):
        changed = _spoiled(case, chance)
        try:
            parse_case(changed)
        except CaseError:
            continue
        return changed
    return case


def _spoiled(value, chance):
    if isinstance(value, list):
        return [_spoiled(each, chance) for each in value]
    if not isinstance(value, dict):
        return value
    kept = {name: each for name, each in value.items() if name not in _OPTIONAL or chance.random() < 0.75}
    slipped = {
        name: kept[name] * factor
        for name, factor in _SLIPS.items()
        if name in kept and chance.random() < 0.15
    }
    return {name: _spoiled(each, chance) for name, each in kept.items()} | slipped


def _repeated(phrases, language):
    sentences = Counter(part for each in phrases for part in _END_OF_SENTENCE.split(each.render(language)))
    return [sentence for sentence, count in sentences.items() if count > 1]


@cache
def _bracketed_names():
    """Each field's name in brackets. That is the whole path of a field at the top of a case."""
    return {f"({name})" for model in _subclasses(CaseModel) for name in model.model_fields}


def _subclasses(model):
    for each in model.__subclasses__():
        yield each
        yield from _subclasses(each)
