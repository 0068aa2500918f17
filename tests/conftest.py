"""Import the package before collection.

Otherwise pytest, given a subpackage's folder first, imports that subpackage a second time, and the
copy lacks its submodules as attributes.
"""

import stablefp.reference  # noqa: F401
