"""The separator of Dua et al. (2020), section 3.2."""

import torch
from torch import Tensor, nn

from sheetgen.errors import SheetgenError
from sheetgen.separation.features import Grid
from sheetgen.separation.stems import STEMS

CELLS = {"gru": nn.GRU, "lstm": nn.LSTM, "rnn": nn.RNN}
EPSILON = 1e-6  # where every ReLU is shut, the stems share alike


class PaperRNN(nn.Module):
    def __init__(self, grid: Grid, cell: str, units: int, layers: int) -> None:
        super().__init__()
        if cell not in CELLS:
            raise SheetgenError(f"no cell is called {cell}; set model.network.cell to {', '.join(CELLS)}")
        self.grid = grid
        self.recurrent = CELLS[cell](grid.rows, units, layers, batch_first=True)
        self.dense = nn.Linear(units, len(STEMS) * grid.rows)
        # A ReLU that starts shut gets no gradient through the mask, so all start open.
        nn.init.ones_(self.dense.bias)

    def forward(self, features: Tensor) -> Tensor:
        """(batch, frames, rows, FEATURES) to masks (batch, stems, mid and side, frames, rows)."""
        batch, frames, rows, _ = features.shape
        magnitude = torch.exp(
            2 * features[..., 0]
        )  # of the mid channel: the paper's input is linear and mono
        sources = self.dense(self.recurrent(magnitude)[0]).relu() + EPSILON
        sources = sources.view(batch, frames, len(STEMS), rows).transpose(1, 2)
        masks = sources / sources.sum(dim=1, keepdim=True)  # equation 6
        return masks[:, :, None].expand(-1, -1, 2, -1, -1)
