# @package _global_
# The shipped separator.
defaults:
  - override /model: sep_band
  - override /data: open_stems

name: sep_band
trainer:
  max_steps: 4500
  val_check_interval: 500
