"""Reading an exported note network back, so that training can go on from a shipped file."""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import onnx
import torch
from onnx.numpy_helper import to_array
from torch.nn.utils import parameters_to_vector, vector_to_parameters

from sheetgen.errors import SheetgenError
from sheetgen.notes.activations import open_model


def _weights(path: Path) -> list[np.ndarray]:
    arrays = map(to_array, onnx.load(path).graph.initializer)
    return [array for array in arrays if array.dtype == np.float32]


def restore(network: torch.nn.Module, path: Path, export: Callable[[Path], None]) -> None:
    """Export renames, transposes and reorders weights. Exporting numbered ones shows where each goes."""
    open_model(path)  # refuses what is no note model
    count = len(parameters_to_vector(network.parameters()))
    vector_to_parameters(torch.arange(count, dtype=torch.float32), network.parameters())
    with TemporaryDirectory() as folder:
        export(Path(folder, "numbered.onnx"))
        places, weights = _weights(Path(folder, "numbered.onnx")), _weights(path)
    if [array.shape for array in places] != [array.shape for array in weights]:
        raise SheetgenError(f"{path}: holds another network; use the model settings of its run")
    values = np.zeros(count, np.float32)
    for place, weight in zip(places, weights, strict=True):
        values[place.astype(np.intp)] = weight
    vector_to_parameters(torch.from_numpy(values), network.parameters())
