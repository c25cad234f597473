"""Our samples of the public sets of orders, by the names of their files."""

from functools import partial
from typing import NamedTuple

from ..public_files import UnreadableError
from .cases import Case, read_order_file
from .formats import read_greycons, read_one_of_belovs, read_text

_BELOVS_FILE = "53NIRUPs"


class PublicSet(NamedTuple):
    seconds: float  # the time limit of the published row
    families: dict  # for each, what its names begin with, and how they go on


SETS = {
    "cutting": PublicSet(
        10,
        {
            "fiber": (
                "fiber",
                """06_5180 06_9080 07_9080 08_9080 09_9080 10_9080 11_9080 13a_9080 13b_9080 14_9080
                15_9080 16_9080 17_9080 18_9080 19_9080 20_9080 23_9080 26_9080 28a_9080 29_5180""",
            ),
            "CUTGEN": (
                "cutgen_type",
                """01_TEST16 02_TEST6 02_TEST96 04_TEST16 05_TEST6 05_TEST96 07_TEST16 08_TEST6
                08_TEST96 10_TEST16 11_TEST6 11_TEST96 13_TEST16 14_TEST6 14_TEST96 16_TEST16
                17_TEST6 17_TEST96""",
            ),
            "Falkenauer": (
                "Falkenauer_",
                """u120_00 u120_08 u120_16 u250_04 u250_12 u500_00 u500_08 u500_16 u1000_04 u1000_12
                t60_00 t60_08 t60_16 t120_04 t120_12 t249_00 t249_08 t249_16 t501_04 t501_12""",
            ),
            "Scholl": (
                "N",
                """1C1W1_G 1C2W1_S 1C3W2_K 2C1W4_C 2C2W4_O 3C1W1_G 3C2W1_S 3C3W2_K 4C1W4_C 4C2W4_O
                1W1B1R4 1W2B3R2 1W4B2R0 2W1B3R8 2W3B2R6 3W1B1R4 3W2B3R2 3W4B2R0 4W1B3R8 4W3B2R6""",
            ),
            "Schwerin": (
                "Schwerin",
                "1_BPP1 1_BPP21 1_BPP41 1_BPP61 1_BPP81 2_BPP1 2_BPP21 2_BPP41 2_BPP61 2_BPP81",
            ),
            "random": (
                "BPP_",
                """50_50_0.2_0.8_3 50_300_0.1_0.8_7 100_120_0.2_0.7_8 200_50_0.1_0.7_0
                200_400_0.1_0.8_1 300_125_0.2_0.7_2 400_50_0.2_0.8_3 400_300_0.1_0.8_7
                500_120_0.2_0.7_8 750_50_0.1_0.7_0 750_400_0.1_0.8_1 1000_125_0.2_0.7_2""",
            ),
        },
    ),
    "several-stocks": PublicSet(
        10,
        {
            "Crainic": (
                "Crainic",
                """1_1_A_0_2 1_1_A_3_7 1_1_B_2_7 1_2_A_1_2 1_2_B_0_2 1_2_B_3_7 1_3_A_2_7 1_3_B_1_2
                2_100_3_1 2_100_6_3 2_200_3_1 2_200_6_3 2_500_3_1 2_500_6_3 2_1000_3_1
                2_1000_6_3""",
            ),
            "Hemmelmayr": (
                "Hemmelmayr",
                """1_100_7_1_2 1_100_7_2_9 1_200_7_1_9 1_200_7_3_7 1_500_7_2_7 1_1000_7_1_4
                1_1000_7_3_4 1_2000_7_2_2 2_25_3_1_1 2_25_3_1_7 2_50_3_1_3 2_50_3_1_9 2_100_3_1_6
                2_200_3_1_2 2_200_3_1_8 2_500_3_1_4""",
            ),
            "Belov": ("Belov", "1_2 1_26 2_2 2_26 3_2 3_26 4_2 4_26"),
        },
    ),
    "mills": PublicSet(
        30, {"Greycon": ("PR_00", "086 087 088 089 090 106 108 109 110 111 112 113 114")}
    ),
    "hard-cutting": PublicSet(
        60,
        {
            "Wäscher": (
                "Waescher_TEST00",
                "05 14 22 30 44 49 54 55A 55B 58 65 68 75 82 84 95 97",
            ),
            "Hard28": (
                "Hard28_BPP",
                """13 14 40 47 60 119 144 175 178 181 195 359 360 419 485 531 561 640 645 709 716
                742 766 781 785 814 832 900""",
            ),
            "Scholl's hard": ("HARD", "0 2 4 6 8"),
            _BELOVS_FILE: (
                "",
                """02015007_0918 04005009_0361 06005007_0033 06015006_0067 06025005_0639
                08005007_0394 10000108_0257 12000108_0035 12005007_0138 12005008_0450""",
            ),
        },
    ),
}


def load(name, folder):
    """All of a set at once, from anywhere under `folder`, so that a missing file is found early."""
    paths = {key: path for path in sorted(folder.rglob("*")) if (key := _name_of(path))}
    cases = []
    for family, (start, endings) in SETS[name].families.items():
        for own in (start + ending for ending in endings.split()):
            file, read = own, read_greycons if name == "mills" else read_text
            if family == _BELOVS_FILE:
                file, read = family, partial(read_one_of_belovs, own)
            if file not in paths:
                raise UnreadableError(f"{folder} has no file for the order {file}")
            cases.append(Case(own, name, family, read_order_file(paths[file], read)))
    return cases


def _name_of(path):
    """CUTGEN's files have the same names in each of its folders."""
    if path.parent.parent.name == "cutgen":
        return "_".join(path.parts[-3:])
    return path.stem if path.suffix in (".txt", ".PRX", ".dat") else None
