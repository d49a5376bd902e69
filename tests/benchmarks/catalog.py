"""Synthetic catalogs, shaped like real ones.

Titles and forenames are random, so no cache helps with them. Characters, surnames, publishers and series recur by
Zipf's law. Sizes, numbers of fields and the shares of subtitles and series are about those of public records.
"""

import random
import string
import unicodedata
from itertools import accumulate, cycle, islice

from tests.support import make_record
from workbench import marc
from workbench.chinese.readings import readings
from workbench.tables import Dictionaries

# Beyond this many, ordinary books come round again under new 001s: building a million would outlast the benchmark.
# They are not parsed, so no cache knows them again. Every record that needs work is new.
BOOKS = 20_000

TOPICS = ["Agriculture", "Architecture", "Banking", "Education", "Geology", "Labor", "Medicine", "Painting", "Women"]
PLACES = ["France", "Germany", "Ohio", "Mexico", "Italy", "Canada", "Texas", "England"]
CITIES = [("Pei-ching", "北京"), ("Shang-hai", "上海"), ("Tʻai-pei shih", "台北市"), ("Nan-ching", "南京")]
INSTRUMENTS = ["bassoon", "cello", "clarinet", "flute", "guitar", "harp", "horn", "oboe", "piano", "viola", "violin"]
NUMBER = b"bench000000000"
GENERAL, ALL_NEED_WORK, ALL_WADE_GILES = (90, 5, 5), (0, 50, 50), (0, 100, 0)


class Writer:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.words = ["".join(self.random.choices(string.ascii_lowercase, k=3 + n % 8)) for n in range(20_000)]
        rows = Dictionaries().rows("pinyin/syllables")
        spelled = {row.cells["pinyin"]: row.cells["wade_giles"].replace("'", "ʻ") for row in rows}
        # The commonest 3,755 characters of GB 2312, less the few that MARC-8 lacks.
        common = bytes(b for high in range(0xB0, 0xD7) for low in range(0xA1, 0xFF) for b in (high, low))
        self.characters = [
            (character, unicodedata.normalize("NFD", spelled[readings(character)[0]]))
            for character in common.decode("gb2312")
            if readings(character)[0] in spelled
        ]
        self.random.shuffle(self.characters)
        self.zipf = list(accumulate(1 / rank for rank in range(1, len(self.characters) + 1)))
        self.surnames = [self.chinese(1, 1) for _ in range(400)]
        self.presses = [self.chinese(2, 4) for _ in range(1000)]
        self.series = [self.chinese(3, 6) for _ in range(3000)]

    def recurring(self, choices, count=1):
        return self.random.choices(choices, cum_weights=self.zipf[: len(choices)], k=count)

    def text(self, least, most):
        return " ".join(self.random.choices(self.words, k=self.random.randint(least, most))).capitalize()

    def chinese(self, least, most, joined=" "):
        characters, syllables = zip(*self.recurring(self.characters, self.random.randint(least, most)), strict=True)
        roman = joined.join(syllables)
        return roman[0].upper() + roman[1:], "".join(characters)

    def common_fields(self):
        number, year = self.random.randrange(10**8), self.random.randint(1950, 1999)
        return [
            f"001 {NUMBER.decode()}",
            f"005 {year}0101120000.0",
            f"010 ## $a {number:08}",
            f"020 ## $a 08{number:08} $q (pbk.)",
            f"035 ## $a (OCoLC){number}",
            "040 ## $a XXX $b eng $c XXX",
            f"050 00 $a PN{number % 9999} $b .A{number % 97} {year}",
            f"300 ## $a {number % 600} pages : $b illustrations ; $c 24 cm",
            "336 ## $a text $b txt $2 rdacontent",
            "337 ## $a unmediated $b n $2 rdamedia",
            "338 ## $a volume $b nc $2 rdacarrier",
            f"949 ## $a {self.text(2, 4)} $i 3{number:013} $l stacks",
        ]

    def western_fields(self):
        return [
            f"100 1# $a {self.text(1, 1)}, {self.text(1, 1)}e\u0301, $d 19{self.random.randint(10, 60)}-",
            f"245 10 $a {self.text(2, 7)} : $b {self.text(3, 9)} / $c {self.text(2, 5)}.",
            f"260 ## $a {self.text(1, 2)} : $b {self.text(2, 3)}, $c 1990.",
            f"500 ## $a {self.text(4, 14)}.",
            f"710 2# $a {self.text(2, 5)}.",
            *(f"700 1# $a {self.text(1, 1)}, {self.text(1, 1)}." for _ in range(self.random.randint(0, 4))),
            *(f"9{n}0 ## $a {self.text(1, 1)} $b {self.text(1, 1)}" for n in range(4)),
        ]

    def book(self):
        subjects = [
            f"650 #0 $a {topic} $z {self.random.choice(PLACES)} $x History." for topic in self.random.sample(TOPICS, 3)
        ]
        notes = ["504 ## $a Includes bibliographical references and index.", f"520 ## $a {self.text(10, 70)}."]
        return self.record([*self.western_fields(), *subjects, *notes], language="eng", country="nyu")

    def score(self):
        three = sorted(self.random.sample(INSTRUMENTS, 3))
        headings = [f"Trios ({', '.join(three).capitalize()})", f"Sonatas ({three[0].capitalize()} and {three[1]})"]
        subjects = [f"650 #0 $a {heading} $v Scores and parts." for heading in headings]
        notes = [f"505 0# $a {self.text(10, 50)}.", f"028 22 $a {self.text(1, 1)} $b {self.text(1, 2)}"]
        return self.record([*self.western_fields(), *subjects, *notes], language="zxx", country="nyu", kind="cm")

    def name(self):
        """As a heading, in direct order, and in characters."""
        (surname,), given = self.recurring(self.surnames), self.chinese(1 + (self.random.random() < 0.8), 2, "-")
        return f"{surname[0]}, {given[0]}", f"{surname[0]} {given[0]}", surname[1] + given[1]

    def wade_giles(self):
        heading, author, script = self.name()
        title, city, (press,) = self.chinese(4, 10), self.random.choice(CITIES), self.recurring(self.presses)
        if self.random.random() < 0.3:
            subtitle = self.chinese(3, 8)
            title = f"{title[0]} : $b {subtitle[0].lower()}", f"{title[1]} : $b {subtitle[1]}"
        pairs = {
            "100 1#": (f"$a {heading}.", f"$a {script}."),
            "245 10": (f"$a {title[0]} / $c {author} chu.", f"$a {title[1]} / $c {script}著."),
            "250 ##": ("$a Ti 1 pan.", "$a 第1版."),
            "260 ##": (
                f"$a {city[0]} : $b {press[0]} chʻu pan she, $c 1985.",
                f"$a {city[1]} : $b {press[1]}出版社, $c 1985.",
            ),
        }
        if self.random.random() < 0.5:
            (series,) = self.recurring(self.series)
            pairs["490 0#"] = (f"$a {series[0]} tsʻung shu", f"$a {series[1]}叢書")
        if self.random.random() < 0.4:
            heading, _, script = self.name()
            pairs["700 1#"] = (f"$a {heading}.", f"$a {script}.")
        lines = [f"650 #0 $a {self.random.choice(TOPICS)} $z China $z Hopeh Province.", "500 ## $a Includes index."]
        if self.random.random() < 0.2:
            lines.append(f"500 ## $a Reprinted from the {self.chinese(4, 6)[0]} edition.")
        has_script = self.random.random() < 0.7
        for link, (head, (roman, script)) in enumerate(pairs.items(), 1):
            if has_script:
                lines += [
                    f"{head} $6 880-0{link} {roman}",
                    f"880 {head[4:]} $6 {head[:3]}-0{link}/{{dollar}}1 {script}",
                ]
            else:
                lines.append(f"{head} {roman}")
        return self.record(lines)

    def record(self, lines, **codes):
        return marc.from_record(
            make_record(*sorted([*self.common_fields(), *lines], key=lambda line: line[:3]), **codes)
        )


def write_catalog(path, count, weights, to=marc.Format.SAME):
    """`weights` are the shares of ordinary books, Wade-Giles records and scores."""
    writer = Writer(seed=1)

    def endless(kind):
        while True:
            yield marc.encode(kind(), None, to).data

    supplies = [cycle(islice(endless(writer.book), BOOKS)), endless(writer.wade_giles), endless(writer.score)]
    with path.open("wb") as file:
        for number, supply in enumerate(writer.random.choices(supplies, weights, k=count)):
            file.write(next(supply).replace(NUMBER, b"bench%09d" % number))
    return path
