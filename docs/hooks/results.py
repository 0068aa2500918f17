"""Link each mention of a numbered result, such as "Lemma 14", to its heading elsewhere.

This works on the HTML, so that it reaches docstrings without filling them with link syntax.
"""

import re

RESULT = r"(Theorem|Corollary|Proposition|Lemma)\s(\d+)\b"
HEADING = re.compile(rf"^## {RESULT}$", re.MULTILINE)
# The first alternatives step over what must stay as it is: links, code, headings, titles and tags.
MENTION = re.compile(
    r"<(a|code|h\d|summary)\b.*?</\1>|<p class=\"admonition-title\">.*?</p>|<[^>]*>|" + RESULT,
    re.DOTALL,
)


def on_page_content(html, page, config, files):
    homes = {
        f"{kind.lower()}-{number}": file
        for file in files.documentation_pages()
        for kind, number in HEADING.findall(file.content_string)
    }

    def linked(section):
        def link(match):
            anchor = match[2] and f"{match[2].lower()}-{match[3]}"
            if anchor not in homes or section.startswith(f'<h2 id="{anchor}"'):
                return match[0]
            url = homes[anchor].url_relative_to(page.file)
            return f'<a class="result" href="{url}#{anchor}">{match[0]}</a>'

        return MENTION.sub(link, section)

    return "".join(map(linked, re.split("(?=<h2 )", html)))
