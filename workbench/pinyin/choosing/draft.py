"""A draft is a subfield's pinyin as it stands, with the spots at which a reviewer can pick something else."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Self

from workbench.normalization import normalize_accents
from workbench.pinyin import thresholds
from workbench.pinyin.choosing.candidates import Candidates, Fixed, Option
from workbench.pinyin.choosing.placement import Placed, place
from workbench.pinyin.text.edits import Edit, Extent, apply_edits

_LEAST_SHARE_OFFERED = 0.01  # of the weight of a passage's best reading; a less likely one is only chosen by syllable


class Spot(NamedTuple):
    """A spot is a syllable that has several readings, or some words that can be written in several ways."""

    original: Extent
    current: Extent  # in the draft's text
    passage: int  # its index among the draft's passages
    syllable: int | None  # its index in that passage, or None if the choice is of a way to write
    written: str | None  # the option that the text has, if it has any
    is_doubtful: bool = False

    @property
    def order(self) -> tuple[int, bool]:
        """Return a key that sorts spots and names one in every draft. A way to write comes after its syllables."""
        return self.original.end, self.syllable is None


@dataclass(frozen=True, eq=False)
class Draft:
    """The text may come from anywhere, such as an earlier release. A pick rewrites only the words that it affects."""

    original: str
    passages: Sequence[Candidates]
    is_decomposed: bool
    text: str
    decided_words: Sequence[Extent] = ()  # words of the original that were decided elsewhere, and so are not in doubt
    fixed: Mapping[int, Fixed] = field(default_factory=dict)  # by passage: what was picked or passed over
    picked: frozenset[tuple[int, int]] = frozenset()  # the passage and index of each syllable that was picked
    ways: Mapping[Extent, int] = field(default_factory=dict)  # which way was picked for some words of the original

    @cached_property
    def spots(self) -> list[Spot]:
        spots = [spot for at in range(len(self.passages)) for spot in (*self._syllables(at), *self._spans(at))]
        return sorted(spots, key=lambda spot: spot.order)

    @property
    def doubts(self) -> list[Spot]:
        return [spot for spot in self.spots if spot.is_doubtful]

    def neighbour(self, spot: Spot, step: int) -> Spot:
        """Return the next or previous spot, doubtful or not, or this one if it is the last."""
        return self.spots[min(max(self.spots.index(spot) + step, 0), len(self.spots) - 1)]

    def spot_near(self, order: tuple[int, bool]) -> Spot | None:
        """Return the first spot that does not come before this place in the order, or else the last."""
        return next((spot for spot in self.spots if spot.order >= order), self.spots[-1] if self.spots else None)

    def after_pick(self, spot: Spot) -> Spot | None:
        """Return where a reviewer goes who has picked at that spot: on to the next doubt, if one lies ahead."""
        return next((doubt for doubt in self.doubts if doubt.order > spot.order), self.spot_near(spot.order))

    def options(self, spot: Spot) -> list[Option]:
        """Return all that can be picked at a spot, the likeliest first."""
        if spot.syllable is None:
            return self._ways_to_write(spot.passage)[spot.original]
        return self.passages[spot.passage].options(spot.syllable, self._fixed_in(spot.passage))

    def other_texts(self) -> Iterator[str]:
        """Yield the text with one of its doubtful passages read in another way, the likeliest first."""
        others = []
        for at, passage in enumerate(self.passages):
            if passage.is_asked and passage.has_syllables:
                readings, current = passage.ranked(self._fixed_in(at)), self._reading(at)
                best = max(weight for _, weight in readings) or 1.0
                others += [(weight / best, at, sounds) for sounds, weight in readings if sounds != current]
        for share, at, sounds in sorted(others, key=lambda other: -other[0]):
            if share >= _LEAST_SHARE_OFFERED:
                yield self._read_as(at, sounds).text

    def pick(self, spot: Spot, number: int) -> Self:
        """Return the draft with the option at that index. Earlier picks stay, and what follows is ranked again."""
        text = self.options(spot)[number].text
        if spot.syllable is None:
            return replace(self._rewritten([Edit(*spot.current, text)]), ways={**self.ways, spot.original: number})
        at = spot.passage
        # The reviewer has read as far as this syllable, so nothing before it may change behind their back.
        fixed = dict(enumerate(self._reading(at)[: spot.syllable])) | self._decided_in(at)
        fixed |= {index: sound for index, sound in self.fixed.get(at, {}).items() if (at, index) in self.picked}
        fixed[spot.syllable] = text
        sounds = self.passages[at].ranked(fixed)[0].sounds
        draft = self._read_as(at, sounds, [] if text == spot.written else [spot.original])
        draft = replace(draft, fixed={**self.fixed, at: fixed}, picked=self.picked | {(at, spot.syllable)})
        return draft._with_picked_ways(at)

    def with_text(self, text: str) -> Self:
        """Return a draft of another text for the same subfield, in which nothing has been picked."""
        return replace(self, text=text, fixed={}, picked=frozenset(), ways={})

    @cached_property
    def _placed(self) -> list[list[Placed]]:
        """Return where the text has each piece of each passage."""
        pieces = sorted(piece for passage in self.passages for piece in passage.pieces)
        placed = dict(zip(pieces, place(self.original, pieces, self.text), strict=True))
        return [[placed[piece] for piece in passage.pieces] for passage in self.passages]

    def _reading(self, at: int) -> list[str]:
        """Return a passage's sounds as the text has them. One that the text lacks is taken to be the likeliest."""
        pairs = zip(self.passages[at].pieces, self._placed[at], strict=True)
        return [placed.form or piece.forms[0] for piece, placed in pairs]

    def _read_as(self, at: int, sounds: Sequence[str], also_rewritten: Sequence[Extent] = ()) -> Self:
        """Return the draft with another reading of a passage. Only the words that differ are written again."""
        before, after = (self.passages[at].spellings(reading)[0].edits for reading in (self._reading(at), sounds))
        spans = _spans_that_differ(before, after, also_rewritten)
        return self._rewritten(Edit(*self._in_text(at, span), self._written(span, after)) for span in spans)

    def _fixed_in(self, at: int) -> Fixed:
        return {**self._decided_in(at), **self.fixed.get(at, {})}

    def _decided_in(self, at: int) -> dict[int, str]:
        """Return the sounds that the text has for a passage's syllables in the decided words, by their indexes."""
        pairs = enumerate(zip(self.passages[at].pieces, self._placed[at], strict=True))
        return {
            index: placed.form for index, (piece, placed) in pairs if placed.form and self._is_decided(piece.original)
        }

    def _is_decided(self, span: Extent) -> bool:
        return any(start <= span.start and span.end <= end for start, end in self.decided_words)

    def _syllables(self, at: int) -> Iterator[Spot]:
        passage, fixed = self.passages[at], self._fixed_in(at)
        spots = [
            Spot(piece.original, placed.extent, at, index, placed.form)
            for index, (piece, placed) in enumerate(zip(passage.pieces, self._placed[at], strict=True))
            if passage.has_syllables and len(piece.forms) > 1
        ]
        chances = {
            spot: passage.likelihoods(spot.syllable, fixed).get(spot.written or "", 0.0)
            for spot in spots
            if passage.is_asked and spot.syllable is not None and spot.syllable not in fixed
        }
        # If every syllable is fairly sure, the question was raised by the least sure of them.
        least = min(chances.values(), default=1.0)
        reason_to_ask = least if not fixed and least < thresholds.SURE_SYLLABLE else None
        for spot in spots:
            chance = chances.get(spot, 1.0)
            yield spot._replace(is_doubtful=chance < thresholds.DOUBTFUL_SYLLABLE or chance == reason_to_ask)

    def _spans(self, at: int) -> Iterator[Spot]:
        for span, options in self._ways_to_write(at).items():
            current = self._in_text(at, span)
            written = next((option.text for option in options if option.text == current.of(self.text)), None)
            is_open = self.passages[at].is_asked and span not in self.ways and not self._is_decided(span)
            yield Spot(
                span, current, at, None, written, is_open and options[0].likelihood < thresholds.DOUBTFUL_SYLLABLE
            )

    def _ways_to_write(self, at: int) -> dict[Extent, list[Option]]:
        """Return each span of the original that the passage's present reading can be written in several ways."""
        (best, weight), *others = self.passages[at].spellings(self._reading(at))
        spans = _joined(span for other in others for span in _spans_that_differ(best, other.edits))
        ways = {}
        for span in spans:
            weights = {self._written(span, best): weight}
            for other in others:
                weights.setdefault(self._written(span, other.edits), other.weight)
            if len(weights) > 1:
                ways[span] = [Option(text, share / sum(weights.values())) for text, share in weights.items()]
        return ways

    def _with_picked_ways(self, at: int) -> Self:
        """Return the draft with a passage's words divided again as was picked, whatever their sounds are now."""
        edits = [
            Edit(*self._in_text(at, span), options[self.ways[span]].text)
            for span, options in self._ways_to_write(at).items()
            if self.ways.get(span, len(options)) < len(options)
        ]
        return self._rewritten(edits) if edits else self

    def _rewritten(self, edits: Iterable[Edit]) -> Self:
        return replace(self, text=apply_edits(self.text, edits))

    def _written(self, span: Extent, edits: Iterable[Edit]) -> str:
        """Return what the edits make of one span of the original."""
        within = [
            Edit(edit.start - span.start, edit.end - span.start, normalize_accents(edit.text, self.is_decomposed))
            for edit in edits
            if span.start <= edit.start and edit.end <= span.end
        ]
        return apply_edits(span.of(self.original), within)

    def _in_text(self, at: int, span: Extent) -> Extent:
        """Return where the text has a span of the original."""
        pairs = zip(self.passages[at].pieces, self._placed[at], strict=True)
        inside = [placed.extent for (extent, _), placed in pairs if extent.start < span.end and span.start < extent.end]
        return Extent(inside[0].start, inside[-1].end)


def _spans_that_differ(one: Sequence[Edit], other: Sequence[Edit], more: Sequence[Extent] = ()) -> list[Extent]:
    """Return the spans of the original that two spellings write differently, and `more`, widened to whole edits."""
    differing = [*(Extent(edit.start, edit.end) for edit in set(one) ^ set(other)), *more]
    whole = _joined([*differing, *(Extent(edit.start, edit.end) for edit in (*one, *other))])
    return [span for span in whole if any(span.start <= start < span.end for start, _ in differing)]


def _joined(spans: Iterable[Extent]) -> list[Extent]:
    """Return the spans in order, with those that overlap made one."""
    joined: list[Extent] = []
    for span in sorted(spans):
        if joined and span.start < joined[-1].end:
            joined[-1] = Extent(joined[-1].start, max(span.end, joined[-1].end))
        else:
            joined.append(span)
    return joined
