"""From a template's tags to functions that give their text."""

from collections.abc import Callable
from functools import cache
from typing import Any

from django.core.signals import setting_changed
from django.dispatch import receiver
from django.template import Context, Engine, VariableDoesNotExist
from django.template.base import FilterExpression, Node, NodeList, TextNode, Variable, VariableNode
from django.template.defaulttags import CycleNode, ForNode, IfChangedNode, IfNode, URLNode, WithNode
from django.template.loader_tags import BlockNode, ExtendsNode, IncludeNode
from django.templatetags.i18n import TranslateNode
from django.templatetags.static import StaticNode
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from apps.core.addresses import path_of
from apps.core.rendering.values import Getter, as_text, getter_of, test_of

Renderer = Callable[[Context], str]

# These keep a state for each template, which only Django's own `include` sets apart.
_STATEFUL: Any = (ExtendsNode, BlockNode, CycleNode, IfChangedNode)
# The texts of the tags that have only constants, by the tag, the language and whether they are escaped.
_constant_texts: dict[tuple[Node, str | None, bool], str] = {}


@receiver(setting_changed)
def _forget_constant_texts(**details: Any) -> None:
    _constant_texts.clear()


class QuickNodeList(NodeList):
    """The same nodes, in which Django can still look for blocks, with a quicker way to render them."""

    def __init__(self, nodes: NodeList, engine: Engine) -> None:
        super().__init__(nodes)
        self.contains_nontext = nodes.contains_nontext
        self.text_in = _sequence(nodes, engine)

    def render(self, context: Context) -> SafeString:
        return SafeString(self.text_in(context))


def _sequence(nodes: NodeList, engine: Engine) -> Renderer:
    steps: list[tuple[str, Renderer]] = []  # each tag, with the plain text before it
    text = ""
    for node in nodes:
        if isinstance(node, TextNode):
            text += node.s
        else:
            steps.append((text, _renderer_of(node, engine)))
            text = ""

    if len(steps) == 1 and not steps[0][0] and not text:
        return steps[0][1]

    def render(context: Context) -> str:
        pieces = []
        for before, step in steps:
            pieces.append(before)
            pieces.append(step(context))
        pieces.append(text)
        return "".join(pieces)

    return render if steps else lambda _context: text


def _renderer_of(node: Any, engine: Engine) -> Renderer:
    match node:
        case VariableNode():
            get = getter_of(node.filter_expression)
            return lambda context: as_text(get(context), context)
        case IfNode():
            return _choice(node, engine)
        case ForNode() if not node.is_reversed:
            return _loop(node, engine)
        case WithNode():
            return _in_scope(node.extra_context, _sequence(node.nodelist, engine))
        case IncludeNode() if _is_constant(node.template) and not node.isolated_context:
            return _inclusion(node, engine)
        case URLNode() if not (node.asvar or node.kwargs):
            return _address(node)
        case TranslateNode() if _is_constant(node.filter_expression) and not node.asvar:
            return node.render if node.message_context else _remembered(node)
        case StaticNode() if _is_constant(node.path) and not node.varname:
            return _remembered(node)
        case _:
            return _left_to_django(node, engine)


def _left_to_django(node: Node, engine: Engine) -> Renderer:
    for name in node.child_nodelists:
        if within := getattr(node, name, None):
            setattr(node, name, QuickNodeList(within, engine))
    return node.render


def _is_constant(expression: FilterExpression) -> bool:
    is_variable = isinstance(expression.var, Variable) and expression.var.lookups is not None
    return not (is_variable or expression.filters)


def _choice(node: IfNode, engine: Engine) -> Renderer:
    branches: list[tuple[Getter | None, Renderer]] = [
        (
            None if condition is None else test_of(condition),
            _sequence(nodes, engine),
        )  # `else` has no condition
        for condition, nodes in node.conditions_nodelists
    ]

    def render(context: Context) -> str:
        for test, branch in branches:
            try:
                holds = test is None or test(context)
            except VariableDoesNotExist:  # the argument of a filter
                holds = False
            if holds:
                return branch(context)
        return ""

    return render


def _loop(node: Any, engine: Engine) -> Renderer:
    get_items = getter_of(node.sequence, if_missing=None)
    names = node.loopvars
    body = _sequence(node.nodelist_loop, engine)
    if_empty = _sequence(node.nodelist_empty, engine)

    def render(context: Context) -> str:
        found = get_items(context)
        items = [] if found is None else list(found)
        outer_loop = context.get("forloop", {})
        scope: dict[str, Any] = {}
        context.dicts.append(scope)
        try:
            pieces = []
            for index, item in enumerate(items):
                if len(names) == 1:
                    scope[names[0]] = item
                else:
                    scope.clear()  # as in Django, what a tag has set for one row is gone in the next
                    scope.update(zip(names, item, strict=True))
                scope["forloop"] = _place_in_loop(index, len(items), outer_loop)
                pieces.append(body(context))
            return "".join(pieces) if items else if_empty(context)
        finally:
            context.dicts.pop()

    # These tags keep their state in Django's own `forloop`.
    return node.render if node.get_nodes_by_type(IfChangedNode) else render


def _place_in_loop(index: int, count: int, outer_loop: object) -> dict[str, object]:
    return {
        "parentloop": outer_loop,
        "counter0": index,
        "counter": index + 1,
        "revcounter": count - index,
        "revcounter0": count - index - 1,
        "first": index == 0,
        "last": index == count - 1,
    }


def _in_scope(named: dict[str, FilterExpression], body: Renderer) -> Renderer:
    getters = [(name, getter_of(expression)) for name, expression in named.items()]

    def render(context: Context) -> str:
        context.dicts.append({name: get(context) for name, get in getters} if getters else {})
        try:
            return body(context)
        finally:
            context.dicts.pop()

    return render


def _inclusion(node: Any, engine: Engine) -> Renderer:
    @cache  # found when it is first needed, since a template may include itself
    def renderer() -> Renderer:
        nodes = engine.get_template(node.template.var).nodelist
        if isinstance(nodes, QuickNodeList) and not nodes.get_nodes_by_type(_STATEFUL):
            return _in_scope(node.extra_context, nodes.text_in)
        return node.render  # type: ignore[no-any-return]

    if node.template.var.startswith("."):  # relative to the including template
        return node.render  # type: ignore[no-any-return]
    return lambda context: renderer()(context)


def _address(node: Any) -> Renderer:
    get_name = getter_of(node.view_name)
    getters = [getter_of(each) for each in node.args]

    def render(context: Context) -> str:
        arguments = [get(context) for get in getters]
        return as_text(path_of(get_name(context), *arguments), context)

    return render


def _remembered(node: Node) -> Renderer:
    def render(context: Context) -> str:
        key = (node, get_language(), context.autoescape)
        if key not in _constant_texts:
            _constant_texts[key] = node.render(context)
        return _constant_texts[key]

    return render
