"""What discover mode costs, and how well it ranks."""

from discover import BROAD, best_found, cost, ndcg, rankable, well_known
from product import SHARED, Product, StandIn, queries

from .common import BINARY, is_held_out

OTHER_WORDS = ["database", "server", "image", "plugin", "parser", "music"]


def main() -> None:
    product = Product(BINARY, StandIn())
    for words in (BROAD, OTHER_WORDS):
        print(", ".join(words))
        for depth in ("quick", "balanced", "deep"):
            print("  {}: {:.1f} requests, {:.1f} modelled s".format(depth, *cost(product, depth, words)))
        for rank in ("blended", "activity"):
            print("  true top ten, {}: {balanced:.1f} balanced, {deep:.1f} deep".format(
                rank, **best_found(product, rank, words)))

    known = SHARED / "corpus/well-known.jsonl"
    print(f"MRR@10 of well-known answers: native {well_known(product, known):.3f}, "
          f"blended {well_known(product, known, '--mode', 'discover'):.3f}")

    product = Product(BINARY, StandIn(topics=False))
    topics = rankable(product.standin, queries("topic"))
    for label, part in (("all", topics), ("held-out", [topic for topic in topics if is_held_out(topic[0])])):
        native = ndcg(product, part)
        blended, query = (ndcg(product, part, "--mode", "discover", "--rank", rank) for rank in ("blended", "query"))
        print(f"nDCG@10 / native's {native:.3f}, {len(part)} {label} topics: "
              f"blended {blended / native:.2f}, query {query / native:.2f}")
