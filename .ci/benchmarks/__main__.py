import sys
from importlib import import_module

PARTS = ["process", "discovery", "choosing", "inside", "syncing", "library", "keeping", "browsing", "meaning"]

for part in sys.argv[1:] or PARTS:
    print(f"\n== {part}")
    import_module(f"benchmarks.{part}").main()
