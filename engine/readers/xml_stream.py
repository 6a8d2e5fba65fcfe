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


class _PlainTags(dict[str, str]):
    """Gives a tag's name in lower case and without its prefix. A dict is the quickest cache for that."""

    def __missing__(self, name: str) -> str:
        self[name] = name.rpartition(":")[2].lower()
        return self[name]


def elements(chunks: Iterable[bytes], wanted: Container[str]) -> Iterator[Element]:
    """Yields the elements with the wanted tags as they close, so children come before their parent.

    Tags are in lower case and have no prefix. Raises `CaseError` for invalid XML or a limit.
    """
    tags = _PlainTags()
    open_elements: list[tuple[str, dict[str, str]]] = [("", {})]  # the first is the root's parent
    texts: list[str] = []  # since the last tag
    closed: list[Element] = []  # in the current chunk
    names: dict[str, str] = {}  # of all tags and attributes, as the parser collects them

    # These run for each of millions of tags, and closures are quicker than methods.
    def start(name: str, attributes: dict[str, str]) -> None:
        if len(open_elements) > MAX_XML_DEPTH:
            raise refuse_file(phrase("XML may be nested at most {most} levels deep.", most=MAX_XML_DEPTH))
        open_elements.append((tags[name], attributes))
        texts.clear()

    def end(_name: str) -> None:
        tag, attributes = open_elements.pop()
        if tag in wanted:
            closed.append((tag, open_elements[-1][0], attributes, "".join(texts)))
        texts.clear()

    parser = expat.ParserCreate(intern=names)
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = texts.append
    parser.StartDoctypeDeclHandler = _check_doctype

    fed_bytes = parsed_bytes = 0
    for chunk in chain(filter(None, chunks), [b""]):
        is_the_end = not chunk
        try:
            parser.Parse(chunk, is_the_end)
        except (expat.ExpatError, LookupError, ValueError) as error:  # the last two for an unknown encoding
            raise refuse_file(phrase("This is not valid XML: {cause}.", cause=str(error)[:200])) from None
        fed_bytes += len(chunk)
        parsed_bytes = max(parsed_bytes, parser.CurrentByteIndex)
        if not is_the_end:
            _check_unfinished(fed_bytes - parsed_bytes, texts)
        if len(names) > MAX_XML_NAMES:
            raise refuse_file(phrase("XML may use at most {most} different names.", most=MAX_XML_NAMES))
        yield from closed
        closed.clear()


def _check_unfinished(tag_bytes: int, texts: list[str]) -> None:
    """Refuses a tag or a text that is still open and has grown too long."""
    if tag_bytes > MAX_TAG_BYTES or sum(map(len, texts)) > MAX_FILE_BYTES:
        wording = phrase(
            "In XML, a tag may take {tag} MB and a text {text} MB.",
            tag=MAX_TAG_BYTES // 1_000_000,
            text=MAX_FILE_BYTES // 1_000_000,
        )
        raise refuse_file(wording)


def _check_doctype(_name: str, _system: str | None, _public: str | None, has_declarations: bool) -> None:
    """Refuses declarations, since entities that refer to each other can grow to gigabytes."""
    if has_declarations:
        raise refuse_file(phrase("XML that declares entities is not accepted."))
