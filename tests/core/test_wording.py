"""The page's formatter is held to the same cases, so a number reads alike everywhere."""

import json
from pathlib import Path

import numpy as np
import pytest

from sampler_core.wording import digits_for, interval, number, percent

CASES = json.loads((Path(__file__).parents[1] / "support" / "number_cases.json").read_text("utf-8"))


@pytest.mark.parametrize(("value", "digits", "text"), CASES["number"])
def test_numbers(value, digits, text):
    assert number(value, digits) == text


@pytest.mark.parametrize(("values", "digits"), CASES["digits"])
def test_close_numbers_get_more_digits(values, digits):
    assert digits_for(values) == digits


@pytest.mark.parametrize(("share", "text"), CASES["percent"])
def test_percentages(share, text):
    assert percent(share) == text


def test_numpy_values_and_gaps():
    values = [np.float32(0.25), np.int64(2**62), np.array(1234.567), -0.0, np.nan, -np.inf]
    assert [number(value) for value in values] == ["0.250", "4.61e18", "1,235", "0", "–", "–"]


def test_an_interval_has_the_digits_to_tell_its_ends_apart():
    assert interval(1_000_000.01, 1_000_000.03) == "1,000,000.01 to 1,000,000.03"
    assert (interval(2, 2), interval(None, 2)) == ("no spread", "")
