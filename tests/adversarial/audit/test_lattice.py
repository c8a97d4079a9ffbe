"""The search's quick first opinion gives the oracles' answers."""

import pytest

from adversarial._judge.plan import make_plan
from adversarial._model.profile import EVERY_OPERATION, Profile
from adversarial.families import FAMILIES


@pytest.mark.parametrize("numbers", ["float64", "exact"])
@pytest.mark.parametrize("name", [name for name, family in FAMILIES.items() if not family.long])
def test_a_drawn_trace_expects_what_the_oracle_does(name, numbers):
    profile = Profile("any", EVERY_OPERATION, numbers=numbers)
    drawn = FAMILIES[name].operations(profile, 7)
    assert drawn == make_plan(drawn, profile).steps
