"""Check the links of a built site, with no browser."""

from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit


class Document(HTMLParser):
    """The anchors of an HTML file, and each address in it with its tag."""

    def __init__(self, path):
        super().__init__()
        self.anchors, self.addresses = set(), []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        for name, value in attrs:
            if name == "id":
                self.anchors.add(value)
            elif name in ("href", "src", "srcset"):
                self.addresses.append((tag, value))


def broken_links(site):
    """Each link to a missing file or anchor, and each resource that comes from another host."""
    site = site.resolve()
    documents = {path: Document(path) for path in site.rglob("*.html")}
    problems = []
    for path, document in documents.items():
        for tag, address in document.addresses:
            url = urlsplit(address)
            if url.scheme or url.netloc:
                problem = None if tag == "a" else "outside resource"
            else:
                start = site if url.path.startswith("/") else path.parent
                target = (start / unquote(url.path).lstrip("/")).resolve() if url.path else path
                target = target / "index.html" if target.is_dir() else target
                if not (target.is_file() and target.is_relative_to(site)):
                    problem = "missing file"
                elif url.fragment and target in documents:
                    found = unquote(url.fragment) in documents[target].anchors
                    problem = None if found else "missing anchor"
                else:
                    problem = None
            if problem:
                problems.append(f"{problem}: {address} in {path.relative_to(site).as_posix()}")
    return problems
