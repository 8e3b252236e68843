import pytest

from rcmcbr.cases.importing.commit import run_import
from rcmcbr.cases.importing.reading import ImportOptions


@pytest.fixture
def long_file(csv_file):
    return csv_file("Item,Failure mode\n" + "".join(f"Pump {n},Leaks\n" for n in range(2500)))


def test_progress_rises_to_one(long_file, empty):
    seen = []
    run_import(long_file, empty.casebase, ImportOptions(), progress=seen.append)
    assert seen == sorted(seen)
    assert 0 < seen[0] < seen[-1] == 1


def test_cancelling_at_the_last_moment_adds_nothing(long_file, empty):
    def cancel(fraction):
        if fraction == 1:
            raise KeyboardInterrupt

    before = empty.casebase.read_bytes()
    with pytest.raises(KeyboardInterrupt):
        run_import(long_file, empty.casebase, ImportOptions(), progress=cancel)
    assert empty.casebase.read_bytes() == before
