"""A form for some or all of a case. It holds a document, and the engine's faults land at their fields."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self, assert_never

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.http import QueryDict
from django.utils.translation import gettext as _
from pydantic import BaseModel

from apps.case_forms.fault_places import place_in_words, say_fault
from apps.case_forms.fields import CaseForm, case_form
from apps.case_forms.paths import Document, anchor_at, value_at, with_value
from apps.case_forms.plant_vocabulary import PLANT_VOCABULARY
from apps.case_forms.questions import ANSWER_IS_MISSING, Answer, AnswerField, ListQuestion
from apps.case_forms.trees import Tree, type_tree
from apps.case_forms.vocabulary import Vocabulary
from apps.core.forms import Form
from engine import CaseError, Fault, parse_case
from engine.case.face import Case, Path
from engine.statements import contradicted_statements


@dataclass(frozen=True)
class Fields:
    """A block with single values of one model. Without `names`, it has all that have a label."""

    path: tuple[str, ...]
    model: type[BaseModel]
    names: tuple[str, ...] = ()
    owner: object = ""  # whose values they are, where a list of changes would not tell otherwise
    optional: bool = False  # it may be left empty as a whole, although its model requires some fields


@dataclass(frozen=True)
class Entries:
    """A block with a list or tree. With `none_label`, a tick box tells an empty list from an unknown one.

    A `question` takes the place of that box.
    """

    path: tuple[str, ...]
    kinds: tuple[str, ...]
    none_label: object = ""
    question: ListQuestion | None = None


@dataclass(frozen=True)
class Layout:
    """The blocks of a form by their names, which are also the prefixes of their inputs."""

    blocks: Mapping[str, Fields | Entries]
    vocabulary: Vocabulary = PLANT_VOCABULARY

    def with_blocks(self, blocks: Mapping[str, Fields | Entries]) -> "Layout":
        """This layout with further blocks. One of the same name is replaced."""
        return Layout({**self.blocks, **blocks}, self.vocabulary)


class MarkedInput(NamedTuple):
    """An input that shows a fault, for a summary that links to it."""

    label: str
    anchor: str
    message: str


class QuestionForm(Form):
    """The answer to the question above a list."""

    answer = AnswerField()

    def __init__(self, question: ListQuestion, name: str, posted: QueryDict, *, has_entries: bool) -> None:
        # A draft from before the question was asked has answered it with its entries, or with a tick box.
        implied = Answer.NO if f"{name}-none" in posted else Answer.YES if has_entries else ""
        self.given = str(posted.get(f"{name}-answer", implied))
        self.question = question
        super().__init__({f"{name}-answer": self.given}, prefix=name)
        field: Any = self.fields["answer"]
        field.label = question.label
        field.help_text = question.help_text


class DocumentForm:
    """The inputs of a layout: a Django form for each block of fields, and a tree for each of entries."""

    def __init__(self, layout: Layout, data: QueryDict | None) -> None:
        self.layout = layout
        self.errors: list[str] = []  # those that belong to no input
        self.fields: dict[str, CaseForm] = {}
        self.trees: dict[str, Tree] = {}
        self.questions: dict[str, QuestionForm] = {}
        posted = data or QueryDict()
        for name, block in layout.blocks.items():
            match block:
                case Fields():
                    self.fields[name] = case_form(block.model, layout.vocabulary, block.names)(
                        data,
                        prefix=name,
                        empty_permitted=block.optional,
                        use_required_attribute=not block.optional,
                    )
                    self.fields[name].path = block.path
                case Entries():
                    self.trees[name] = Tree(name, block.kinds, posted, layout.vocabulary)
                    self.trees[name].set_anchors(block.path)
                    if block.question:
                        has_entries = bool(self.trees[name].nodes)
                        self.questions[name] = QuestionForm(
                            block.question, name, posted, has_entries=has_entries
                        )
                case _:
                    assert_never(block)
        self.declared_empty = {
            name: f"{name}-none" in posted and name not in self.questions for name in self.trees
        }

    @classmethod
    def showing(cls, layout: Layout, document: Mapping[str, Any] | None) -> Self:
        """A form that is filled with a stored document, or a blank one for None."""
        return cls(layout, None if document is None else cls.retyped(layout, QueryDict(), document))

    @classmethod
    def retyped(cls, layout: Layout, data: QueryDict, document: Mapping[str, Any]) -> QueryDict:
        """What a browser would post after typing the document over this layout's inputs in `data`."""
        typed = cls(layout, data)._other_inputs(data)
        for name, block in layout.blocks.items():
            value = value_at(document, block.path)
            match block:
                case Fields():
                    form = case_form(block.model, layout.vocabulary, block.names)
                    typed.update(form.typed(value or {}, name))
                case Entries(question=ListQuestion() as question):
                    typed[f"{name}-answer"] = question.answer_in(document)
                    type_tree(typed, value or (), name, block.kinds, layout.vocabulary)
                case Entries() if value == []:
                    typed[f"{name}-none"] = "on"
                case Entries():
                    type_tree(typed, value or (), name, block.kinds, layout.vocabulary)
                case _:
                    assert_never(block)
        return typed

    def _other_inputs(self, data: QueryDict) -> QueryDict:
        """A mutable copy of the posted data, without what belongs to this form."""
        own_keys = {key for tree in self.trees.values() for key in tree.by_key}
        own_prefixes = own_keys | self.layout.blocks.keys()
        others = QueryDict(mutable=True)
        for name, values in data.lists():
            if name.partition("-")[0] in own_prefixes:
                continue
            if name == "node":
                values = [node for node in values if node.partition(":")[0] not in own_keys]
            others.setlist(name, values)
        return others

    def forms(self) -> list[CaseForm]:
        """The Django forms of all blocks of fields and of all entries, in the layout's order."""
        found = []
        for name in self.layout.blocks:
            if name in self.fields:
                found.append(self.fields[name])
            else:
                found += [node.form for node in self.trees[name].by_key.values()]
        return found

    @property
    def lists(self) -> dict[str, dict[str, Any]]:
        """What the template of each list needs."""
        return {
            name: {
                "name": name,
                "tree": tree,
                "entries": self.layout.blocks[name],
                "none": self.declared_empty[name],
                "question": self.questions.get(name),
            }
            for name, tree in self.trees.items()
        }

    @property
    def marked_inputs(self) -> list[MarkedInput]:
        """Each input of a block of fields or of an entry that shows a fault, in the layout's order."""
        faults = list(self._shown_faults())
        document = self.document() if faults else {}
        return [
            MarkedInput(place_in_words(path, document, self.layout.vocabulary), anchor_at(path), message)
            for path, message in faults
        ]

    def _shown_faults(self) -> Iterator[tuple[Path, str]]:
        for form in self.forms():
            for name, messages in form.errors.items():
                field = () if name == NON_FIELD_ERRORS else (name,)
                yield (*(form.path or ()), *field), " ".join(map(str, messages))

    def document(self) -> Document:
        """What was typed and could be read, with each block's values at its path."""
        document: Document = {}
        for name, form in self.fields.items():
            for field, value in form.document().items():
                document = with_value(document, (*self.layout.blocks[name].path, field), value)
        for name, tree in self.trees.items():
            if tree.nodes or self.declared_empty[name]:
                document = with_value(document, self.layout.blocks[name].path, tree.document())
        for asked in self.questions.values():
            document = asked.question.answered(document, asked.given)
        return document

    def require_answers(self) -> None:
        """Show a fault at each question that is left open, which an applicant may not do. `check` follows."""
        for form in self.forms():
            form.require_answers()
        document = self.document()
        for asked in self.questions.values():
            if not asked.given and not asked.errors and asked.question.is_needed(document):
                asked.add_error("answer", ValidationError(ANSWER_IS_MISSING, code="required"))

    def check(self, case: Mapping[str, Any], parse: Callable[[Any], BaseModel] = parse_case) -> bool:
        """Have the engine check `case`, which holds this form's document, and show each fault at its input.

        Returns whether all inputs could be read, the engine accepts the case, and its statements fit it.
        """
        for name, tree in self.trees.items():
            if tree.nodes and self.declared_empty[name]:
                tree.errors.append(_("Remove either the tick or the entries below it."))
        for asked in self.questions.values():
            if not asked.errors and (objection := asked.question.objection(self.document(), asked.given)):
                asked.add_error("answer", objection)
        try:
            parsed = parse(case)
        except CaseError as error:
            self._add_faults(error.faults, case)
        else:
            # A statement that this form does not show cannot be corrected in it.
            for fault in contradicted_statements(parsed) if isinstance(parsed, Case) else ():
                self._place(fault)
        valid = [form.is_valid() for form in (*self.fields.values(), *self.questions.values())]
        valid += [tree.is_valid() for tree in self.trees.values()]
        return all(valid) and not self.errors

    def _add_faults(self, faults: Iterable[Fault], case: Mapping[str, Any]) -> None:
        for fault in faults:
            if not self._place(fault):
                self.errors.append(say_fault(fault, case, self.layout.vocabulary))

    def _place(self, fault: Fault) -> bool:
        """Show the fault at its input, and return whether this form has that input."""
        for name, tree in self.trees.items():
            rest = _after(fault.path, self.layout.blocks[name].path)
            if rest is not None:
                tree.add_fault(fault, rest)
                return True
        for name, form in self.fields.items():
            rest = _after(fault.path, self.layout.blocks[name].path)
            if rest and rest[0] in form.fields:
                form.add_fault(fault, rest)
                return True
            if rest == () and form.empty_permitted:
                # The block as a whole is refused. Its first input stands for it, and takes the focus.
                form.add_fault(fault, (next(iter(form.fields)),))
                return True
        return False


def _after(path: Path, start: Sequence[str]) -> Path | None:
    """The rest of the path after `start`, or None if it does not begin with that."""
    return path[len(start) :] if path[: len(start)] == tuple(start) else None
