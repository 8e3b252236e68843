import pytest


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_settings_are_saved_into_a_file_of_any_encoding(empty, encoding):
    empty.settings_path.write_text("# Réglages de l'été\n[retrieval]\nk = 5\n", encoding=encoding)
    empty.save_settings("rank", {"weights": "equal"})
    assert (empty.settings("retrieval"), empty.settings("rank")) == ({"k": 5}, {"weights": "equal"})
    assert "# Réglages de l'été" in empty.settings_path.read_text(encoding="utf-8")
