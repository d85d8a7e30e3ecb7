"""The libraries that decode binary files, each run in a process of its own with a cap on its memory.

They are native code. A damaged file can crash them, and a small one can make them ask for terabytes, which ends their
process without an exception. These modules import little, so that the process starts in a few hundredths of a second.
"""
