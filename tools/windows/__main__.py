"""python -m tools.windows PYTHON_ZIP OUT_FOLDER"""

import sys
from pathlib import Path

from tools.windows import build

python_zip, out = map(Path, sys.argv[1:])
print(f"Wrote {build(python_zip, out)}")
