#!/usr/bin/env python
"""Django's command line, for the data folder that WALKSCOPE_DATA_DIR names."""

from webapp.manage import main

if __name__ == "__main__":
    main()
