"""Finding a star from an imperfect memory, and admitting when there is none to find."""

from statistics import mean

from memory import scores
from product import Product, queries

from .common import is_held_out

# Requests for things that no library of software holds. They are model-labelled.
ABSENT = [
    "how to poach a salmon fillet", "warm socks for winter", "opening hours of the natural history museum",
    "my cat keeps scratching the furniture", "side effects of ibuprofen", "ferry from dover to calais",
    "who painted the sistine chapel ceiling", "sew a button on a shirt", "planting tulip bulbs in autumn",
    "best pizza in naples", "what to wear to a funeral", "causes of the french revolution",
    "sharpen a kitchen knife", "rent a cottage by the lake", "how do I get rid of hiccups",
    "lullabies for newborn twins", "replace the brake pads on a bicycle", "homemade strawberry jam",
    "migration of humpback whales", "a plumber near me", "yoga poses for pregnancy", "how tall is mount everest",
    "unblock a bathroom drain", "poems about the sea", "divorce lawyer fees", "fly fishing for trout",
    "paint a wooden fence", "why do leaves turn yellow", "vegetarian lasagne", "ballroom dancing lessons",
    "cure for a sore throat", "where do penguins live", "iron a linen suit", "the rules of rugby union",
    "gift for a retiring teacher", "camping with small children", "brew green tea properly",
    "roman aqueducts in spain", "my roof is leaking after the storm", "adopt a greyhound",
]


def strengths(product: Product, text: str, mode: str) -> list[str]:
    return [item["match"] for item in product.json("stars", "search", text.lstrip("-"), "--mode", mode)["items"]]


def report_memory(product: Product, mode: str) -> None:
    """The weights were chosen on other seeds than this one."""
    print(f"{mode}, MRR@10 by what is remembered:", scores(product, 1, "--mode", mode))
    blurbs = [query["query"] for query in queries("recall") if is_held_out(query["query"])]
    sure = mean(strengths(product, text, mode)[:1] == ["strong"] for text in blurbs)
    modest = mean("strong" not in strengths(product, text, mode) for text in ABSENT)
    print(f"{mode}: a strong first hit for {sure:.2f} of {len(blurbs)} held-out blurbs,",
          f"and no strong hit for {modest:.2f} of {len(ABSENT)} requests for absent things")
