from tests.release.surface import pinned, surface


def test_nothing_released_is_lost_and_nothing_is_released_by_accident(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    now, released = surface(), pinned()
    assert sorted(released - now) == [], "a program that uses these would break"
    assert sorted(now - released) == [], "to release these, run python -m tests.release.surface"
