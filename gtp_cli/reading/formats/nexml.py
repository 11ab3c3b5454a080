"""Reads NeXML through DendroPy, after guarding against what it would misread."""

import re
from collections import Counter
from collections.abc import Iterator
from xml.etree import ElementTree

import dendropy

from gtp_cli import reporting
from gtp_cli.errors import GtpError
from gtp_cli.reading.flat_trees import Statement
from gtp_cli.reading.formats.objects import from_dendropy
from gtp_cli.reading.labels import as_text, is_legacy
from gtp_cli.reading.records import TreeFile
from gtp_cli.text.phrases import clipped

_NAMESPACE = "{http://www.nexml.org/2009}"
# DendroPy reads a missing length as 0, so it is handed this in its place.
_MISSING = -(2**1000)
_ANNOTATION = "\ue000"  # This character for private use sets an annotation apart from the label.
_MOST_DEPTH = 200
_PIECE = 1 << 16


def read_nexml(data: bytes, file: TreeFile, support_field: str | None) -> Iterator[Statement]:
    file.format = "NeXML"
    if not re.search(rb"<(?:\w+:)?nexml\b", data):
        raise GtpError(f"{file.label}: no trees here. This is XML but not NeXML: export Newick or NEXUS.")
    if b"<!ENTITY" in data:
        raise GtpError(f"{file.label}: XML entity declarations are not read. Export the trees as Newick.")
    root = _document(data.lstrip(), file)
    _keep_only_trees(root, file)
    try:
        text = ElementTree.tostring(root, encoding="unicode")
        tree_lists = dendropy.DataSet.get(
            data=text, schema="nexml", case_sensitive_taxon_labels=True
        ).tree_lists
    except MemoryError:
        raise
    except Exception as error:  # DendroPy raises the base class.
        raise GtpError(f"{file.label}: this is not valid NeXML: {clipped(str(error), 200)}.") from None
    for trees in tree_lists:
        for tree in trees:
            for node in tree.internal_nodes():
                label, *node.comments = (node.label or "").split(_ANNOTATION)
                node.label = label or None
            yield from_dendropy(tree, file, support_field, stands_for_missing=float(_MISSING))


def _document(data: bytes, file: TreeFile) -> ElementTree.Element:
    """Parse the XML and return its root. If the file is cut short, the element that was open is left out."""
    text = as_text(data)
    # Text overrides the declared encoding, which is wrong once UTF-16 has been converted.
    source = data if is_legacy(text) else text
    parser: ElementTree.XMLPullParser[ElementTree.Element] = ElementTree.XMLPullParser(["start", "end"])
    root = None
    unclosed: list[ElementTree.Element] = []
    try:
        for start in range(0, len(source), _PIECE):
            parser.feed(source[start : start + _PIECE])
            for event, element in parser.read_events():  # type: ignore[misc]
                assert isinstance(element, ElementTree.Element)
                if event == "end":
                    unclosed.pop()
                    continue
                unclosed.append(element)
                root = unclosed[0]
                if len(unclosed) > _MOST_DEPTH:
                    raise GtpError(f"{file.label}: XML elements nest past the limit of {_MOST_DEPTH}.")
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise GtpError(f"{file.label}: the XML is damaged: {error}. Mend it or export it again.") from None
    if root is None:
        raise GtpError(f"{file.label}: no trees here. The XML is incomplete.")
    if unclosed:
        reporting.warn_at("cut XML", file.label, "the XML is incomplete. The trees before the cut are kept.")
        if len(unclosed) > 2:
            unclosed[1].remove(unclosed[2])
            file.incomplete += unclosed[2].tag == _NAMESPACE + "tree"
    return root


def _keep_only_trees(root: ElementTree.Element, file: TreeFile) -> None:
    """Strip the document of all but its trees, and mend or refuse what DendroPy would misread in those."""
    for tree in root.iter(_NAMESPACE + "tree"):
        _move_meta_to_labels(tree)
    unwanted = {_NAMESPACE + "meta", _NAMESPACE + "characters"}
    for element in root.iter():
        element[:] = [child for child in element if child.tag not in unwanted]
    if root.find(f"*/{_NAMESPACE}network") is not None:
        raise GtpError(f"{file.label}: holds a network, which has no place in tree space. Remove it.")
    for taxon in root.iter(_NAMESPACE + "otu"):
        taxon.set("label", taxon.get("label") or taxon.get("id", ""))
    for number, tree in enumerate(root.iter(_NAMESPACE + "tree"), 1):
        edges = [edge for edge in tree.iter(_NAMESPACE + "edge") if edge.get("source")]
        for edge in edges:
            edge.set("length", edge.get("length", str(_MISSING)))
        if not _is_tree([node.get("id") for node in tree.iter(_NAMESPACE + "node")], edges):
            raise GtpError(f"{file.at_tree(number, None)}: its edges do not join its nodes into one tree.")


def _move_meta_to_labels(tree: ElementTree.Element) -> None:
    """Append the annotations of interior nodes and their edges to the nodes' labels.

    DendroPy's own reading of annotations fails on many real files.
    """
    edges = list(tree.iter(_NAMESPACE + "edge"))
    interior = {edge.get("source") for edge in edges}
    nodes = {node.get("id"): node for node in tree.iter(_NAMESPACE + "node") if node.get("id") in interior}
    owners = [
        *((node, node) for node in nodes.values()),
        *((edge, nodes.get(edge.get("target"))) for edge in edges),
    ]
    for element, node in owners:
        for meta in element.iter(_NAMESPACE + "meta"):
            key, value = meta.get("property", "").rpartition(":")[2], meta.get("content") or meta.text or ""
            if node is not None and re.fullmatch(r"[\w.-]+=[\d.eE+/%-]+", text := f"{key}={value.strip()}"):
                node.set("label", f"{node.get('label', '')}{_ANNOTATION}&{text}")


def _is_tree(nodes: list[str | None], edges: list[ElementTree.Element]) -> bool:
    """Return whether the edges join the nodes into one tree.

    DendroPy does not check: it would hang loose parts from the root, and leave a cycle out.
    """
    parent = {edge.get("target"): edge.get("source") for edge in edges}
    children = Counter(parent.values())
    stripped = [node for node in nodes if not children[node]]
    for node in stripped:
        if node in parent:
            children[parent[node]] -= 1
            if not children[parent[node]]:
                stripped.append(parent[node])
    return len(edges) == len(parent) == len(nodes) - 1 and Counter(stripped) == Counter(set(nodes))
