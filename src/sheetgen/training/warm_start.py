"""Reading an exported network back, so that training can go on from a shipped file."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import onnx
import torch
from onnx.numpy_helper import to_array
from torch.nn.utils import parameters_to_vector, vector_to_parameters

from sheetgen.errors import SheetgenError
from sheetgen.runtime import load_model

FIRST_NUMBER = 2**20  # above any constant of a network; float32 counts exactly to 2**24


def _arrays(model: onnx.ModelProto) -> list[np.ndarray]:
    return [array for array in map(to_array, model.graph.initializer) if array.dtype == np.float32]


def _exported_with(module: Any, values: np.ndarray) -> onnx.ModelProto:
    vector_to_parameters(torch.from_numpy(values), module.parameters())
    with TemporaryDirectory() as folder:
        module.export(Path(folder, "model.onnx"))
        return onnx.load(Path(folder, "model.onnx"))


def restore(module: Any, path: Path) -> None:
    """Export renames, transposes and reorders weights. Exporting numbered ones shows where each goes."""
    count = len(parameters_to_vector(module.parameters()))
    numbers = np.arange(FIRST_NUMBER, FIRST_NUMBER + count, dtype=np.float32)
    numbered = _exported_with(module, numbers)
    load_model(path, next(entry.value for entry in numbered.metadata_props if entry.key == "task"))
    places, weights = _arrays(numbered), _arrays(onnx.load(path))
    if [array.shape for array in places] != [array.shape for array in weights]:
        raise SheetgenError(f"{path}: holds another network; use the model settings of its run")
    values = np.zeros(count, np.float32)
    for place, weight in zip(places, weights, strict=True):
        moved = np.isin(place, numbers)
        values[place[moved].astype(np.intp) - FIRST_NUMBER] = weight[moved]
    again = _arrays(_exported_with(module, values))
    if len(again) != len(weights) or not all(map(np.array_equal, again, weights)):
        raise SheetgenError(f"{path}: its weights cannot be read back; name the best.pt of its run")
