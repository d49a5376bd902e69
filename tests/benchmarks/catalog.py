"""Synthetic catalogs. Their text is random, so that caches help no more than on a real file."""

import random
import string
import unicodedata

from tests.support import make_record
from workbench import marc
from workbench.cjk.readings import readings
from workbench.tables import Dictionaries

# Beyond this many, records come round again under new 001s: building a million would outlast the benchmark.
DISTINCT = 20_000

TOPICS = ["Agriculture", "Architecture", "Banking", "Education", "Geology", "Labor", "Medicine", "Painting", "Women"]
PLACES = ["France", "Germany", "Ohio", "Mexico", "Italy", "Canada", "Texas", "England"]
CITIES = [("Pei-ching", "北京"), ("Shang-hai", "上海"), ("Tʻai-pei shih", "台北市"), ("Nan-ching", "南京")]
INSTRUMENTS = ["bassoon", "cello", "clarinet", "flute", "guitar", "harp", "horn", "oboe", "piano", "viola", "violin"]
NUMBER = b"bench000000000"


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

    def text(self, least, most):
        return " ".join(self.random.choices(self.words, k=self.random.randint(least, most))).capitalize()

    def chinese(self, least, most, joined=" "):
        characters, syllables = zip(
            *self.random.choices(self.characters, k=self.random.randint(least, most)), strict=True
        )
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
        return self.record([*self.western_fields(), *subjects], language="zxx", country="nyu", kind="cm")

    def wade_giles(self):
        surname, given, city = self.chinese(1, 1), self.chinese(2, 2, "-"), self.random.choice(CITIES)
        title, subtitle, press, series = (self.chinese(*lengths) for lengths in ((4, 10), (3, 8), (2, 4), (3, 6)))
        pairs = {
            "100 1#": (f"$a {surname[0]}, {given[0]}.", f"$a {surname[1]}{given[1]}."),
            "245 10": (
                f"$a {title[0]} : $b {subtitle[0].lower()} / $c {surname[0]} {given[0]} chu.",
                f"$a {title[1]} : $b {subtitle[1]} / $c {surname[1]}{given[1]}著.",
            ),
            "250 ##": ("$a Ti 1 pan.", "$a 第1版."),
            "260 ##": (
                f"$a {city[0]} : $b {press[0]} chʻu pan she, $c 1985.",
                f"$a {city[1]} : $b {press[1]}出版社, $c 1985.",
            ),
            "490 0#": (f"$a {series[0]} tsʻung shu", f"$a {series[1]}叢書"),
        }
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


def write_catalog(path, count, needing_work, to=marc.Format.SAME):
    """`needing_work` is the share of Wade-Giles and music records, in equal parts."""
    writer = Writer(seed=1)
    weights = [1 - needing_work, needing_work / 2, needing_work / 2]
    kinds = writer.random.choices([writer.book, writer.wade_giles, writer.score], weights, k=min(count, DISTINCT))
    records = [marc.encode(kind(), None, to).data for kind in kinds]
    with path.open("wb") as file:
        for number in range(count):
            file.write(records[number % len(records)].replace(NUMBER, b"bench%09d" % number))
    return path
