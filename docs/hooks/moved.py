"""Keep every released link working. An anchor that has left its page becomes a link to its place.

`book/released.txt` lists each page, with its anchors indented below it. An anchor is sought by
its id on the nearest page that has it. A line `old -> new` names the id that took its place.
"""

import re
from collections import defaultdict
from posixpath import commonpath

from book.released import released


def on_env(env, config, files):
    pages = {f"/{file.page.url}": file.page for file in files.documentation_pages()}
    homes = defaultdict(list)
    for url, page in pages.items():
        for anchor in re.findall(r'<[^>]* id="([^"]+)"', page.content):
            homes[anchor].append(url)
    for url, old, new in released():
        if url in pages and url not in homes[old] and homes[new]:
            home = pages[max(homes[new], key=lambda other: len(commonpath([url, other])))]
            address = f"{home.file.url_relative_to(pages[url].file)}#{new}"
            link = f'<a class="moved" id="{old}" href="{address}" data-search-exclude></a>'
            pages[url].content += link
