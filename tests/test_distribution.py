"""The wheel, built from the sdist, works away from the checkout."""

import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
TRIAL = """
import json, warnings
import rcmcbr

warnings.simplefilter("ignore")
studies = rcmcbr.init("plant/cases.csv").parent / "studies"
ranked = {"water-plant", "mechatronic"}
answers = {
    study.stem: len(rcmcbr.rank(study).ranking)
    if study.stem in ranked
    else rcmcbr.tree(study, hours=100).probability
    for study in studies.glob("*.toml")
}
library = rcmcbr.init("generic/cases.csv", library=True)
print(json.dumps({
    "file": rcmcbr.__file__,
    "studies": answers,
    "found": rcmcbr.retrieve("pallets get stuck")["id"].tolist(),
    "generic": rcmcbr.retrieve("gearbox oil leak", casebase=library)["equipment"][0],
}))
"""


def files_under(folder):
    found = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix() for path in found if path.suffix != ".pyc"}


def test_the_wheel_is_whole_runs_anywhere_and_is_never_written_to(tmp_path):
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    site = tmp_path / "site"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    installed = files_under(site / "rcmcbr")
    starter = {f"starter/{name}" for name in files_under(ROOT / "casebase") if name[0] != "."}
    assert installed >= files_under(ROOT / "rcmcbr") | starter | {"py.typed"}

    environment = os.environ | {"PYTHONPATH": str(site)}
    trial = subprocess.run(
        [sys.executable, "-c", TRIAL], cwd=tmp_path, env=environment, capture_output=True
    )
    assert trial.returncode == 0, trial.stderr.decode()
    result = json.loads(trial.stdout)
    assert Path(result["file"]).is_relative_to(site)
    assert result["studies"].keys() == {path.stem for path in ROOT.glob("casebase/studies/*.toml")}
    assert all(answer > 0 for answer in result["studies"].values())
    assert (21 in result["found"], result["generic"]) == (True, "Gearbox")
    assert files_under(site / "rcmcbr") == installed
