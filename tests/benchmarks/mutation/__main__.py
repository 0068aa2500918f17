import sys

from . import run

run(sys.argv[1:])
