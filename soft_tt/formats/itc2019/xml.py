"""XML elements with line numbers, read without entities or any fetching."""

from collections.abc import Iterator
from math import gcd
from pyexpat import ErrorString, ExpatError, ParserCreate

from soft_tt import limits
from soft_tt.errors import InputError, refuse
from soft_tt.model.problem import Problem


def slot_for(problem: Problem) -> int:
    """The minutes in a slot: the problem's own, or fewer where its times need that."""
    times = [*problem.times, *(time for room in problem.rooms for time in room.closed)]
    return gcd(problem.slot, *(edge for time in times for edge in (time.start, time.end)))


class Element:
    __slots__ = ("attributes", "children", "file", "line", "tag")

    def __init__(self, tag: str, attributes: dict[str, str], file: str, line: int) -> None:
        self.tag, self.attributes, self.file, self.line = tag, attributes, file, line
        self.children: list[Element] | tuple[()] = ()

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


def parse_xml(data: bytes, file: str, root: str) -> Element:
    """Expat alone never opens a DTD, and entities are refused as soon as one is declared."""
    if data.count(b"<") > limits.XML_ELEMENTS:
        raise refuse(file, f"has more than the limit of {limits.XML_ELEMENTS:,} tags", "Split the problem")
    parser = ParserCreate()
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
            raise refuse(element.where, "tags are nested too deeply", "Check that it is an ITC 2019 file")

    def entity(*_: object) -> None:
        raise refuse(file, "declares an XML entity, which is never expanded", "Remove the declaration")

    parser.ordered_attributes = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: stack.pop()
    parser.EntityDeclHandler = entity
    try:
        parser.Parse(data.lstrip(b" \t\r\n"), True)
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
        raise refuse(
            file, f"holds <{element.tag}>, not an ITC 2019 <{root}>", "Check that it is the right file"
        )
    return element
