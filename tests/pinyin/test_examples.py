"""The examples of the bibliographic specification's 4.3.1."""

import pytest

from tests.pinyin.converting import WADE_GILES, Run, converted

pytestmark = pytest.mark.parametrize("strict", [True, False])


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("651 #0 $a K'o-tzu-le-su K'o-erh-k'o-tzu tzu chih chou", "Kezilesu Ke'erkezi Zizhizhou"),
        ("100 1# $a Ch'en, Chin-an", "Chen, Jin'an"),
        ("100 1# $a Ch'en, Shan-ang", "Chen, Shan'ang"),
        ("100 1# $a Ch'en, Han-kuang, $d b. 1888", "Chen, Han'guang, $d b. 1888"),
        ("100 1# $a Wang, Yen-kuo", "Wang, Yan'guo"),
        ("100 1# $a Wang, Yen-keng", "Wang, Yan'geng"),
        ("245 10 $a Sun Chung-shan", "Sun Zhongshan"),
        ("260 ## $a Hu-ho-hao-t'e", "Huhehaote"),
        ("100 1# $a Ou-yang, Hsün", "Ouyang, Xun"),
        ("245 10 $a K'o-chia hua", "Kejia hua"),
        ("260 ## $a Kuang-chou shih", "Guangzhou Shi"),
        ("651 #0 $a Ts'ui-heng ts'un", "Cuiheng Cun"),
        ("110 1# $a Kan-nan Tsang tsu tzu chih chou", "Gannan Zangzu Zizhizhou"),
        ("245 10 $a Chung-hua jen min kung ho kuo", "Zhonghua Renmin Gongheguo"),
        (
            '100 10 $a Pa, Chin, $d 1905- $t "Sui hsiang lu" (Beijing, China)',
            'Ba, Jin, $d 1905- $t "Sui xiang lu" (Beijing, China)',
        ),
        ("260 ## $c Kuang-hsü chi ch'ou [1889]", "Guangxu ji chou [1889]"),
        ("651 #0 $a Ch'i-hsien (Henan Sheng, China)", "Qi Xian (Henan Sheng, China)"),
        # The specification misprints this as Sangxiung, and the last as "zhu chih hsien" and "Miao zu".
        ("651 #0 $a Sang-hsiung ti ch'ü", "Sangxiong Diqu"),
        ("651 #0 $a Chu-chang-tzu ti ch'ü", "Zhuzhangzi Diqu"),
        ("651 #0 $a O-lun-ch'un tzu chih ch'i", "Elunchun Zizhiqi"),
        ("651 #0 $a Ao-men t'e pieh hsing cheng ch'ü", "Aomen Tebie Xingzhengqu"),
        ("651 #0 $a Kuo-lo Tsang tsu tzu chih chou (China)", "Guoluo Zangzu Zizhizhou (China)"),
        ("651 #0 $a Wan-hsien chuan ch'ü (China)", "Wanxian Zhuanqu (China)"),
        ("651 #0 $a Lu-ch'üan I tsu Miao tsu tzu chih hsien (China)", "Luquan Yizu Miaozu Zizhixian (China)"),
    ],
)
def test_example(line, expected, strict):
    assert converted(line, strict=strict) == expected


@pytest.mark.parametrize(
    ("text", "expected", "status"),
    [
        ("T'ang shih san pai shou", "Tang shi san bai shou", "c"),
        ("Poetry from the Tang to the Chin dynasties", None, "r"),
        ("edited by Charles Kao", None, "r"),
        ("/ Wang P'an chu = Tang shi san bai shou", "/ Wang Pan zhu = Tang shi san bai shou", "c"),
        ("Tangshi sanbaishou", None, "n"),
        ("The bird on my head / by David Seville", None, "n"),
    ],
)
def test_mixed_text_example(text, expected, status, strict):
    run = Run(f"245 10 $a {text}", strict=strict)
    assert (run.text("245"), run.status) == (expected or text, status)


def test_japanese_kan_and_korean_pan_stay(strict):
    def coded(language, line):
        heading = "730 0# $a Chung-kuo wen hsüeh ts'ung shu."
        return converted(line, heading, f"041 0# $a chi{language}", strict=strict)

    assert coded("jpn", "490 0# $a Wen hsüeh ts'ung shu ; $v ti 2-kan") == "Wen xue cong shu ; $v di 2-kan"
    assert coded("kor", "250 ## $a Hsiu ting hsin 3-p'an.") == "Xiu ding xin 3-p'an."
    assert converted("250 ## $a Hsiu ting hsin 3-p'an.", *WADE_GILES, strict=strict) == "Xiu ding xin 3-pan."
