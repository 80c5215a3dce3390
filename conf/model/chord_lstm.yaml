_target_: sheetgen.chords.module.ChordModule
network:
  _target_: sheetgen.chords.network.ChordLstm
  width: 64
  hidden: 48
  layers: 2
  dropout: 0.1
learning_rate: 0.004
weight_decay: 0.05
