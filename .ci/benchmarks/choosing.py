"""What `suggest` costs: GitHub's modelled time, the wait that its own work adds, and memory."""

from statistics import median

from product import Product, StandIn, queries

from .common import BINARY, peak_megabytes, seconds


def main() -> None:
    # Each reply takes its modelled time, so work that is done while one is on its way adds nothing.
    product = Product(BINARY, StandIn(topics=False, latency=1))
    needs = [query["query"].lstrip("-") for kind in ("topic", "recall") for query in queries(kind)[::75]]
    # The stand-in takes seconds over the first README that it is asked for.
    product.ok("suggest", needs[0])
    costs, added = [], []
    for need in needs:
        product.standin.log.clear()
        elapsed = seconds(product.command("suggest", need), product.env)
        costs.append(product.cost()[1])
        added.append(elapsed / product.wait() - 1)
    print(f"modelled seconds over {len(needs)} needs: median {median(costs):.1f}, most {max(costs):.1f}")
    print(f"time added to the modelled wait: median {median(added):.0%}, most {max(added):.0%}")
    longest = max(needs, key=len)
    print(f"memory: {peak_megabytes(product.command('suggest', longest), product.env):.0f} MB")
