"""Keep source listings out of the search, which would otherwise find each docstring twice."""


def on_page_content(html, page, config, files):
    listing = '<details class="mkdocstrings-source"'
    return html.replace(listing, f"{listing} data-search-exclude")
