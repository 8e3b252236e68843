import pytest

from rcmcbr.faulttree.study.loading import open_study


@pytest.fixture
def write(tmp_path):
    """Writes a study, and the tables named by keyword, and gives the study's path."""

    def write(text, **tables):
        listed = "".join(f'{key} = "{key}.csv"\n' for key in tables)
        for key, table in tables.items():
            (tmp_path / f"{key}.csv").write_text(table, encoding="utf-8", newline="")
        path = tmp_path / "pump.toml"
        ending = f"\n[tables]\n{listed}" if tables else "\n"
        path.write_text(f"format = 1\n{text}{ending}", encoding="utf-8")
        return path

    return write


@pytest.fixture
def load(write):
    return lambda text, **tables: open_study(write(text, **tables))
