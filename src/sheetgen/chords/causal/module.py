"""How the causal network learns."""

from pathlib import Path
from typing import Any

import pytorch_lightning as pl
import torch
from torch import Tensor

from sheetgen.chords.causal.classes import FAMILY_OF_CLASS
from sheetgen.chords.causal.features import FEATURES
from sheetgen.chords.causal.network import CausalLstm, LiveStep, State
from sheetgen.chords.causal.stream import INPUTS, OUTPUTS, TASK
from sheetgen.chords.module import ChordModule
from sheetgen.export.onnx_file import export_onnx

DETAIL_WEIGHT = 0.4  # of the loss on the class; the rest is on its family

Batch = dict[str, Tensor]  # features (batch, frames, FEATURES); allowed (batch, frames, classes)


class CausalModule(pl.LightningModule):
    same_family: Tensor

    def __init__(self, network: CausalLstm, learning_rate: float, weight_decay: float) -> None:
        super().__init__()
        self.network, self.learning_rate, self.weight_decay = network, learning_rate, weight_decay
        self._state: State | None = None
        families = torch.from_numpy(FAMILY_OF_CLASS)
        self.register_buffer("same_family", (families[:, None] == families).float(), persistent=False)

    def _hear(self, batch: Batch) -> tuple[Tensor, Tensor, Tensor]:
        """The probabilities, the right classes, and the classes of their families."""
        logits, after = self.network(
            batch["features"].transpose(0, 1), self._state if self.training else None
        )
        if self.training:
            # Half of the crops start from another's last state, so that it copes with any past, however long.
            kept = (torch.rand(len(batch["features"]), 1, device=self.device) < 0.5).repeat_interleave(12, 0)
            self._state = after[0].detach() * kept, after[1].detach() * kept
        allowed = batch["allowed"].transpose(0, 1).float()
        return logits.softmax(-1), allowed, (allowed @ self.same_family).clamp(max=1)

    def training_step(self, batch: Batch) -> Tensor:
        probabilities, allowed, related = self._hear(batch)
        exact, family = (
            -((probabilities * right).sum(-1) + 1e-7).log().mean() for right in (allowed, related)
        )
        loss = DETAIL_WEIGHT * exact + (1 - DETAIL_WEIGHT) * family
        self.log("train/loss", loss)
        return loss

    def validation_step(self, batch: Batch) -> None:
        """The share of labelled frames whose likeliest family is right, before any decision."""
        probabilities, allowed, related = self._hear(batch)
        known = allowed.mean(-1) < 1
        if known.any():
            right = related.gather(-1, (probabilities @ self.same_family).argmax(-1, keepdim=True))[known]
            self.log("val/score", right.mean(), batch_size=len(right), sync_dist=True)

    def configure_optimizers(self) -> Any:
        return ChordModule.configure_optimizers(self)  # type: ignore[arg-type]

    def export(self, path: Path) -> None:
        state = torch.zeros(2, 1, 12, self.network.lstm.hidden_size, device=self.device)
        export_onnx(
            LiveStep(self.network).train(self.network.training),
            (torch.zeros(1, FEATURES, device=self.device), *state),
            path,
            task=TASK,
            inputs={name: {} for name in INPUTS},
            outputs={name: {} for name in OUTPUTS},
        )
