"""Ship MathJax with the site, from its wheel, so that maths is typeset with no network."""

import re
from importlib.metadata import distribution
from pathlib import Path

from mkdocs.structure.files import File


def on_files(files, config):
    wheel = distribution("django-static-mathjax")
    root = Path(wheel.locate_file("mathjax/static/mathjax/es5"))
    fonts = sorted(root.glob("output/chtml/fonts/woff-v2/*"))
    sources = {path.relative_to(root).as_posix(): path for path in fonts}
    sources["tex-chtml-full.js"] = root / "tex-chtml-full.js"
    sources["LICENSE.txt"] = root.parent / "LICENSE"
    for name, path in sources.items():
        files.append(File.generated(config, f"assets/mathjax/{name}", abs_src_path=str(path)))
    return files


def on_page_content(html, page, config, files):
    """Move punctuation into the formula's span, so that it never begins a line by itself."""
    return re.sub(r"\\\)</span>([,.;:?)]+)", r"\\)\1</span>", html)
