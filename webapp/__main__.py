"""`python -m webapp` is the `walkscope` command."""

import sys

from webapp.cli import main

sys.exit(main())
