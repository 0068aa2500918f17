"""`python -m stablefp`."""

import sys

from stablefp.cli import main

if __name__ == "__main__":
    sys.exit(main())
