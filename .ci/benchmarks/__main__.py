import sys
from importlib import import_module

for part in sys.argv[1:] or ["process", "discovery", "library", "meaning"]:
    print(f"\n== {part}")
    import_module(f"benchmarks.{part}").main()
