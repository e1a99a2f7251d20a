"""Seeded damage to filings and to bytes."""

import copy
from decimal import Decimal

ODD_VALUES = [
    *(
        None,
        True,
        False,
        "",
        " ",
        "text",
        "12",
        "1.234",
        "5%",
        "31.12.2009",
        "0001-01-01",
        "\ud800",
    ),
    *([], {}, [[]], [None], [{}], {"a": 1}, 0, 0, 1, -1, 2, 2100, 10**23, -(10**23)),
    *map(Decimal, ("0.5", "1e-39", "1e99999", "0e99999", "-0.999999")),
]


def _places(value):
    if isinstance(value, dict | list):
        for key in list(value) if isinstance(value, dict) else range(len(value)):
            if key not in ("methodology", "metadata"):
                yield value, key
                yield from _places(value[key])


def mutated(filing, random):
    """The filing with one value replaced, removed, repeated or put under another key."""
    holder, key = random.choice(list(_places(filing)))
    action = random.random()
    if action < 0.75:
        holder[key] = copy.deepcopy(random.choice(ODD_VALUES))
    elif action < 0.9:
        del holder[key]
    elif isinstance(holder, list):
        holder.append(copy.deepcopy(holder[key]))
    else:
        holder[key[:-1]] = holder.pop(key)
    return filing


def damaged(content, random):
    """The bytes with a piece overwritten, cut out, repeated or cut off."""
    start = random.randrange(len(content))
    end = start + random.choice([0, 1, 2, 20, 300])
    noise = bytes(random.choices(b'{}[]",:\\-e.0 \n\x00\xff\xfe\xc3', k=random.randint(1, 4)))
    return random.choice(
        [
            content[:start] + noise + content[end:],
            content[:start] + content[end:],
            content[:end] + content[start:],
            content[:start],
        ]
    )
