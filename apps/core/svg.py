"""SVG built as a tree, so that users' text stays text. Styled by attributes, which the CSP allows."""

from xml.etree import ElementTree

from django.utils.safestring import SafeString

INK = "#1c2b3a"
MUTED = "#5b6b7c"
ACCENT = "#0b5fa5"
DANGER = "#b3261e"
FONT = "system-ui, Liberation Sans, DejaVu Sans, sans-serif"

Node = ElementTree.Element


def canvas(width: float, height: float, label: str, top: float = 0) -> Node:
    """Return an empty drawing whose upper edge is at y = `top`. Screen readers read its `label`."""
    box = {"viewBox": f"0 {top:g} {width:g} {height:g}", "width": f"{width:g}", "height": f"{height:g}"}
    return Node("svg", {"xmlns": "http://www.w3.org/2000/svg", "role": "img", "aria-label": label, **box})


def add(parent: Node, tag: str, **attributes: str | float) -> Node:
    """Add an element to `parent`, and return it. An attribute `font_size` is written as `font-size`."""
    written = {
        name.replace("_", "-"): value if isinstance(value, str) else f"{value:.2f}"
        for name, value in attributes.items()
    }
    return ElementTree.SubElement(parent, tag, written)


def path(parent: Node, shape: str, stroke: str = INK, width: float = 1.5, **attributes: str | float) -> None:
    """Draw a line whose `shape` is given in SVG's path commands. It is not filled unless `fill` is given."""
    add(parent, "path", d=shape, stroke=stroke, stroke_width=width, **{"fill": "none", **attributes})


def text(parent: Node, x: float, y: float, content: str, size: float = 12, **attributes: str | float) -> None:
    """Write a text with its baseline at `y`."""
    node = add(parent, "text", x=x, y=y, font_size=size, font_family=FONT, **{"fill": INK, **attributes})
    node.text = content


def markup(root: Node) -> SafeString:
    """Return a drawing as markup for a template."""
    return SafeString(ElementTree.tostring(root, encoding="unicode"))
