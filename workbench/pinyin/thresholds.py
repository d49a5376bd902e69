"""These numbers govern how readings are weighed, and when one is certain.

A model chose them, and none was fitted by a program. Each group names the part of the accuracy run
(docs/accuracy-and-speed.md) that measures it, so run that part again after a change.
"""

# The share of the weight at which a reading is certain. Measured on clean and worn text.
CERTAIN = 0.99
CERTAIN_IN_WORN_TEXT = 0.98  # most worn text has rivals, and the word list overrates the rare words among them
CERTAIN_IN_WORN_NAME = 0.997  # names are more varied than their frequencies suggest
STAYS_WHERE_PINYIN_IS_EXPECTED = 0.9
WELL_KNOWN_PERSON = 3e-6  # the frequency of a name with about fifty mentions in the word list

# The odds that text which is valid in both systems is pinyin already. Measured on records with both systems.
SURELY_NOT, HARDLY, RARELY, SELDOM, SOMETIMES = 1e-5, 5e-4, 2e-3, 0.03, 0.3
NO_EVIDENCE = 1.0
OFTEN, MOSTLY, NEARLY_ALWAYS, SURELY = 3, 30, 100, 1e5
# The same odds where the text may be no Chinese at all. Measured on the records that need nothing.
UNIFORM_TITLE_IN_NON_CHINESE, NAME_IN_NON_CHINESE, PASSED_THROUGH_SUBFIELD = 2, 20, 1e4

# The chance that a syllable has lost its mark. Measured on worn text. Few values are used, so that facts recur.
LOST, DOUBTFUL, POSSIBLE, UNCONFIRMED, SLIP = 1.0, 0.05, 0.007, 1e-3, 2e-4
LOSS_IN_UNMARKED_NAME = 1e-3  # people leave out the marks of their own names
LOSS_IN_YUAN = 0.02  # the umlaut of yüan and yün is dropped more often than most
VARIANT_SPELLING = 0.1  # that a cataloger of Wade-Giles wrote yi for i, or suo for so
SECOND_SLIP_IN_WORD = 0.3
LEAST_SLIP = 5e-5  # a smaller weight is that of a wrong character in the 880
# The odds that a record which shows none of a mark has lost it, before its words are weighed.
WORN_IN_SOUND_FILE, WORN_IN_ANY_FILE, WORN_IN_MIXED_FILE, WORN_WITH_OTHER_MARK = 2e-4, 0.01, 0.1, 0.3

# The survey takes a mark for lost below these shares, which are half of those in sound text. Measured on worn text.
FEW_ASPIRATED, FEW_UMLAUTED = 0.15, 0.2
MANY_LOST_UMLAUTS = 0.15  # syllables such as hsueh, for each that has its umlaut

# Offers are ranked under these fixed assumptions, and not by the rest of the record, which conversion changes. So a
# question that is opened again has the same first offer. Measured by the first offers for worn text.
OFFER_ODDS_OF_PINYIN, OFFER_LOSS = 0.3, 0.02
LEAST_OFFERED = 1e-3  # of the weight of the first offer
SECOND_WAY = 0.2  # the weight of another way to divide or write the same reading, where the first has 1

# When a reviewer chooses by syllable, one that is less likely than the first of these is shown as doubtful, and none
# that is likelier than the second. Measured by the keys that worn text takes.
DOUBTFUL_SYLLABLE, SURE_SYLLABLE = 0.9, 0.999
PLAIN_WAY = 0.005  # the weight of words written one by one, where the rules would join or capitalize them
RULED_OUT_PICK = 1e-3  # the weight of a sound that is picked although the spelling or the 880 does not allow it

# By how much the reference multiplies the odds of a reading that it has. Measured on worn text with a reference.
IN_SAME_BOOK, OF_SAME_PERSON, IN_SAME_HEADING, OF_NAMESAKE = 3000, 1000, 100, 10
# With those odds, a reading is applied at the first of these weights, where our own best has 1. At the second it raises
# a question about a reading that was certain.
SETTLED_BY_REFERENCE, RAISED_BY_REFERENCE = 3, 0.05
AGAINST_OWN_880 = 1e-4  # the weight, before those odds, of a reading that the record's 880 rules out
STRAY_SHARE_OF_RECORDS = 0.005  # a reading that fewer of a heading's records have is a slip in the reference
# A reference record was converted without its marks if it has this many different syllables that could be aspirated,
# and none that is. So was a file in which less than this share has a mark; sound pinyin has 0.23 to 0.35.
UNASPIRATED_IN_DAMAGED_RECORD, MARKED_IN_DAMAGED_FILE, SYLLABLES_TO_JUDGE_FILE = 7, 0.1, 80
# A reading's weight is multiplied by this power of its probability by the reference's phrases, but by no less than this
# share of the best one's. Chosen on worn text, with unrelated records as reference.
PHRASES_EXPONENT, LEAST_BY_PHRASES = 0.4, 0.02
# These are added to the counts of phrases, for what the reference happens to lack.
UNSEEN_SYLLABLE, UNSEEN_CONTINUATION, GROWTH_OF_CONTINUATIONS = 3, 2, 0.75

# The chance that an earlier conversion damaged a syllable. Measured on text that was converted twice.
DAMAGE = 0.25
DAMAGE_BESIDE_COMMON_SYLLABLE = 0.02  # a second conversion leaves no common syllable as it was
# These multiply that chance. Authority work has repaired most names of people.
DAMAGE_BY_LOST_MARK, DAMAGE_IN_JOINED_NAME, DAMAGE_IN_PERSONAL_NAME = 0.08, 0.4, 0.04

# The weight of a syllable against the character opposite. Measured on worn text with 880s.
RARE_READING, AGAINST_THE_WORD, WRONG_CHARACTER = 0.01, 0.002, 1e-5
NEGLIGIBLE_READING, RULED_OUT_SYSTEM = 3e-5, 1e-6  # below these shares of the best, a choice is dropped

# The probabilities of words and names that the word list does not give. Measured on worn text and on worn places.
NAME_IN_RUNNING_TEXT, NAME_IN_STATEMENT = 0.01, 0.3  # that a person's name begins at a word
UNLISTED_NAME, KNOWN_NAME, LISTED_SURNAME, ANY_FORENAME_SYLLABLE = 0.003, 0.01, 0.005, 1e-4
OBSCURE_PERSON = 1e-6  # the rarest names in the word list are as likely to be its mistakes
WORD_BEFORE_NAME, NO_WORD = 0.05, 1e-8
LISTED_WORD, LEAST_SHARE_OF_UNLISTED_WORDS = 1e-3, 0.1
OTHER_SOUND, OTHER_SOUND_IN_LISTED_WORD = 1e-4, 1e4  # the weight of le for lo, where luo has 1
JURISDICTION_IN_HEADING, JURISDICTION_IN_TEXT = 2e-4, 2e-5
UNLISTED_JURISDICTION = 1e-3  # of those, so that a place which the gazetteer lacks is not taken for a slip, unasked
ANY_PLACE = 2e-6  # for each reading of an unlisted place's name, so that no rare word decides it
# The search keeps readings down to this share of the best: for a verdict, and for the offers of a question.
NARROW_SEARCH, WIDE_SEARCH = 5e-4, 1e-6

# The weight of each kind of keying error, where leaving out a hyphen has 1. Measured on synthetic keying errors.
SWAPPED_OR_DOUBLED_LETTER, ANY_WRONG_LETTER, STRAY_MARK = 0.3, 0.02, 2e-4
FOREIGN_WORD = 5e-5  # the chance of one at any point in Chinese text
KEYING_ERROR_AGAINST_PINYIN = 10  # how much better a word that is also joined pinyin must read as Wade-Giles

# A slip that makes another syllable is asked where the common word is this many times likelier. Measured on clean text.
AGAINST_STRAY_MARK, AGAINST_WRONG_LETTER = 100, 1000

# These probabilities make a word common enough to be meant by a slip, to be cited, or to settle a hyphen, and a place
# well known enough to be asked about without its hyphen. Measured on Wade-Giles as people wrote it.
COMMON_WORD, PLAIN_WORD, LONG_WORD, WELL_KNOWN_PLACE = 2e-5, 1e-6, 1e-5, 2e-5

# The likeness of two spellings of a name, out of 100. Two unrelated names in Wade-Giles seldom reach the first.
LIKE_NAME_IN_STATEMENT, LIKE_NAME_IN_AUTHORITY_FILE = 68, 88

# A decision spreads into a longer text from a phrase of this many syllables. Shorter ones recur by chance.
SHORTEST_REPEATED_PHRASE = 3
# It decides that text only if the rest is this likely to be right. tests/benchmarks/keys.py counts the misses.
REST_IS_SETTLED = 0.95
