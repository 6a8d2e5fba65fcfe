"""XML as a stream of elements. A tree would take a hundred times the size of the file."""

from collections.abc import Container, Iterable, Iterator
from itertools import chain
from xml.parsers import expat

from engine.readers.text import MAX_FILE_BYTES, refuse_file
from engine.wording import phrase

MAX_XML_DEPTH = 100
MAX_XML_NAMES = 10_000
MAX_TAG_BYTES = 1_000_000

Element = tuple[str, str, dict[str, str], str]  # its tag, its parent's tag, its attributes and its text


class _Tags(dict[str, str]):
    def __missing__(self, name: str) -> str:
        self[name] = name.rpartition(":")[2].lower()
        return self[name]


def elements(chunks: Iterable[bytes], wanted: Container[str]) -> Iterator[Element]:
    """The wanted elements as they close, so children first. Tags are in lower case and have no prefix."""
    tags, texts, closed = _Tags(), list[str](), list[Element]()
    path: list[tuple[str, dict[str, str]]] = [("", {})]
    names: dict[str, str] = {}

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(path) > MAX_XML_DEPTH:
            raise refuse_file(phrase("XML may be nested at most {most} levels deep.", most=MAX_XML_DEPTH))
        path.append((tags[name], attributes))
        texts.clear()

    def end(_name: str) -> None:
        tag, attributes = path.pop()
        if tag in wanted:
            closed.append((tag, path[-1][0], attributes, "".join(texts)))
        texts.clear()

    parser = expat.ParserCreate(intern=names)
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = texts.append, _check_doctype
    fed = parsed = 0
    for chunk in chain(filter(None, chunks), [b""]):
        try:
            parser.Parse(chunk, not chunk)
        except (expat.ExpatError, LookupError, ValueError) as error:  # the last two for an unknown encoding
            raise refuse_file(phrase("This is not valid XML: {cause}.", cause=str(error)[:200])) from None
        fed, parsed = fed + len(chunk), max(parsed, parser.CurrentByteIndex)
        if chunk and (fed - parsed > MAX_TAG_BYTES or sum(map(len, texts)) > MAX_FILE_BYTES):
            wording = phrase(
                "In XML, a tag may take {tag} MB and a text {text} MB.",
                tag=MAX_TAG_BYTES // 1_000_000,
                text=MAX_FILE_BYTES // 1_000_000,
            )
            raise refuse_file(wording)
        if len(names) > MAX_XML_NAMES:
            raise refuse_file(phrase("XML may use at most {most} different names.", most=MAX_XML_NAMES))
        yield from closed
        closed.clear()


def _check_doctype(_name: str, _system: str | None, _public: str | None, has_declarations: bool) -> None:
    if has_declarations:
        raise refuse_file(phrase("XML that declares entities is not accepted."))
