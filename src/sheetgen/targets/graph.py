"""Questions about an ONNX graph that several targets ask."""

import onnx

from sheetgen.errors import SheetgenError
from sheetgen.targets.report import Source
from sheetgen.targets.source import read_graph

RECURRENT = {"LSTM", "GRU", "RNN"}
QUANTISERS = {"QuantizeLinear", "DequantizeLinear", "DynamicQuantizeLinear"}


def operators(model: onnx.ModelProto) -> set[str]:
    return {node.op_type for node in model.graph.node}


def float_graph(source: Source) -> onnx.ModelProto:
    """The graph of a source that is about to be quantised."""
    model = read_graph(source.path)
    if operators(model) & QUANTISERS:
        raise SheetgenError(f"{source.name}: is quantised already; name a floating-point model, such as live")
    return model
