"""XML as a plain tree with line numbers. Entities are refused, so nothing expands or is fetched."""

from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import dataclass, field

from .names import shown
from .origin import MAX_NESTING
from .source import Source

# A pattern for all that may stand before the root element.
PROLOG = r"(?:\s*+(?:<\?(?>.*?\?>)|<!--(?>.*?-->)|<!(?!--)[^>]*+>|\]>))*+\s*+"
FOREIGN = ":"  # starts the tag of an element that has another namespace than the root


@dataclass(slots=True)
class Element:
    """An element, without its namespace prefix."""

    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"] = field(default_factory=list)
    text: str = ""

    def get(self, attribute: str) -> str | None:
        """The value of an attribute."""
        return self.attributes.get(attribute)

    def under(self, *path: str) -> Iterator["Element"]:
        """The elements that a path of tags leads to."""
        for child in self.children:
            if child.tag == path[0]:
                yield from child.under(*path[1:]) if path[1:] else (child,)

    def text_of(self, tag: str) -> str | None:
        """The text of the first child with a tag."""
        return next((child.text for child in self.under(tag)), None)

    def within(self, tag: str, through: Container[str] | None = None) -> Iterator["Element"]:
        """The elements with a tag, at any depth, or only below the tags `through`."""
        for child in self.children:
            if child.tag == tag:
                yield child
            if child.children and (through is None or child.tag in through):
                yield from child.within(tag, through)


def parse_graph(source: Source, root_tag: str) -> tuple[Element, Element]:
    """The root, which must have the given tag, and the one graph in it."""
    root = _parse(source)
    if root.tag != root_tag:
        raise source.error(f"expected GraphML or GEXF, not XML about {shown(root.tag)}", root.line)
    graphs = list(root.under("graph"))
    if len(graphs) != 1:
        raise source.error("expected one <graph>", (graphs[1] if graphs else root).line)
    return root, graphs[0]


def _parse(source: Source) -> Element:
    from xml.parsers import expat

    parser = expat.ParserCreate()
    stack = [Element("", {}, 0)]
    texts: list[list[str]] = [[]]

    namespaces: dict[str, list[str]] = defaultdict(list)  # by prefix, the innermost last
    scopes: dict[int, list[list[str]]] = {}  # by depth, those that an open element added to
    pending = source.text.count("xmlns")  # most files declare all of them at the root
    own = {""}  # none, or that of the root

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal pending
        prefix, _, name = tag.rpartition(":")
        if pending and "xmlns" in "".join(attributes):
            declared = [key for key in attributes if key.startswith("xmlns")]
            scopes[len(stack)] = [namespaces[key[6:]] for key in declared]
            pending -= len(declared)
            for key in declared:
                namespaces[key[6:]].append(attributes[key])
        if len(stack) == 1:
            own.update(namespaces[prefix])
        elif (
            (prefix or len(scopes) > (1 in scopes))
            and (bound := namespaces[prefix])
            and bound[-1] not in own
        ):
            name = FOREIGN + name
        element = Element(name, attributes, parser.CurrentLineNumber)
        if len(stack) > MAX_NESTING:
            raise source.error(f"tags nest deeper than the limit of {MAX_NESTING}", element.line)
        stack[-1].children.append(element)
        stack.append(element)
        texts.append([])

    def end(tag: str) -> None:
        stack.pop().text = "".join(texts.pop())
        if len(stack) in scopes:
            for bound in scopes.pop(len(stack)):
                bound.pop()

    def refuse(*declaration: object) -> None:
        raise source.error(
            "XML entities and defaults are not expanded; remove the DOCTYPE and write them out",
            parser.CurrentLineNumber,
        )

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: texts[-1].append(text)
    parser.EntityDeclHandler = parser.AttlistDeclHandler = parser.SkippedEntityHandler = refuse
    text = source.text
    if text.lstrip().startswith("<?xml"):  # expat allows nothing before the declaration
        text = text.lstrip()
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        reason = expat.ErrorString(error.code)
        raise source.error(f"the XML is damaged or cut off: {reason}", error.lineno) from None
    return stack[0].children[0]
