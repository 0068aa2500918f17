"""Run the benchmarks: every section, or those that are named."""

import argparse
import os
import pkgutil
import platform
import re
from contextlib import suppress
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from numpy.lib.introspect import opt_func_info


def hardware():
    processor = platform.processor() or platform.machine()
    with suppress(OSError):
        if model := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            processor = model[1]
    libraries = ", ".join(f"{name} {version(name)}" for name in ("stablefp", "numpy", "scipy"))
    load = f" Load average at the start: {os.getloadavg()[0]:.2f}." if os.name == "posix" else ""
    # The figures on the site are taken without AVX-512, which most users lack.
    vectors = opt_func_info("^exp$", "float64")["exp"]["dd"]["current"]
    return (
        f"{processor} using {vectors}, {os.cpu_count()} processors, {platform.system()}, "
        f"Python {platform.python_version()}, {libraries}.{load}"
    )


def main():
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    known = sorted(module.name for module in modules if not module.name.startswith("_"))
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(known))
    chosen = parser.parse_args().sections or known
    if unknown := [name for name in chosen if name not in known]:
        parser.error(f"no section called {unknown[0]}; choose from {', '.join(known)}")

    print(hardware(), end="\n\n")
    for name in chosen:
        print(f"## {name}\n", flush=True)
        import_module(f"{__package__}.{name}").run()


if __name__ == "__main__":
    main()
