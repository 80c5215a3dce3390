# @package _global_
defaults:
  - override /model: chord_lstm
  - override /data: chords

name: chord_lstm
trainer:
  max_steps: 6000
  val_check_interval: 500
