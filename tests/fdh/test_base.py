import inspect

import pytest

from fdh._core.base import HullBase
from fdh._core.chains import Chains

HOOKS = (
    "_reset _snapshot _accept _count _apply _locate _tangents _vertices _support "
    "_edge_normals __len__ check"
)


@pytest.mark.parametrize("name", HOOKS.split())
def test_a_build_that_lacks_a_core_method_fails_loudly(name):
    method = getattr(HullBase(), name)
    with pytest.raises(NotImplementedError):
        method(*inspect.signature(method).parameters)


def test_the_chains_need_a_body():
    with pytest.raises(NotImplementedError):
        Chains()._body()
