"""The blank entry that a form's "add" button fetches."""

from django.core.exceptions import BadRequest
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.case_forms.trees import KEY, Node
from apps.studies.lookup import all_parts


@allow(*Role)
@require_GET
def new_element(request: SignedInRequest, kind: str, parent: str, depth: int) -> HttpResponse:
    vocabularies = (part.layout.vocabulary for part in all_parts().values())
    vocabulary = next((each for each in vocabularies if kind in each.kinds), None)
    if vocabulary is None or not KEY.fullmatch(parent):
        raise BadRequest
    node = Node.blank(kind, parent, depth, vocabulary)
    return render(request, "case_forms/node.html", {"node": node, "new": True})
