import pytest

from adversarial._builtins import BUILT_INS
from tests.support.answer_count import count_answers
from tests.support.cpp_library import CppHull
from tests.support.differential import BUCKET_SIZES

pytestmark = [pytest.mark.differential, pytest.mark.no_cover]


@pytest.mark.heavy
def test_the_built_in_subject_gives_the_nearest_doubles_of_the_oracles_answers(is_long):
    if advice := BUILT_INS["cpp"].missing():
        pytest.skip(advice)
    hull = CppHull(BUILT_INS["cpp"].command(), seeds=20 if is_long else 1)
    for bucket_size in BUCKET_SIZES:
        count_answers(hull, hull.assert_right(str(bucket_size)))
