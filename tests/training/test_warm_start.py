import numpy as np
import pytest

from sheetgen.errors import SheetgenError
from sheetgen.runtime import WEIGHTS, load_model

torch = pytest.importorskip("torch", reason="needs the train extra")

from sheetgen.notes.features import CHANNELS, SEMITONES  # noqa: E402
from sheetgen.training.config import build, read_config  # noqa: E402
from sheetgen.training.warm_start import restore  # noqa: E402


def fresh(repo, experiment):
    return build(read_config(repo / "conf", [f"experiment={experiment}"]).model)


@pytest.mark.parametrize(
    ("experiment", "name", "task", "shape"),
    [
        ("notes_poly", "notes.onnx", "notes", (1, 21, SEMITONES, CHANNELS)),
        ("sep_band", "separator.onnx", "separation", (1, 10, 256, 7)),
    ],
)
def test_training_can_go_on_from_a_shipped_model(repo, experiment, name, task, shape):
    module, features = fresh(repo, experiment), np.random.default_rng(0).random(shape, np.float32)
    restore(module, WEIGHTS / name)
    with torch.no_grad():
        restored = module.network(torch.from_numpy(features))
    (shipped,) = load_model(WEIGHTS / name, task).session.run(None, {"features": features})
    np.testing.assert_allclose(restored, shipped, atol=1e-3)


def test_a_model_of_another_task_is_refused(repo):
    with pytest.raises(SheetgenError, match="not a sheetgen model for separation"):
        restore(fresh(repo, "sep_band"), WEIGHTS / "chords.onnx")
