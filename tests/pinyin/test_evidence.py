"""What the rest of the record and its 880s decide."""

import pytest

from tests.pinyin.converting import PINYIN, WADE_GILES, Run, converted, english


def paired(line, script, *others, run=Run, **options):
    tag, code = line[:3], line[8]
    return run(f"{line[:6]} $6 880-01{line[6:]}", f"880 {line[4:6]} $6 {tag}-01 ${code} {script}", *others, **options)


COMMON = ["700 1# $a Juan, Ping.", "250 ## $a Ti 1 pan.", "440 #0 $a Tang tai wen hua", "700 1# $a Li, Wen-hua."]


@pytest.mark.parametrize("line", COMMON)
def test_common_syllables_follow_the_record(line):
    tag, name = line[:3], "100 1# $a Li, Hsiao-ming."
    pinyin, wade_giles, unknown = Run(line, *PINYIN), Run(line, name, *WADE_GILES), Run(line)
    assert (wade_giles.status, wade_giles.proposal(tag).level) == ("c", "certain")
    assert (unknown.status, unknown.text(tag)) == ("r", line[10:])
    # Among pinyin these read far better as Wade-Giles, so they are leftovers.
    assert (pinyin.status, pinyin.text(tag)) == ("r", line[10:])
    assert pinyin.proposal(tag).after == wade_giles.proposal(tag).after


@pytest.mark.parametrize("line", ["700 1# $a Chen, Ping.", "440 #0 $a Tai ping tian guo", "740 0# $a Chu ci."])
def test_what_reads_as_well_in_pinyin_stays_in_a_pinyin_record(line):
    run = Run(line, *PINYIN)
    assert (run.status, run.outcome.proposals) == ("n", ())


def test_strict_converts_a_name_whatever_the_record():
    assert converted("700 1# $a Juan, Ping.", *PINYIN, strict=True) == "Ruan, Bing."


def test_in_a_half_converted_record_the_field_decides():
    run = Run("245 10 $a Chu fu / $c Lu Hsün chu.", "260 ## $a Shanghai : $b Tang ge", "700 1# $a Chang, Min.")
    assert (run.text("245"), run.text("260")) == ("Zhu fu / $c Lu Xun zhu.", "Shanghai : $b Tang ge")
    assert run.notes == "700-a /"


def test_converted_headings_put_the_other_headings_in_doubt():
    run = Run(*WADE_GILES, "100 1# $a Zhang, Xiaoming.", "700 1# $a Chang, Min.", "250 ## $a Ti 1 pan.")
    assert (run.text("250"), run.notes) == ("Di 1 ban.", "700-a /")


@pytest.mark.parametrize(
    "line",
    [
        "246 3# $a Chang cheng",
        "500 ## $a Cover title also in pinyin: Tang ren pai.",
        "500 ## $a Title in pinyin: Pai chang.",
        "500 ## $a Reprinted to mark a centenary; no index. I",
        "500 ## $a Issued Jan. 1990-Jun. 1991.",
        "651 #0 $a Tai Lake (China)",
        "740 0# $a Changcheng.",
    ],
)
def test_pinyin_and_english_in_a_wade_giles_record_raise_nothing(line):
    assert not Run("245 10 $a Ch'ang ch'eng shih hua.", line).raised(line[:3])


def test_a_variant_title_that_repeats_the_title_converts_and_another_is_asked():
    run = Run("245 10 $a Hsin pien Chu fu / $c Lü Pʻing pien.", "246 30 $a Chu fu", "740 0# $a Pai chang.")
    assert (run.text("246"), run.notes) == ("Zhu fu", "740-a MXT /")


def test_english_noise_is_not_sent_to_review():
    line = "500 ## $a A guide to the collection."
    assert Run(line, *WADE_GILES, strict=True).status == "r"
    assert Run(line, *WADE_GILES).status == "c"


def test_the_role_after_a_western_or_pinyin_name_converts():
    assert converted("245 10 $a Lao-tzu shuo / $c Brian Bruya i.") == "Laozi shuo / $c Brian Bruya yi."
    run = Run("245 10 $a Tuan p'ien hsiao shuo / $c Shen Congwen chu ; Li Hsiao-ming i.", WADE_GILES[1])
    assert run.outcome.proposals[1].after == "Shen Congwen zhu ; Li Xiaoming yi."


def test_english_generic_terms_do_not_make_a_place_mixed():
    assert converted("651 #0 $a Hsiao-ku Mountain Region (China)") == "Xiaogu Mountain Region (China)"


def test_the_880_makes_common_syllables_certain():
    proposal = paired("245 10 $a Tang shih.", "党史.").proposal("245")
    assert (proposal.level, proposal.after) == ("certain", "Dang shi.")
    assert proposal.reason.startswith("880 reads 党 as dang")
    assert paired("245 10 $a Tang fang.", "党方.").text("245") == "Dang fang."


def test_the_880_blocks_what_is_pinyin_already():
    assert not paired("700 1# $a Chen, Ping.", "陳平.", *WADE_GILES).raised("700")


@pytest.mark.parametrize(
    ("roman", "script", "expected"),
    [
        ("Lo-shan ti k'uai lo", "樂山的快樂", "Leshan de kuai le"),
        ("Lo-yang chi", "洛阳记", "Luoyang ji"),
        ("Shan-hsi t'ung shih", "陝西通史", "Shaanxi tong shi"),
        ("Shan-hsi t'ung shih", "山西　通史", "Shanxi tong shi"),
        ("Jen min wen hsüeh 30 nien", "人氱文学三十年", "Ren min wen xue 30 nian"),
        ("Windows to mei t'i I chih nan", "Windows多媒体I指南", "Windows duo mei ti I zhi nan"),
        ("Shen Congwen tuan p'ien hsiao shuo", "沈从文短篇小说", "Shen Congwen duan pian xiao shuo"),
        ("Lu Hsün ti ch'ü wei", "鲁迅的趣味", "Lu Xun de qu wei"),
    ],
)
def test_the_880_settles(roman, script, expected):
    run = paired(f"245 10 $a {roman}", script)
    assert (run.text("245"), run.status) == (expected, "c")
    assert run.text("880") == script


@pytest.mark.parametrize(
    ("roman", "script", "pinyin"),
    [
        ("Tang shih hsüan", "唐诗选", "Tang shi xuan"),
        ("Ching tai wen hsüeh", "清代文学", "Qing dai wen xue"),
        ("Chung-hua shu chu", "中华书局", "Zhonghua shu ju"),
    ],
)
def test_the_880_restores_a_lost_mark(roman, script, pinyin):
    run = paired(f"245 10 $a {roman}", script)
    assert (run.text("245"), run.status) == (pinyin, "c")


def test_the_880_is_read_as_words():
    assert paired("245 10 $a Po jo wen hsüeh", "般若文學").text("245") == "Bo re wen xue"
    assert paired("245 10 $a Chang cheng shih hua", "长城史话").text("245") == "Chang cheng shi hua"
    assert paired("245 10 $a Hsiao chang shou tsʻe", "校长手册").text("245") == "Xiao zhang shou ce"


def test_the_particle_is_listed_for_a_look_and_other_uses_stay_di():
    proposal = paired("245 10 $a Hsüeh hsi ti mu ti", "学习的目的").proposal("245")
    assert (proposal.level, proposal.after) == ("check", "Xue xi de mu di")
    assert converted("245 10 $a Hsüeh hsi ti mu ti") == "Xue xi di mu di"


@pytest.mark.parametrize(
    ("roman", "script", "first", "second"),
    [
        ("Mei-kou ching chi shih", "美國經濟史", "Meiguo jing ji shi", "Meigou jing ji shi"),
        ("Ching chi hsüeh yüan li", "经齐学原马", "Jing ji xue yuan li", None),
    ],
)
def test_a_syllable_that_its_character_does_not_fit_is_asked(roman, script, first, second):
    run = paired(f"245 10 $a {roman}", script, WADE_GILES[1])
    proposal = run.proposal("245")
    assert (run.text("245"), proposal.rule, proposal.after) == (roman, "880 differs", first)
    assert second is None or second in proposal.alternatives


def test_an_880_changes_nothing_unattended_in_a_pinyin_record():
    run = paired("740 0# $a Tang fang", "党方", *PINYIN)
    assert (run.text("740"), run.proposal("740").after) == ("Tang fang", "Dang fang")
    run = paired("250 ## $a Ti 1 pan.", "第1版.", *PINYIN)
    assert (run.text("250"), run.proposal("250").after) == ("Ti 1 pan.", "Di 1 ban.")


def test_an_880_without_its_link_still_serves():
    assert converted("245 10 $a Shan-hsi t'ung shih.", "880 10 $6 245-00 $a 陕西通史.") == "Shaanxi tong shi."


@pytest.mark.parametrize(("roman", "script"), [("Yoshida Hajime cho.", "吉田元著."), ("Che 1-p'an.", "제1판.")])
def test_japanese_and_korean_in_a_record_coded_chinese_stay(roman, script):
    assert paired(f"250 ## $a {roman}", script).text("250") == roman


def test_characters_read_in_another_language_block_a_non_chinese_record():
    assert not paired("730 0# $a Hsin chung shih.", "日本語.", run=english).outcome.selected


def test_without_an_880_a_person_chooses_the_province():
    proposal = Run("245 10 $a Shan-hsi t'ung shih").proposal("245")
    assert (proposal.level, proposal.after, proposal.alternatives[0]) == (
        "review",
        "Shanxi tong shi",
        "Shaanxi tong shi",
    )


@pytest.mark.parametrize("hint", ["043 ## $a a-cc-ss", "260 ## $a Hsi-an"])
def test_a_code_or_city_chooses_the_province_for_a_look(hint):
    proposal = Run("245 10 $a Shan-hsi t'ung shih", hint).proposal("245")
    assert (proposal.level, proposal.after) == ("check", "Shaanxi tong shi")


@pytest.mark.parametrize(
    "line",
    [
        "245 10 $a Policy / $c Kuang-sheng Liao.",
        "245 10 $a Policy / $c Lin Yü-t'ang.",
        "245 10 $a Tao te ching",
        "260 ## $a Pei-ching : $b Foreign Languages Press",
        "505 0# $a Policy / Tsan-Kuo Chang.",
        "710 2# $a Chung Hsing Hsin Wen.",
        "710 2# $a Chung yang yen chiu yüan. $0 n123",
        "651 #0 $a Peking (China) $1 http://example.org/1",
        "650 #0 $a Temples $z Thailand $z Chiang-saen-hsi $z Chung-hsing.",
    ],
)
def test_own_spellings_in_a_non_chinese_record_never_change_unattended(line):
    run = english(line, "730 0# $a Wen hsüeh shih.")
    assert (run.text(line[:3]), run.text("730"), run.status) == (line[10:], "Wen xue shi.", "r")


def test_an_own_spelling_in_english_text_needs_no_question():
    run = english("245 10 $a Policy / $c by Kuang-sheng Liao.", "730 0# $a Wen hsüeh shih.")
    assert (run.raised("245"), run.status) == (False, "c")


@pytest.mark.parametrize(
    ("line", "others"),
    [
        ("700 1# $a Hsia, Tao-tai.", PINYIN),
        ("246 3# $a Tao te ching", PINYIN),
        ("700 1# $a Hsia, Tao-tai. $0 n123", WADE_GILES),
        ("246 1# $i Title in Wade-Giles: $a Hsin wen hsüeh", WADE_GILES),
        ("651 #0 $a Peking (China)", PINYIN),
    ],
)
def test_wade_giles_that_may_be_meant_in_a_chinese_record(line, others):
    run = Run(line, *others)
    assert (run.text(line[:3]), run.status) == (line[10:], "r")


def test_chinese_order_is_not_western_order():
    assert converted("245 10 $a Shih chi / $c Ssu-ma Ch'ien.") == "Shi ji / $c Sima Qian."


def test_a_name_in_an_english_title_stays():
    run = Run("245 10 $a Tu Fu shih hsüan = $b Tu Fu : selected poems", "246 31 $a Po Chü-i : $b selected poems")
    assert run.text("245") == "Du Fu shi xuan = $b Tu Fu : selected poems"
    assert (run.text("246"), run.notes) == ("Po Chü-i : $b selected poems", "246-a /")


def test_letters_and_acronyms_do_not_make_romanized_text_mixed():
    assert converted("505 0# $a I. Ta hsüeh -- BASIC yü yen") == "I. Da xue -- BASIC yu yan"


def test_a_too_common_syllable_counts_inside_a_chinese_phrase():
    assert converted("245 10 $a Hung lou meng.") == "Hong lou meng."


def test_common_syllables_in_a_romanized_non_chinese_record_are_asked():
    run = Run("041 0# $a chijpn", *WADE_GILES, "250 ## $a Ti 1 pan.")
    assert (run.text("250"), run.proposal("250").after) == ("Ti 1 pan.", "Di 1 ban.")


@pytest.mark.parametrize(
    ("roman", "script", "level"),
    [
        ("Ku tai hsiao shuo", "古代小说", "certain"),
        ("Gu dai hsiao shuo", "古代小说", "review"),
        ("Wang Hsiao-ming", "王小明", "review"),
    ],
)
def test_among_pinyin_only_a_whole_phrase_converts_unattended(roman, script, level):
    assert paired(f"490 0# $a {roman}", script, *PINYIN).proposal("490").level == level


def test_a_name_with_a_converted_title_is_asked():
    assert Run(*WADE_GILES, "700 12 $a Chu, Mu. $t Shi wen lei ju xin ji.").notes == "700-a /"


@pytest.mark.parametrize("script", ["ちゅう ちん", "주진"])
def test_an_880_in_kana_or_hangul_protects_a_name(script):
    assert converted("700 1# $a Chu, Ching.", *WADE_GILES) == "Zhu, Jing."
    assert not paired("700 1# $a Chu, Ching.", script, *WADE_GILES).raised("700")


def test_a_heading_in_pinyin_is_evidence_about_the_other_headings():
    name = "700 1# $a Chang, Min."
    assert converted(name, *WADE_GILES, "100 1# $a Li, Hsiao-ming.") == "Zhang, Min."
    assert converted(name, *WADE_GILES, "100 1# $a Li, Xiaoming.") == "Chang, Min."
