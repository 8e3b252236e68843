"""The sentence model behind --semantic: finding it, and turning text into unit vectors."""

import os
import sys
import threading
from collections.abc import Sequence
from hashlib import blake2b
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from rcmcbr.errors import RcmcbrError
from rcmcbr.progress import Progress
from rcmcbr.retrieval.arrays import Floats

MODEL = "Xenova/all-MiniLM-L6-v2"
_TOKENIZER, _NETWORK = "tokenizer.json", "onnx/model.onnx"
_LONGEST = 128  # tokens; the model was trained on no more
_BATCH = 64
_OFFLINE_ADVICE = (
    f"copy {_TOKENIZER} and {_NETWORK} of {MODEL} into a folder, and name that folder in "
    'rcmcbr.toml: model = "FOLDER" under [retrieval].'
)


class Encoder:
    """`folder` holds the model's files. Without one they are fetched once, by name."""

    def __init__(self, folder: Path | None = None) -> None:
        _require_extra()
        import onnxruntime
        from tokenizers import Tokenizer, Truncation

        words, network = _in_folder(folder) if folder else map(_fetch, (_TOKENIZER, _NETWORK))
        options = onnxruntime.SessionOptions()
        options.log_severity_level = 4
        options.intra_op_num_threads = min(os.cpu_count() or 1, 8)
        options.add_session_config_entry("session.intra_op.allow_spinning", "0")
        try:
            tokenizer = Tokenizer.from_file(words)
            tokenizer.padding, tokenizer.truncation = None, Truncation(_LONGEST)
            self._tokenizer = tokenizer.compile()
            self._session = onnxruntime.InferenceSession(
                str(network), options, providers=["CPUExecutionProvider"]
            )
            self._inputs = [given.name for given in self._session.get_inputs()]
            probe = self.encode(["The pump leaks."])[0]
        except Exception as error:  # onnxruntime's errors share no other base class
            raise RcmcbrError(
                f"Cannot load the model in {words.parent}: {str(error)[:200]}. "
                "Delete its files, and fetch or copy them again.",
                title="Damaged model",
            ) from error
        self.width = len(probe)
        # Named by what it does, so that vectors of two models are never mixed.
        self.name = blake2b(np.sign(probe[np.abs(probe) > 0.05]).tobytes()).hexdigest()[:12]

    def encode(self, texts: Sequence[str]) -> Floats:
        """Texts of one length go through together, so no padding touches the result."""
        valid = [text.encode(errors="replace").decode() for text in texts]
        ids = [encoding.ids for encoding in self._tokenizer.encode_batch(valid)]
        by_length: dict[int, list[int]] = {}
        for position, tokens in enumerate(ids):
            by_length.setdefault(len(tokens), []).append(position)
        vectors: dict[int, Floats] = {}
        for positions in by_length.values():
            for start in range(0, len(positions), _BATCH):
                batch = positions[start : start + _BATCH]
                vectors.update(zip(batch, self._run([ids[at] for at in batch]), strict=True))
        return np.array([vectors[position] for position in range(len(ids))], np.float32)

    def _run(self, batch: list[list[int]]) -> Floats:
        ids = np.array(batch, np.int64)
        given = {"input_ids": ids, "attention_mask": np.ones_like(ids)}
        feed = {name: given.get(name, np.zeros_like(ids)) for name in self._inputs}
        means: Floats = self._session.run(None, feed)[0].mean(axis=1)
        means /= np.linalg.norm(means, axis=1, keepdims=True)
        return means


def download_model(progress: Progress) -> None:
    """For a screen, which cannot show the hub's own bar. Does nothing once the model is kept."""
    _require_extra()
    from huggingface_hub.utils.tqdm import tqdm

    shares: dict[int, float] = {}  # the client may keep several bars for one file

    class Reporter(tqdm):
        received = 0.0

        def __init__(self, **options: Any) -> None:
            super().__init__(**options | {"disable": True})  # type: ignore[no-untyped-call]

        def update(self, n: float | None = 1) -> None:
            self.received += n or 0
            if self.total:
                shares[id(self)] = (self.n + self.received) / self.total
                progress(min(max(shares.values()), 1.0))

    _fetch(_NETWORK, tqdm_class=Reporter)


def _require_extra() -> None:
    if not all(map(find_spec, ("onnxruntime", "tokenizers", "huggingface_hub"))):
        raise RcmcbrError(
            'Semantic search needs the "semantic" extra. In the rcmcbr folder, run: '
            f'{sys.executable} -m pip install ".[semantic]". Or search without it: --no-semantic.',
            title="Semantic search is not installed",
        )


def _in_folder(folder: Path) -> tuple[Path, Path]:
    networks = [path for path in (folder / _NETWORK, folder / "model.onnx") if path.is_file()]
    if not networks or not (folder / _TOKENIZER).is_file():
        raise RcmcbrError(f"There is no model in {folder}. To use one, {_OFFLINE_ADVICE}")
    return folder / _TOKENIZER, networks[0]


def _fetch(name: str, **options: Any) -> Path:
    """The hub's client keeps the file and draws the progress bar. Once kept, no network is used."""
    from huggingface_hub import hf_hub_download, try_to_load_from_cache
    from huggingface_hub.utils.tqdm import tqdm

    # The bar's own lock starts a process, which fails once the app has taken standard error.
    tqdm.set_lock(threading.RLock())
    kept = try_to_load_from_cache(MODEL, name)
    try:
        return Path(kept if isinstance(kept, str) else hf_hub_download(MODEL, name, **options))
    except Exception as error:  # the client lets its HTTP library's errors through
        raise RcmcbrError(
            f"Cannot fetch {MODEL} from Hugging Face ({type(error).__name__}). "
            f"Check the connection or, on a network with no internet, {_OFFLINE_ADVICE}",
            title="Cannot fetch the model",
        ) from error
