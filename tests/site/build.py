"""Run mkdocs as a user does."""

import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
# The address of each page, from the site's root.
PAGES = sorted(
    f"{path.relative_to(DOCS).with_suffix('').as_posix()}/".removesuffix("index/")
    for path in DOCS.rglob("*.md")
)


def build(config, folder):
    command = [sys.executable, "-m", "mkdocs", "build", "--strict", "-f", config, "-d", folder]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=600)


def build_page(markdown, folder):
    """Build a site of one page, with the real theme, hooks and scripts, into `folder / "site"`."""
    docs = folder / "docs"
    docs.mkdir()
    (docs / "index.md").write_text(markdown, encoding="utf-8")
    shutil.copytree(DOCS / "assets", docs / "assets")
    hooks = [path.as_posix() for path in sorted((DOCS / "hooks").glob("*.py"))]
    shutil.copytree(DOCS / "hooks/templates", docs / "hooks/templates")
    settings = f"INHERIT: {(ROOT / 'mkdocs.yml').as_posix()}\nnav: [index.md]\nwatch: []\n"
    (folder / "mkdocs.yml").write_text(f"{settings}hooks: {hooks}\n", encoding="utf-8")
    return build(folder / "mkdocs.yml", folder / "site")
