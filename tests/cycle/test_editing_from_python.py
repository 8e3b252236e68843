import math

import pytest

import rcmcbr


@pytest.mark.parametrize("blank", [None, math.nan, ""])
def test_an_edit_that_expects_a_blank_is_refused_once_the_cell_is_filled(empty, blank):
    empty.casebase.write_text("id,functional_failure,severity\n1,Leaks,\n", encoding="utf-8")
    options = {"expect": {"severity": blank}, "casebase": empty.casebase}
    assert rcmcbr.edit_case(1, severity=9, **options).severity == 9
    with pytest.raises(rcmcbr.RcmcbrError, match="Conflict"):
        rcmcbr.edit_case(1, severity=2, **options)
