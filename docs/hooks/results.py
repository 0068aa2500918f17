"""Show what each result uses and is used by, and link each mention such as "Lemma 14"."""

import logging
import re

from book.declarations import HEADING, declared, problems

log = logging.getLogger("mkdocs.hooks.results")

# The first alternatives step over what must stay as it is: links, code, maths, headings and tags.
MENTION = re.compile(
    r"<(a|autoref|code|h\d|summary|svg)\b.*?</\1>|<p class=\"admonition-title\">.*?</p>|<[^>]*>|"
    r"\\\[.*?\\\]|\\\(.*?\\\)|(Theorem|Corollary|Proposition|Lemma)\s(\d+)\b",
    re.DOTALL,
)

# The results of the present build by their ids, in reading order.
results = {}


def on_nav(nav, config, files):
    found = declared({page.file.src_uri: page.file.content_string for page in nav.pages})
    for problem in problems(found):
        log.warning(problem)
    results.clear()
    results.update({result.id: result for result in found})


def on_page_markdown(markdown, page, config, files):
    def row(label, others):
        links = ", ".join(f"[{other.name}][{other.id}]" for other in others)
        return f"<span>**{label}** {links}</span>" if links else ""

    def heading(match):
        result = results.get(match["id"])
        if result is None or result.page != page.file.src_uri:
            return match[0]
        uses = row("Uses", [other for other in results.values() if other.id in result.uses])
        used_by = row("Used by", [other for other in results.values() if result.id in other.uses])
        line = f"{uses} {used_by}".strip()
        title = f"{match['marks']} {result.title} {{#{result.id} .result}}"
        return f"{title}\n\n{line}\n{{.uses data-search-exclude=true}}\n" if line else title

    return HEADING.sub(heading, markdown)


def register(headings, page, autorefs):
    """Let `[text][id]` reach any heading. Where a result has the id, that one is meant."""
    for heading in headings:
        if heading.id not in results or results[heading.id].page == page.file.src_uri:
            autorefs.register_anchor(page, heading.id, title=heading.title)
        register(heading.children, page, autorefs)


def on_page_content(html, page, config, files):
    register(page.toc, page, config.plugins["autorefs"])

    # This works on the HTML, so that it reaches docstrings without filling them with link syntax.
    def linked(section):
        def link(match):
            anchor = match[2] and f"{match[2].lower()}-{match[3]}"
            if anchor not in results or re.match(f'<h[12] [^>]*id="{anchor}"', section):
                return match[0]
            url = files.get_file_from_path(results[anchor].page).url_relative_to(page.file)
            return f'<a class="result" href="{url}#{anchor}">{match[0]}</a>'

        return MENTION.sub(link, section)

    return "".join(map(linked, re.split("(?=<h2 )", html)))
