"""Reads XML into elements with line numbers, without entities or any fetching."""

import re
from collections.abc import Iterator
from pyexpat import ErrorString, ExpatError, ParserCreate

from soft_tt import limits
from soft_tt.errors import InputError, refuse


class Element:
    """Holds an XML element, and reads its attributes with errors that name its line."""

    __slots__ = ("attributes", "children", "content", "end", "file", "line", "tag")

    def __init__(self, tag: str, attributes: dict[str, str], file: str, line: int) -> None:
        self.tag, self.attributes, self.file, self.line = tag, attributes, file, line
        self.children: list[Element] | tuple[()] = ()
        self.content, self.end = "", 0  # its text, and the byte at which its end tag starts

    @property
    def where(self) -> str:
        return f"{self.file}, line {self.line}"

    def all(self, *path: str) -> Iterator["Element"]:
        for child in self.children:
            if child.tag == path[0]:
                if len(path) == 1:
                    yield child
                else:
                    yield from child.all(*path[1:])

    def text(self, name: str) -> str:
        if not (value := self.attributes.get(name)):
            raise refuse(self.where, f"<{self.tag}> has no {name}", "Add it")
        return value

    def number(self, name: str, default: int | None = None, least: int = 0) -> int:
        if default is not None and name not in self.attributes:
            return default
        text = self.text(name)
        try:
            if least <= (value := int(text)) <= limits.NUMBER:
                return value
        except ValueError:
            pass
        raise self.wrong(name, f"a whole number from {least} to {limits.NUMBER:,}")

    def mask(self, name: str, length: int) -> int:
        text = self.text(name)
        if text.strip("01") or "1" in text[length:]:
            raise self.wrong(name, f"at most {length} zeros and ones")
        return int(text[::-1], 2)

    def wrong(self, name: str, expected: str) -> InputError:
        return refuse(self.where, f"<{self.tag}> has {name}={self.attributes[name]!r}", f"Write {expected}")


def root_tag(data: bytes) -> str:
    """Returns the first tag of a file without parsing it, to tell formats apart."""
    head = re.sub(rb"(?s)<!--.*?-->", b"", data[:50_000].replace(b"\0", b""))
    return match[1].decode() if (match := re.search(rb"<(\w+)", head)) else ""


def parse_xml(
    data: bytes, file: str, root: str, kind: str = "an ITC 2019", has_text: bool = False
) -> Element:
    """Returns the root element, which must have the tag `root`.

    Expat alone never opens a DTD, and entities are refused as soon as one is declared.
    """
    if data.count(b"<") > limits.XML_ELEMENTS:
        raise refuse(file, f"has more than the limit of {limits.XML_ELEMENTS:,} tags", "Split the problem")
    parser, body = ParserCreate(), data.lstrip(b" \t\r\n")
    skipped = len(data) - len(body)
    stack = [Element("", {}, file, 0)]
    # Real files repeat a few sets of attributes up to a million times.
    shared: dict[tuple[str, ...], dict[str, str]] = {}

    def start(tag: str, flat: list[str]) -> None:
        if (attributes := shared.get(key := tuple(flat))) is None:
            attributes = shared[key] = dict(zip(flat[::2], flat[1::2]))
        element, parent = Element(tag, attributes, file, parser.CurrentLineNumber), stack[-1]
        if isinstance(parent.children, list):
            parent.children.append(element)
        else:
            parent.children = [element]
        stack.append(element)
        if len(stack) > 50:
            raise refuse(element.where, "tags are nested too deeply", f"Check that it is {kind} file")

    def text(content: str) -> None:
        if not stack[-1].children:
            stack[-1].content += content

    def end(_: str) -> None:
        stack.pop().end = skipped + parser.CurrentByteIndex

    def entity(*_: object) -> None:
        raise refuse(file, "declares an XML entity, which is never expanded", "Remove the declaration")

    parser.ordered_attributes = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end if has_text else lambda _: stack.pop()
    if has_text:
        parser.buffer_text, parser.CharacterDataHandler = True, text
    parser.EntityDeclHandler = entity
    try:
        parser.Parse(body, True)
    except ExpatError as error:
        where = f"{file}, line {error.lineno}"
        raise refuse(
            where, f"broken XML ({ErrorString(error.code)})", "Check that the file is whole"
        ) from None
    except InputError:
        raise
    except (LookupError, ValueError):
        raise refuse(file, "declares an encoding that cannot be read", "Save it as UTF-8") from None
    (element,) = stack[0].children  # type: ignore[misc]
    if element.tag != root:
        raise refuse(file, f"holds <{element.tag}>, not {kind} <{root}>", "Check that it is the right file")
    return element
